#include "Filters/Cavitation/CavitationField.h"

#include "Common/Core/Tiles.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Derivatives/Invariants.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Grid/SamplesWithoutFlow.h"

namespace wallflow
{
namespace
{

void Merge(CavitationTotals& totals, const CavitationTotals& part)
{
  totals.Volume += part.Volume;
  totals.CavitatingVolume += part.CavitatingVolume;
  totals.CpIntegral += part.CpIntegral;
  totals.NonFinite += part.NonFinite;
  totals.MinimumCp = std::min(totals.MinimumCp, part.MinimumCp);
}

/// Fills the outputs of some samples of a row, and adds each to the sums of its place. Returns the
/// lowest Cp, or NaN if a value is not finite.
template <typename Real, bool Tensile>
double Mark(const CavitationJob job, Index first, Index count, const double* strain,
  const double* volumes, double* cavitatingVolume, double* integral)
{
  const Real* pressure = job.Pressure.Tuple<Real>(first);
  Real* number = job.Number.Tuple<Real>(first);
  Real* margin = job.Margin.Tuple<Real>(first);
  Real* effective = Tensile ? job.Effective.Tuple<Real>(first) : nullptr;
  unsigned char* cavitating = job.Cavitating + first;
  double lowest = Infinity;
  double poison = 0;
#pragma omp simd reduction(min : lowest) reduction(+ : poison)
  for (Index n = 0; n < count; ++n)
  {
    const double cp = job.Scale.Coefficient(pressure[n]);
    double tested = cp;
    if constexpr (Tensile)
    {
      // Rounded as it is stored, so that CavitationSweep reaches the same verdicts.
      tested = effective[n] = static_cast<Real>(cp - job.StressFactor * strain[n]);
    }
    // Infinity becomes NaN, which fails every comparison.
    poison += 0 * tested;
    const double excess = tested + 0 * tested - job.Threshold;
    number[n] = static_cast<Real>(cp + job.Kshift);
    margin[n] = static_cast<Real>(excess);
    const double volume = volumes[n];
    const double weighted = volume * cp;
    cavitatingVolume[n] += excess < 0 ? volume : 0;
    integral[n] += IsFinite(excess) ? weighted : 0;
    lowest = std::min(lowest, cp);
  }
  // Bytes in the loop above would narrow its vectors.
#pragma omp simd
  for (Index n = 0; n < count; ++n)
  {
    cavitating[n] = margin[n] < 0 ? 1 : 0;
  }
  return lowest + poison;
}

/// Marks the rows of a tile. It sums volumes for each place along x, so that the order of a sum is
/// that of any instruction set.
template <typename Real>
CavitationTotals MarkTile(const FlowGrid& grid, const CavitationJob& job, const Box& tile)
{
  GradientChunk gradient;
  alignas(64) Chunk strain;
  alignas(64) Chunk volumes;
  std::vector<double> cavitating(tile.Size(0));
  std::vector<double> integral(tile.Size(0));
  CavitationTotals totals;
  const Box& owned = grid.Owned();
  ForEachChunk(tile,
    [&](const Index3& start, Index count)
    {
      const Index first = grid.Held().Offset(start);
      const Index place = start[0] - tile.Begin[0];
      const bool mine = owned.Spans(1, start[1]) && owned.Spans(2, start[2]);
      if (job.Derivative)
      {
        job.Derivative->Compute(start, count, gradient);
        LargestStrain(gradient, count, strain);
      }
      double lowest = 0;
      Vectorised(
        [&]
        {
          Metric(grid).FluidVolumes(start, count, volumes.data());
          std::fill_n(volumes.data(), mine ? 0 : count, 0.0);
          const auto mark = [&](auto tensile)
          {
            return Mark<Real, decltype(tensile)::value>(job, first, count, strain.data(),
              volumes.data(), &cavitating[place], &integral[place]);
          };
          lowest = job.Derivative ? mark(std::true_type()) : mark(std::false_type());
        });
      const Box own =
        owned.With(0, std::max(start[0], owned.Begin[0]), std::min(start[0] + count, owned.End[0]))
          .With(1, start[1], start[1] + 1)
          .With(2, start[2], start[2] + 1);
      if (!std::isnan(lowest) && !grid.Share &&
        !(grid.Mask && std::memchr(grid.Mask + first, 0, count)))
      {
        totals.Volume += mine && !own.Empty() ? Metric(grid).Volume(own) : 0;
        totals.MinimumCp = std::min(totals.MinimumCp, lowest);
        return;
      }
      for (Index n = 0; n < count; ++n)
      {
        job.Cavitating[first + n] &= grid.IsFluid(first + n) ? 1 : 0;
        if (volumes[n] == 0 || !own.Spans(0, start[0] + n))
        {
          continue;
        }
        if (std::isnan(job.Margin.Tuple<Real>(first)[n]))
        {
          ++totals.NonFinite;
          continue;
        }
        totals.Volume += volumes[n];
        totals.MinimumCp =
          std::min(totals.MinimumCp, job.Scale.Coefficient(job.Pressure.Tuple<Real>(first)[n]));
      }
      ZeroSolids(grid, job.Number, first, count);
      ZeroSolids(grid, job.Margin, first, count);
      if (job.Derivative)
      {
        ZeroSolids(grid, job.Effective, first, count);
      }
    });
  for (Index i = owned.Begin[0]; i < owned.End[0]; ++i)
  {
    totals.CavitatingVolume += cavitating[i - tile.Begin[0]];
    totals.CpIntegral += integral[i - tile.Begin[0]];
  }
  return totals;
}
}

CavitationTotals MarkCavitation(const FlowGrid& grid, const CavitationJob& job)
{
  const auto parts = MapTiles<CavitationTotals>(
    grid.Held(),
    [&](const Box& tile)
    {
      return job.Pressure.Type == Precision::Single ? MarkTile<float>(grid, job, tile)
                                                    : MarkTile<double>(grid, job, tile);
    },
    job.Derivative ? StencilTiles : StreamingTiles);

  const auto total = [](const std::vector<CavitationTotals>& all)
  {
    CavitationTotals totals;
    for (const CavitationTotals& part : all)
    {
      Merge(totals, part);
    }
    return totals;
  };
  return total(grid.Ranks->AllGather(std::vector<CavitationTotals>{ total(parts) }));
}
}
