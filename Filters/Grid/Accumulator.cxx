#include "Filters/Grid/Accumulator.h"

#include "Common/Core/Error.h"
#include "Common/Core/Machine.h"
#include "Common/Core/ParallelFor.h"

#include <iomanip>
#include <map>
#include <utility>

namespace wallflow
{
namespace
{
/// Rounding bound: what is left of terms that cancel, which must not pass for a fluctuation.
constexpr double CancellationRounding = 1e-14;

/// Fact: a snapshot's own sums, those moved to other references, and those that are saved stand
/// beside the running ones.
constexpr double CopiesOfSums = 4;
/// Judgement: smaller sums are not worth asking the system about.
constexpr double LargeBytes = 1 << 26;
/// Judgement: the threads' own sums together stay this much smaller than a field.
constexpr Index SamplesPerPrivateSum = 4;

/// The system would kill the process only once the sums are being filled.
void RequireMemory(Index bins, std::size_t valuesPerBin)
{
  const double bytes = CopiesOfSums * static_cast<double>(bins * valuesPerBin * sizeof(double));
  if (bytes < LargeBytes)
  {
    return;
  }
  if (const double left = static_cast<double>(AvailableMemory()) / RanksOnNode(); bytes > left)
  {
    Fail("The sums for the ", bins, " places of this average take ", std::setprecision(3),
      bytes / 1e9, " GB on each rank, but ", left / 1e9,
      " GB are left. Average over more axes, use fewer ranks on a node, or take a part of the grid "
      "with Extract Subset.");
  }
}

/// The variables of a product that the bits of a number select.
Accumulator::Product Subset(const Accumulator::Product& product, unsigned bits)
{
  Accumulator::Product subset;
  for (std::size_t n = 0; n < product.size(); ++n)
  {
    if ((bits >> n & 1U) != 0)
    {
      subset.push_back(product[n]);
    }
  }
  return subset;
}
}

struct Accumulator::Layout
{
  std::vector<Term> Terms{ Term() };
  std::map<Product, int> TermOf{ { Product(), 0 } };
  int FirstUnknown = 0; ///< the first variable that may be unknown
  int Known = 0;        ///< the variable that says whether those are known

