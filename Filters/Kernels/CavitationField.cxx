#include "Filters/Kernels/CavitationField.h"

#include "Common/Core/Threads.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Kernels/Census.h"
#include "Filters/Kernels/Invariants.h"

#include <numeric>

namespace wallflow
{
namespace
{
void Merge(CavitationTotals& totals, const CavitationTotals& part)
{
  totals.Volume += part.Volume;
  totals.CavitatingVolume += part.CavitatingVolume;
  totals.NonFinite += part.NonFinite;
  totals.MinimumCp = std::min(totals.MinimumCp, part.MinimumCp);
}

/// Volumes are summed for each place in a chunk, so that their order is that of any instruction
/// set.
struct alignas(64) Tally
{
  Chunk Volume{};
  Chunk CavitatingVolume{};
  CavitationTotals Rest;
};

/// `widths` is 0 for samples that do not count here.
template <typename Real, bool Tensile>
void MarkChunk(const CavitationJob job, Index first, Index count, const double* widths, double area,
  const Chunk& strain, Tally& tally)
{
  const Real* pressure = job.Pressure.Tuple<Real>(first);
  Real* number = job.Number.Tuple<Real>(first);
  Real* margin = job.Margin.Tuple<Real>(first);
  Real* effective = Tensile ? job.Effective.Tuple<Real>(first) : nullptr;
  alignas(64) std::array<std::int32_t, ChunkLength> flags;
  double minimumCp = tally.Rest.MinimumCp;
  double nonFinite = 0;
#pragma omp simd reduction(min : minimumCp) reduction(+ : nonFinite)
  for (Index n = 0; n < count; ++n)
  {
    const double cp = job.Scale.Coefficient(pressure[n]);
    double tested = cp;
    if constexpr (Tensile)
    {
      // Rounded as it is stored, so that CavitationSweep reaches the same verdicts.
      tested = effective[n] = static_cast<Real>(cp - job.StressFactor * strain[n]);
    }
    tested += 0 * tested; // infinity becomes NaN, which fails every comparison
    number[n] = static_cast<Real>(cp + job.Kshift);
    margin[n] = static_cast<Real>(tested - job.Threshold);
    flags[n] = static_cast<std::int32_t>(tested < job.Threshold ? 1.0 : 0.0);

    const double volume = widths[n] * area;
    const double counted = IsFinite(tested) ? volume : 0;
    tally.Volume[n] += counted;
    tally.CavitatingVolume[n] += tested < job.Threshold ? volume : 0;
    nonFinite += counted < volume ? 1.0 : 0.0;
    const double lowCp = counted > 0 ? cp : Infinity;
    minimumCp = lowCp < minimumCp ? lowCp : minimumCp;
  }
  tally.Rest.MinimumCp = minimumCp;
  tally.Rest.NonFinite += nonFinite;
  unsigned char* cavitating = job.Cavitating + first;
#pragma omp simd
  for (Index n = 0; n < count; ++n)
  {
    cavitating[n] = static_cast<unsigned char>(flags[n]);
  }
}
}

CavitationTotals MarkCavitation(const FlowGrid& grid, const CavitationJob& job)
{
  const Box& held = grid.Held();
  const Box& owned = grid.Owned();
  std::vector<double> ownedWidths(grid.Axes[0].Count(), 0.0);
  for (Index i = owned.Begin[0]; i < owned.End[0]; ++i)
  {
    ownedWidths[i] = grid.Axes[0].Width(i);
  }

  const auto parts = MapTiles<CavitationTotals>(held,
    [&](const Box& tile)
    {
      Tally tally;
      GradientChunk gradient;
      Chunk strain{};
      Chunk fluidWidths{};
      ForEachChunk(tile,
        [&](const Index3& start, Index count)
        {
          const Index first = held.Offset(start);
          const bool mine = owned.Spans(1, start[1]) && owned.Spans(2, start[2]);
          const double area =
            mine ? grid.Axes[1].Width(start[1]) * grid.Axes[2].Width(start[2]) : 0;
          const double* widths = &ownedWidths[start[0]];
          for (Index n = 0; grid.Fluid && n < count; ++n)
          {
            fluidWidths[n] = grid.Fluid[first + n] ? widths[n] : 0;
          }
          widths = grid.Fluid ? fluidWidths.data() : widths;
          Dispatch(job.Pressure.Type,
            [&](auto real)
            {
              if (!job.Derivative)
              {
                return Vectorised(
                  [&] {
                    MarkChunk<decltype(real), false>(
                      job, first, count, widths, area, strain, tally);
                  });
              }
              job.Derivative->Compute(start, count, gradient);
              LargestStrain(gradient, count, strain);
              Vectorised(
                [&] {
                  MarkChunk<decltype(real), true>(job, first, count, widths, area, strain, tally);
                });
              ZeroSolids(grid, job.Effective, first, count);
            });
          ZeroSolids(grid, job.Number, first, count);
          ZeroSolids(grid, job.Margin, first, count);
          for (Index n = first; grid.Fluid && n < first + count; ++n)
          {
            job.Cavitating[n] = grid.Fluid[n] ? job.Cavitating[n] : 0;
          }
        });
      tally.Rest.Volume = std::accumulate(tally.Volume.begin(), tally.Volume.end(), 0.0);
      tally.Rest.CavitatingVolume =
        std::accumulate(tally.CavitatingVolume.begin(), tally.CavitatingVolume.end(), 0.0);
      return tally.Rest;
    });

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
