#pragma once

#include "Common/Core/Box.h"

namespace wallflow
{
/// Judgement: with more samples on each side, rounding and kinks count for more than the order.
constexpr int SeamReach = 5;

/// What a smooth periodic sequence of `count` samples, which does not repeat its first, gains in a
/// period: that by which the highest difference across its seam vanishes. `reach` samples count on
/// each side, and at least 2.
template <typename At>
auto GainOverPeriod(const At& at, Index count, int reach)
{
  const auto half = static_cast<int>(std::clamp<Index>(reach, 2, std::max<Index>(2, count / 2)));
  decltype(at(1) - at(0)) difference{};
  double ofGain = 0;
  double weight = 1;
  for (int n = 0; n < 2 * half; ++n)
  {
    difference += weight * (at(n < half ? count - half + n : n - half) - at(0));
    ofGain += n < half ? 0 : weight;
    weight *= static_cast<double>(n + 1 - 2 * half) / (n + 1);
  }
  return difference / -ofGain;
}
}