  bool MayBeUnknown(const Product& product) const
  {
    return std::any_of(
      product.begin(), product.end(), [&](int variable) { return variable >= this->FirstUnknown; });
  }
  /// A part of a product, summed over just those samples at which the whole is known.
  Product PartOf(const Product& whole, unsigned bits) const
  {
    Product part = Subset(whole, bits);
    if (this->MayBeUnknown(whole) && !this->MayBeUnknown(part))
    {
      part.push_back(this->Known);
    }
    std::sort(part.begin(), part.end());
    return part;
  }
  int Register(const Product& product)
  {
    if (this->TermOf.count(product) == 0)
    {
      const int parent = this->Register({ product.begin(), product.end() - 1 });
      this->Terms[parent].HasChildren = true;
      this->TermOf[product] = static_cast<int>(this->Terms.size());
      this->Terms.push_back({ parent, product.back(), false });
    }
    return this->TermOf[product];
  }
};

Accumulator::Accumulator(
  Index bins, int variables, const std::vector<Product>& products, int sometimesUnknown)
  : Count(bins)
  , Variables(variables - sometimesUnknown)
{
  auto plan = std::make_shared<Layout>();
  plan->FirstUnknown = variables - sometimesUnknown;
  plan->Known = variables;
  for (int variable = 0; variable < variables + (sometimesUnknown > 0 ? 1 : 0); ++variable)
  {
    plan->Register({ variable });
  }
  for (const Product& product : products)
  {
    for (unsigned bits = 1; bits < 1U << product.size(); ++bits)
    {
      plan->Register(plan->PartOf(product, bits));
    }
  }
  // Plain sums need no references.
  this->Variables = products.empty() ? 0 : this->Variables;
  RequireMemory(bins, this->Variables + plan->Terms.size());
  this->Data.resize((this->Variables + plan->Terms.size()) * bins + 1);
  this->Plan = std::move(plan);
}

void Accumulator::Clear()
{
  this->EarlierParts.reset();
  std::fill(this->Data.begin() + this->Variables * this->Count, this->Data.end(), 0.0);
}

Accumulator Accumulator::Emptied() const
{
  Accumulator empty = *this;
  empty.Clear();
  return empty;
}

const std::vector<Accumulator::Term>& Accumulator::Terms() const
{
  return this->Plan->Terms;
}

void Accumulator::Add(Index bin, double weight, const double* values)
{
  for (int variable = 0; variable < this->Variables && this->Weight(bin) == 0; ++variable)
  {
    this->References(variable)[bin] = values[variable];
  }
  const std::vector<Term>& terms = this->Terms();
  for (int term = 0; term < Length(terms); ++term)
  {
    double product = weight;
    for (int factor = term; factor > 0; factor = terms[factor].Parent)
    {
      const int variable = terms[factor].Variable;
      product *=
        values[variable] - (variable < this->Variables ? this->References(variable)[bin] : 0);
    }
    this->Sums(term)[bin] += product;
  }
}

void Accumulator::Reweigh(Index factor)
{
  if (factor != 1)
  {
    std::for_each(this->Data.begin() + this->Variables * this->Count, this->Data.end() - 1,
      [factor](double& sum) { sum *= static_cast<double>(factor); });
  }
}

void Accumulator::MoveReferences(Accumulator& target)
{
  for (int variable = 0; variable < this->Variables; ++variable)
  {
    Profile offsets(this->Count);
    for (Index bin = 0; bin < this->Count; ++bin)
    {
      double& reference = target.References(variable)[bin];
      reference = target.Weight(bin) == 0 ? this->References(variable)[bin] : reference;
      offsets[bin] = this->References(variable)[bin] - reference;
    }
    // Horner's scheme, by which each power takes from the next lower, the highest first.
    std::multimap<Index, std::pair<int, int>, std::greater<>> byPower;
    for (const auto& [product, term] : this->Plan->TermOf)
    {
      if (const Index power = std::count(product.begin(), product.end(), variable); power > 0)
      {
        Product lower = product;
        lower.erase(std::find(lower.begin(), lower.end(), variable));
        byPower.insert({ power, { term, this->Plan->TermOf.at(lower) } });
      }
    }
    for (Index least = 1; least <= byPower.begin()->first; ++least)
    {
      for (auto step = byPower.begin(); step != byPower.upper_bound(least); ++step)
      {
        double* sums = this->Sums(step->second.first);
        const double* lower = this->Sums(step->second.second);
        for (Index bin = 0; bin < this->Count; ++bin)
        {
          sums[bin] += offsets[bin] * lower[bin];
        }
      }
    }
    std::copy_n(target.References(variable), this->Count, this->References(variable));
  }
}

void Accumulator::Merge(const Accumulator& other)
{
  if (other.Count != this->Count ||
    (other.Plan != this->Plan && other.Plan->TermOf != this->Plan->TermOf))
  {
    Fail("The input's grid or arrays change between time steps, so they cannot be averaged.");
  }
  const auto sums = this->Data.begin() + this->Variables * this->Count;
  std::optional<Accumulator> moved;
  if (!std::equal(this->Data.begin(), sums, other.Data.begin()))
  {
    moved.emplace(other).MoveReferences(*this);
  }
  const auto added = (moved ? *moved : other).Data.begin() + (sums - this->Data.begin());
  std::transform(sums, this->Data.end(), added, sums, std::plus<>());
}

void Accumulator::MergeRanks(
  Accumulator part, Communicator& ranks, const std::function<void(Accumulator&)>& prepare)
{
  if (const auto earlier = std::exchange(this->EarlierParts, nullptr))
  {
    part.Merge(*earlier);
  }
  if (ranks.PartsFollow())
  {
    this->EarlierParts = std::make_shared<Accumulator>(std::move(part));
    return;
  }
  // Neighbours merge in pairs, then the pairs, and so on until rank 0 has everything.
  for (int step = 1; step < ranks.Size(); step *= 2)
  {
    const int partner = ranks.Rank() ^ step;
    const bool takesPart = ranks.Rank() % step == 0 && partner < ranks.Size();
    std::vector<Bytes> outgoing(ranks.Size());
    std::vector<Bytes> incoming(ranks.Size());
    if (takesPart)
    {
      (partner < ranks.Rank() ? outgoing : incoming)[partner] = part.Save();
    }
    ranks.Exchange(outgoing, incoming);
    if (takesPart && partner > ranks.Rank())
    {
      Accumulator other = part;
      other.Load(incoming[partner]);
      part.Merge(other);
    }
  }
  if (ranks.Size() > 1)
  {
    Bytes all = part.Save();
    ranks.Broadcast(all, 0);
    part.Load(all);
  }
  if (prepare)
  {
    prepare(part);
  }
  const auto sums = this->Data.begin() + this->Variables * this->Count;
  if (part.Plan == this->Plan && std::all_of(sums, this->Data.end(), std::logical_not<>()))
  {
    *this = std::move(part); // which spares a single snapshot the copies
    return;
  }
  this->Merge(part);
}

void Accumulator::AddInParallel(
  Index tasks, Index samples, const std::function<void(Index, Accumulator&)>& add)
{
  const Index groups =
    std::min(tasks, std::max<Index>(2, samples / (SamplesPerPrivateSum * Length(this->Data))));
  std::vector<Accumulator> parts(groups);
  ParallelFor(groups, samples,
    [&](Index begin, Index end)
    {
      for (Index group = begin; group < end; ++group)
      {
        parts[group] = this->Emptied();
        for (Index task = tasks * group / groups; task < tasks * (group + 1) / groups; ++task)
        {
          add(task, parts[group]);
        }
      }
    });
  for (const Accumulator& part : parts)
  {
    this->Merge(part);
  }
}

Bytes Accumulator::Save() const
{
  const char* first = reinterpret_cast<const char*>(this->Data.data());
  return { first, first + sizeof(double) * this->Data.size() };
}

void Accumulator::Load(const Bytes& saved)
{
  if (saved.size() != sizeof(double) * this->Data.size())
  {
    Fail("The saved sums belong to other bins or other variables.");
  }
  std::memcpy(this->Data.data(), saved.data(), saved.size());
}

double Accumulator::Total(Index bin, int variable) const
{
  const double reference =
    variable < this->Variables ? this->Data[variable * this->Count + bin] : 0;
  return this->Sum(1 + variable, bin) + reference * this->Weight(bin);
}

double Accumulator::Mean(Index bin, int variable) const
{
  const double reference =
    variable < this->Variables ? this->Data[variable * this->Count + bin] : 0;
  const Index weight = variable < this->Plan->FirstUnknown ? 0 : 1 + this->Plan->Known;
  return this->Sum(1 + variable, bin) / this->Sum(weight, bin) + reference;
}

Profile Accumulator::Weights() const
{
  const auto first = this->Data.begin() + this->Variables * this->Count;
  return Profile(first, first + this->Count);
}

Profile Accumulator::Means(int variable) const
{
  Profile means(this->Count);
  for (Index bin = 0; bin < this->Count; ++bin)
  {
    means[bin] = this->Mean(bin, variable);
  }
  return means;
}

Profile Accumulator::Central(const Product& product) const
{
  std::vector<int> terms;
  for (unsigned bits = 0; bits < 1U << product.size(); ++bits)
  {
    terms.push_back(this->Plan->TermOf.at(this->Plan->PartOf(product, bits)));
  }
  Profile moments(this->Count);
  // Some bins at a time, which lets the loops be vectorised.
  constexpr Index block = 64;
  for (Index first = 0; first < this->Count; first += block)
  {
    const Index count = std::min(block, this->Count - first);
    const auto sumsOf = [&](unsigned bits)
    { return &this->Data[(this->Variables + terms[bits]) * this->Count + first]; };
    std::array<double, block> perWeight{};
    std::array<double, block> sum{};
    std::array<double, block> size{};
    std::array<double, block> term{};
    std::transform(
      sumsOf(0), sumsOf(0) + count, perWeight.begin(), [](double weight) { return 1 / weight; });
    for (unsigned bits = 0; bits < terms.size(); ++bits)
    {
      std::transform(
        sumsOf(bits), sumsOf(bits) + count, perWeight.begin(), term.begin(), std::multiplies<>());
      for (unsigned bit = 1; bit < terms.size(); bit *= 2)
      {
        const double* totals = sumsOf(bit);
        for (Index n = 0, end = (bits & bit) == 0 ? count : 0; n < end; ++n)
        {
          term[n] *= -totals[n] * perWeight[n];
        }
      }
      for (Index n = 0; n < count; ++n)
      {
        sum[n] += term[n];
        size[n] += std::abs(term[n]);
      }
    }
    for (Index n = 0; n < count; ++n)
    {
      moments[first + n] = std::abs(sum[n]) <= CancellationRounding * size[n] ? 0 : sum[n];
    }
  }
  return moments;
}
}
