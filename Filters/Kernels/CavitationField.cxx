#include "Filters/Kernels/CavitationField.h"

#include "Common/Core/Threads.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Kernels/Census.h"
#include "Filters/Kernels/Invariants.h"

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

/// Totals for each place in a chunk, so that the order of a sum is that of any instruction set.
struct alignas(64) Tally
{
  Chunk Volume{};
  Chunk CavitatingVolume{};
  Chunk MinimumCp;
  double NonFinite = 0;

  Tally() { this->MinimumCp.fill(Infinity); }

  CavitationTotals Total() const
  {
    CavitationTotals totals;
    totals.NonFinite = this->NonFinite;
    for (Index n = 0; n < ChunkLength; ++n)
    {
      totals.Volume += this->Volume[n];
      totals.CavitatingVolume += this->CavitatingVolume[n];
      totals.MinimumCp = std::min(totals.MinimumCp, this->MinimumCp[n]);
    }
    return totals;
  }
};

/// `widths` is 0 for samples that do not count here. Several plain loops vectorise better than one
/// with all the conditions.
template <typename Real, bool Tensile>
void MarkChunk(const CavitationJob& job, Index first, Index count, const double* widths,
  double area, const Chunk& strain, Tally& tally)
{
  const Real* pressure = job.Pressure.Tuple<Real>(first);
  Real* number = job.Number.Tuple<Real>(first);
  Real* margin = job.Margin.Tuple<Real>(first);
  Real* effective = Tensile ? job.Effective.Tuple<Real>(first) : nullptr;
  const PressureScale scale = job.Scale;
  const double kshift = job.Kshift;
  const double threshold = job.Threshold;
  const double stressFactor = job.StressFactor;
  alignas(64) Chunk excess;
  alignas(64) Chunk volumes;
  std::int64_t anyNonFinite = 0;
#pragma omp simd reduction(| : anyNonFinite)
  for (Index n = 0; n < count; ++n)
  {
    const double cp = scale.Coefficient(pressure[n]);
    double tested = cp;
    if constexpr (Tensile)
    {
      // Rounded as it is stored, so that CavitationSweep reaches the same verdicts.
      tested = effective[n] = static_cast<Real>(cp - stressFactor * strain[n]);
    }
    tested += 0 * tested; // infinity becomes NaN, which fails every comparison
    excess[n] = tested - threshold;
    number[n] = static_cast<Real>(cp + kshift);
    margin[n] = static_cast<Real>(excess[n]);
    volumes[n] = widths[n] * area;
    anyNonFinite |= IsFinite(tested) ? 0 : 1;
  }
  Prefetch(pressure + count, count);
  for (Index n = 0; anyNonFinite != 0 && n < count; ++n)
  {
    if (std::isnan(excess[n]) && volumes[n] > 0)
    {
      tally.NonFinite += 1;
      volumes[n] = 0;
    }
  }
#pragma omp simd
  for (Index n = 0; n < count; ++n)
  {
    const double volume = volumes[n];
    tally.Volume[n] += volume;
    tally.CavitatingVolume[n] += excess[n] < 0 ? volume : 0;
    const double cp = scale.Coefficient(pressure[n]) + (volume > 0 ? 0 : Infinity);
    tally.MinimumCp[n] = std::min(tally.MinimumCp[n], cp);
  }
  unsigned char* cavitating = job.Cavitating + first;
#pragma omp simd
  for (Index n = 0; n < count; ++n)
  {
    cavitating[n] = excess[n] < 0 ? 1 : 0;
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
      return tally.Total();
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
