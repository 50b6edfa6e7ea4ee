#pragma once

// The vector arithmetic of Moments.

#include "Common/Core/Field.h"
#include "Common/Core/Lanes.h"
#include "Filters/Derivatives/Chunk.h"

#include <vector>

namespace wallflow
{
/// Chunks are padded with zeros to a multiple of this, and summed in as many lanes. That makes the
/// order of the additions the same for every instruction set.
constexpr Index SumLanes = 16;
static_assert(ChunkLength % SumLanes == 0);

inline Index Padded(Index count)
{
  return (count + SumLanes - 1) / SumLanes * SumLanes;
}

/// Copies each component of some tuples to a chunk of its own, and starts to fetch the next ones.
template <int Width, typename Real>
void Separate(const Real* values, int components, Index count, double* const* targets)
{
  Index done = 0;
  if (components == 1)
  {
    Lanes<Width> lanes;
    for (; done + Width <= count; done += Width)
    {
      __builtin_prefetch(values + count + done, 0, 2);
      Load(values + done, lanes);
      std::memcpy(targets[0] + done, &lanes, sizeof(lanes));
    }
  }
  if (components == 3)
  {
    const std::array<double*, 3> three{ targets[0], targets[1], targets[2] };
    for (; done + Width <= count; done += Width)
    {
      Prefetch(values + 3 * (count + done), Index{ 3 } * Width);
      Triples<Width>(values + 3 * done).StoreComponents(three, done);
    }
  }
  for (int c = 0; c < components; ++c)
  {
    for (Index n = done; n < count; ++n)
    {
      targets[c][n] = values[components * n + c];
    }
  }
}

/// The same for the components of some fields, from a sample on.
template <int Width>
void Separate(const std::vector<Field>& fields, Index first, Index count, double* const* targets)
{
  for (const Field& field : fields)
  {
    Dispatch(field.Type,
      [&](auto real)
      { Separate<Width>(field.Tuple<decltype(real)>(first), field.Components, count, targets); });
    targets += field.Components;
  }
}

/// The sum of a padded chunk. term(n, lanes) gives the values from n on.
template <int Width, typename Term>
double SumInLanes(Index count, Term term)
{
  std::array<Lanes<Width>, SumLanes / Width> sums{};
  for (Index n = 0; n < count; n += SumLanes)
  {
#pragma GCC unroll 8
    for (Index part = 0; part < SumLanes / Width; ++part)
    {
      Lanes<Width> values;
      term(n + part * Width, values);
      sums[part] += values;
    }
  }
#pragma GCC unroll 3
  for (Index parts = SumLanes / Width / 2; parts > 0; parts /= 2)
  {
#pragma GCC unroll 4
    for (Index part = 0; part < parts; ++part)
    {
      sums[part] += sums[part + parts];
    }
  }
  std::array<double, Width> rest;
  std::memcpy(rest.data(), sums.data(), sizeof(rest));
#pragma GCC unroll 3
  for (int lanes = Width / 2; lanes > 0; lanes /= 2)
  {
#pragma GCC unroll 4
    for (int lane = 0; lane < lanes; ++lane)
    {
      rest[lane] += rest[lane + lanes];
    }
  }
  return rest[0];
}
}
