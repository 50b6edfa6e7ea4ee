#pragma once

// The loops of an evaluation by tensor products. They are inline, so that they take their caller's
// instruction set.

#include "Common/Core/Lanes.h"
#include "Readers/IO/InputFile.h"

#include <cstring>

namespace wallflow::nek
{
template <typename Real>
constexpr int PackWidth = 32 / sizeof(Real);

/// Packs * PackWidth sums. Each adds its terms in one order, so its place changes no bit.
template <int Packs, typename Real>
inline void SumPacks(
  const Real* weights, Index weightStride, int count, const Real* rows, Index stride, Real* sums)
{
  using Pack = typename detail::VectorOf<Real, PackWidth<Real>>::Type;
  Pack totals[Packs] = {};
  for (int row = 0; row < count; ++row)
  {
    const Real weight = weights[row * weightStride];
#pragma GCC unroll 4
    for (int n = 0; n < Packs; ++n)
    {
      Pack values;
      std::memcpy(&values, rows + row * stride + n * PackWidth<Real>, sizeof(values));
      totals[n] += weight * values;
    }
  }
#pragma GCC unroll 4
  for (int n = 0; n < Packs; ++n)
  {
    const Pack total = totals[n];
    std::memcpy(sums + n * PackWidth<Real>, &total, sizeof(total));
  }
}

/// sums[n] is the sum of weights[row] * rows[row * stride + n] over `count` rows, for n < length.
template <typename Real>
inline void WeightedSum(
  const Real* weights, int count, const Real* rows, Index stride, Index length, Real* sums)
{
  constexpr Index width = PackWidth<Real>;
  Index at = 0;
  for (; at + 4 * width <= length; at += 4 * width)
  {
    SumPacks<4>(weights, 1, count, rows + at, stride, sums + at);
  }
  if (at + 3 * width <= length)
  {
    SumPacks<3>(weights, 1, count, rows + at, stride, sums + at);
    at += 3 * width;
  }
  for (; at < length && length >= width; at += width)
  {
    const Index start = std::min(at, length - width);
    SumPacks<1>(weights, 1, count, rows + start, stride, sums + start);
  }
  for (; at < length; ++at)
  {
    Real total = 0;
    for (int row = 0; row < count; ++row)
    {
      total += weights[row] * rows[row * stride + at];
    }
    sums[at] = total;
  }
}

/// Whether a polynomial through some of the values may fail to be finite.
template <typename Real>
inline bool AnySuspect(const Real* values, Index count)
{
  int suspect = 0;
  for (Index n = 0; n < count; ++n)
  {
    suspect |= std::abs(values[n]) < static_cast<Real>(AbsurdSize) ? 0 : 1;
  }
  return suspect != 0;
}
}
