#include "Filters/Setup/MaskSense.h"

#include "Filters/Checks/MissingValues.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Judgement: the speed in a solid has less than this share of the fluid's variance.
constexpr double SolidVariance = 1e-2;

/// Whether the velocity differs between any neighbours, off the mask and on it. Collective.
std::array<bool, 2> VariesWithin(
  const FlowGrid& grid, const MaskValues& mask, const Field& velocity)
{
  std::array<bool, 2> varies{};
  ForEachSample(grid.Owned(),
    [&](const Index3& at)
    {
      const Index sample = grid.Held().Offset(at);
      const bool set = mask.IsSet(sample);
      for (int axis = 0; axis < 3 && !varies[set]; ++axis)
      {
        Index3 next = at;
        ++next[axis];
        const Index other = grid.Held().Contains(next) ? grid.Held().Offset(next) : sample;
        for (int c = 0; c < 3 && mask.IsSet(other) == set; ++c)
        {
          varies[set] =
            varies[set] || std::abs(velocity.Get(other, c) - velocity.Get(sample, c)) > 0;
        }
      }
    });
  return { grid.Ranks->Any(varies[0]), grid.Ranks->Any(varies[1]) };
}
}

MaskValues::MaskValues(const FlowGrid& grid, const Field& values, MaskFinding& seen)
  : Values(values)
{
  std::vector<double> counts(3, 0.0); // negative, 0 and positive
  double lowest = Infinity;
  double highest = -Infinity;
  ForEachSample(grid.Owned(),
    [&](const Index3& at)
    {
      const double value = values.Get(grid.Held().Offset(at));
      counts[value <= -0.5 ? 0 : (value >= 0.5 ? 2 : 1)] += 1;
      lowest = std::min(lowest, value);
      highest = std::max(highest, value);
    });
  grid.Ranks->Sum(counts);
  lowest = grid.Ranks->Minimum(lowest);
  highest = -grid.Ranks->Minimum(-highest);
  this->Differ = lowest < highest;
  this->Unreadable = this->Differ && std::count(counts.begin(), counts.end(), 0.0) == 2;
  std::transform(
    counts.begin(), counts.end(), seen.Counts.begin(), seen.Counts.begin(), std::plus<>());
  const auto [negative, zero, positive] = this->Counts = seen.Counts;
  // Where most of it is 0, the others are the numbers of bodies.
  this->Signed = std::min(negative, positive) > 0 && zero < std::max(negative, positive);
}

bool MaskValues::CountsAsOne(double value) const
{
  return this->Signed ? value > 0 : std::abs(value) >= 0.5;
}

double MaskValues::Example(bool one) const
{
  return one ? (this->Counts[2] > 0 ? 1 : -1) : (this->Signed ? -1 : 0);
}

std::optional<bool> IsOneInFluid(
  const FlowGrid& grid, const MaskValues& mask, const Field& velocity)
{
  // For each side of the mask: the count, the speeds and their squares.
  std::vector<double> sums(6, 0.0);
  ForEachSample(velocity ? grid.Owned() : Box(),
    [&](const Index3& at)
    {
      const Index sample = grid.Held().Offset(at);
      const double norm =
        Norm({ velocity.Get(sample, 0), velocity.Get(sample, 1), velocity.Get(sample, 2) });
      const double speed = norm < SmallestFiller ? norm : 0;
      double* side = &sums[mask.IsSet(sample) ? 3 : 0];
      side[0] += 1;
      side[1] += speed;
      side[2] += speed * speed;
    });
  grid.Ranks->Sum(sums);
  if (velocity && (sums[0] == 0 || sums[3] == 0))
  {
    return sums[0] == 0;
  }
  const auto variance = [&](int first)
  { return sums[first + 2] / sums[first] - std::pow(sums[first + 1] / sums[first], 2); };
  if (variance(0) < SolidVariance * variance(3) || variance(3) < SolidVariance * variance(0))
  {
    return variance(0) < variance(3);
  }
  // Each solid may have a velocity of its own, as the two walls of Couette flow have.
  const auto varies = velocity ? VariesWithin(grid, mask, velocity) : std::array<bool, 2>{};
  return varies[0] != varies[1] ? std::optional(varies[1]) : std::nullopt;
}

void ApplyMask(const FlowGrid& grid, const MaskValues& mask, bool oneInFluid, unsigned char* fluid)
{
  for (Index sample = 0; sample < grid.Held().Count(); ++sample)
  {
    fluid[sample] = grid.IsFluid(sample) && mask.IsSet(sample) == oneInFluid ? 1 : 0;
  }
}
}
