#include "Filters/Grid/Ledger.h"

#include "Common/Core/Error.h"
#include "Filters/Grid/Accumulator.h"

namespace wallflow
{
namespace
{
/// Rounding bound: a grid or a setting that was stored as floats changes by less than this share.
constexpr double LargestChange = 1e-6;
constexpr std::size_t MostValuesNamed = 6;

std::string Named(const std::vector<double>& values)
{
  std::vector<std::string> texts(values.size());
  std::transform(
    values.begin(), values.end(), texts.begin(), [](double value) { return Concat(value); });
  return values.empty() ? "none" : Join(texts, " ");
}
}

Ledger Ledger::Saving(Metadata& entries, const FlowGrid& grid)
{
  Ledger ledger;
  ledger.Target = &entries;
  ledger.Described = &grid;
  return ledger;
}

Ledger Ledger::Adding(const Metadata& entries, const FlowGrid& grid, std::set<std::string>& used)
{
  Ledger ledger;
  ledger.Source = &entries;
  ledger.Used = &used;
  ledger.Described = &grid;
  return ledger;
}

Ledger Ledger::operator[](const std::string& section) const
{
  Ledger inner = *this;
  inner.Prefix += section + "/";
  return inner;
}

void Ledger::Refuse(const std::string& name) const
{
  Fail("has sums of other arrays or settings, in '", this->Prefix, name, "'");
}

Index Ledger::IndexFrom(double saved, Index end) const
{
  if (!(saved >= 0 && saved < static_cast<double>(end) && saved == std::floor(saved)))
  {
    Fail("has the impossible number ", saved, " in '", this->Prefix, "'");
  }
  return static_cast<Index>(saved);
}

const std::vector<double>& Ledger::Carry(
  const std::string& name, std::vector<double> mine, Index width) const
{
  static const std::vector<double> none;
  if (!this->IsAdding())
  {
    if (!mine.empty())
    {
      this->Target->Numbers[this->Prefix + name] = std::move(mine);
    }
    return none;
  }
  const auto saved = this->Source->Numbers.find(*this->Used->insert(this->Prefix + name).first);
  if (saved == this->Source->Numbers.end())
  {
    return none;
  }
  if (Length(saved->second) % width != 0)
  {
    this->Refuse(name);
  }
  return saved->second;
}

std::string Ledger::CarryText(const std::string& name, const std::string& mine) const
{
  if (this->IsAdding())
  {
    return this->Source->Text(this->Prefix + name);
  }
  if (!mine.empty())
  {
    this->Target->Texts[this->Prefix + name] = mine;
  }
  return {};
}

void Ledger::Sum(const std::string& name, Accumulator& sums) const
{
  std::vector<double> terms{ static_cast<double>(sums.BinCount()) };
  for (const Accumulator::Term& term : sums.Terms())
  {
    terms.push_back(term.Parent);
    terms.push_back(term.Variable);
  }
  const std::vector<double>& layout = this->Carry(name + "Terms", terms);
  if (!this->IsAdding())
  {
    this->Carry(name, sums.Data);
    return;
  }
  const std::vector<double>& saved = this->Carry(name, {});
  if (layout != terms || saved.size() != sums.Data.size())
  {
    this->Refuse(name);
  }
  this->IndexFrom(saved.back());
  Accumulator other = sums;
  other.Data = saved;
  sums.Merge(other);
}

void Ledger::Sum(const std::string& name, std::vector<double>& sums) const
{
  const std::vector<double>& saved = this->Carry(name, sums);
  if (this->IsAdding() && saved.size() != sums.size())
  {
    this->Refuse(name);
  }
  std::transform(saved.begin(), saved.end(), sums.begin(), sums.begin(), std::plus<>());
}

void Ledger::Sum(const std::string& name, double& sum) const
{
  std::vector sums{ sum };
  this->Sum(name, sums);
  sum = sums[0];
}

void Ledger::Sum(const std::string& name, Index& count) const
{
  auto sum = static_cast<double>(count);
  this->Sum(name, sum);
  count = this->IndexFrom(sum);
}

void Ledger::Least(const std::string& name, double& least) const
{
  for (const double saved : this->Carry(name, { least }))
  {
    least = std::fmin(least, saved);
  }
}

void Ledger::Most(const std::string& name, double& most) const
{
  for (const double saved : this->Carry(name, { most }))
  {
    most = std::fmax(most, saved);
  }
}

void Ledger::Same(const std::string& name, const std::vector<double>& values) const
{
  const std::vector<double>& saved = this->Carry(name, values);
  double size = 0;
  for (const double value : values)
  {
    size = std::isfinite(value) ? std::max(size, std::abs(value)) : size;
  }
  const auto close = [&](double a, double b)
  { return a == b || std::abs(a - b) <= LargestChange * size || (std::isnan(a) && std::isnan(b)); };
  if (!this->IsAdding() ||
    std::equal(saved.begin(), saved.end(), values.begin(), values.end(), close))
  {
    return;
  }
  Fail("has another ", name,
    std::max(saved.size(), values.size()) <= MostValuesNamed
      ? Concat(": ", Named(saved), " in place of ", Named(values))
      : (saved.size() != values.size()
            ? Concat(": ", saved.size(), " values in place of ", values.size())
            : ""));
}

void Ledger::SameText(const std::string& name, const std::string& text) const
{
  if (const std::string saved = this->CarryText(name, text); this->IsAdding() && saved != text)
  {
    Fail("has another ", name, ": ", saved.empty() ? "none" : saved, " in place of ",
      text.empty() ? "none" : text);
  }
}
}
