#include "Filters/Setup/MaskSense.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Judgement: the speed in a solid has less than this share of the fluid's variance.
constexpr double SolidVariance = 1e-2;

bool IsSet(const Field& mask, Index sample)
{
  return std::abs(mask.Get(sample)) >= 0.5;
}
}

std::optional<bool> IsOneInFluid(const FlowGrid& grid, const Field& mask, const Field& velocity)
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
      double* side = &sums[IsSet(mask, sample) ? 3 : 0];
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
  return {};
}

void ApplyMask(const FlowGrid& grid, const Field& mask, bool oneInFluid, unsigned char* fluid)
{
  for (Index sample = 0; sample < grid.Held().Count(); ++sample)
  {
    fluid[sample] = grid.IsFluid(sample) && IsSet(mask, sample) == oneInFluid ? 1 : 0;
  }
}
}
