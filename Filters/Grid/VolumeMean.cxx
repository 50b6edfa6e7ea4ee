#include "Filters/Grid/VolumeMean.h"

#include "Common/Core/Tiles.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Grid/Metric.h"

#include <numeric>

namespace wallflow
{
namespace
{
using Sums = std::array<double, 2>; ///< the volume, and the integral

/// Sums for each place along x, so that the order of a sum is that of any instruction set.
template <typename Real>
Sums Integrate(const FlowGrid& grid, const Field& scalar, const Box& tile)
{
  const Index count = tile.Size(0);
  std::vector<double> scratch(3 * count, 0.0);
  double* volumes = scratch.data();
  double* counted = volumes + count;
  double* integral = counted + count;
  ForEachRow(tile,
    [&](Index j, Index k)
    {
      const Index3 start{ tile.Begin[0], j, k };
      const Real* values = scalar.Tuple<Real>(grid.Held().Offset(start));
      Vectorised(
        [&]
        {
          Metric(grid).FluidVolumes(start, count, volumes);
#pragma omp simd
          for (Index n = 0; n < count; ++n)
          {
            const double value = values[n];
            counted[n] += IsFinite(value) ? volumes[n] : 0;
            integral[n] += IsFinite(value) ? volumes[n] * value : 0;
          }
        });
    });
  return { std::accumulate(counted, counted + count, 0.0),
    std::accumulate(integral, integral + count, 0.0) };
}
}

std::array<double, 2> VolumeIntegral(const FlowGrid& grid, const Field& scalar)
{
  const auto parts = MapTiles<Sums>(
    grid.Owned(),
    [&](const Box& tile)
    {
      return scalar.Type == Precision::Single ? Integrate<float>(grid, scalar, tile)
                                              : Integrate<double>(grid, scalar, tile);
    },
    StreamingTiles);
  std::vector<double> sums(2, 0.0);
  for (const Sums& part : parts)
  {
    sums = { sums[0] + part[0], sums[1] + part[1] };
  }
  grid.Ranks->Sum(sums);
  return { sums[0], sums[1] };
}

double VolumeMean(const FlowGrid& grid, const Field& scalar)
{
  const auto [volume, integral] = VolumeIntegral(grid, scalar);
  return integral / volume;
}
}
