#include "Readers/ReferenceProfile/ProfileDraft.h"

#include <cmath>

namespace wallflow
{
// Rounding bounds, as shares of a column's peak: sums in double, and a table with three digits.
constexpr double SumRounding = 1e-12;
constexpr double TableRounding = 1e-3;

void Candidate::Scale(double factor, const std::string& wording)
{
  for (double& value : this->Values)
  {
    value *= factor;
  }
  this->Conversion += ", " + wording;
}

void Candidate::Raise(double power)
{
  // A variance at the wall may be negative by rounding.
  const double noise = SumRounding * std::abs(Peak(this->Values));
  for (double& value : this->Values)
  {
    value = std::pow(power < 1 && value < 0 && value > -noise ? 0 : value, power);
  }
  this->Conversion += power > 1 ? ", squared" : power < 1 ? ", square root" : "";
}

const std::vector<double>* ProfileDraft::Find(const std::string& target) const
{
  const auto found = this->Mapped.find(target);
  return found == this->Mapped.end() ? nullptr : &found->second.Values;
}

bool ProfileDraft::Refused(const std::string& target) const
{
  return !this->Find(target) &&
    std::any_of(this->Candidates.begin(), this->Candidates.end(),
      [&](const Candidate& candidate) { return candidate.Claim.Target == target; });
}

void ProfileDraft::Withdraw(const std::string& target, const std::string& reason)
{
  const auto found = this->Mapped.find(target);
  if (found != this->Mapped.end() && !found->second.ByUser)
  {
    this->Refusals[reason].Add(found->second.Source);
    this->Mapped.erase(found);
  }
}

void ProfileDraft::Choose(
  const std::string& target, const std::function<std::string(Candidate&)>& test)
{
  std::vector<const Candidate*> rivals;
  for (const Candidate& one : this->Candidates)
  {
    if (one.Claim.Target == target && !this->Find(target) &&
      (one.ByUser || this->Overruled.count(target) == 0))
    {
      rivals.push_back(&one);
    }
  }
  std::stable_sort(rivals.begin(), rivals.end(),
    [](const Candidate* a, const Candidate* b) { return a->Claim.Rank() < b->Claim.Rank(); });
  std::vector<Candidate> passed;
  for (const Candidate* rival : rivals)
  {
    if (const Candidate& original = *rival;
        passed.empty() || passed[0].Claim.Rank() == original.Claim.Rank())
    {
      passed.push_back(original);
      const std::string objection = original.ByUser ? "" : test(passed.back());
      if (!objection.empty())
      {
        this->Refusals[objection].Add(original.Source);
        passed.pop_back();
      }
    }
  }
  const auto agrees = [&](const Candidate& other) { return Agree(passed[0].Values, other.Values); };
  const bool one = std::all_of(passed.begin(), passed.end(), agrees);
  for (const Candidate& candidate : passed)
  {
    if (one)
    {
      this->Mapped.emplace(target, candidate);
      return;
    }
    this->Refusals["each could be " + target].Add(candidate.Source);
  }
}

bool Agree(const std::vector<double>& first, const std::vector<double>& second)
{
  const double tolerance = TableRounding * std::abs(Peak(first));
  return std::equal(first.begin(), first.end(), second.begin(), second.end(),
    [&](double one, double other) { return !(std::abs(one - other) > tolerance); });
}

std::pair<double, double> FiniteRange(const std::vector<double>& values)
{
  double least = Infinity;
  double greatest = -Infinity;
  for (const double value : values)
  {
    if (std::isfinite(value))
    {
      least = std::min(least, value);
      greatest = std::max(greatest, value);
    }
  }
  return least <= greatest ? std::pair(least, greatest) : std::pair(0.0, 0.0);
}

double Peak(const std::vector<double>& values)
{
  const auto [least, greatest] = FiniteRange(values);
  return -least > greatest ? least : greatest;
}

}
