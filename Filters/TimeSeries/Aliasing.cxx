#include "Filters/TimeSeries/Aliasing.h"

#include "Common/Core/Tiles.h"
#include "Filters/Grid/Metric.h"

#include <complex>
#include <iomanip>
#include <numeric>

namespace wallflow
{
namespace
{
/// Judgement: with fewer samples to a period, a peak's mirror image is within a factor of 3 of it,
/// and even its first harmonic is folded.
constexpr double FewestInPeriod = 4;
/// Judgements: the highest tenth of the frequencies has less than a tenth of the peak's density.
constexpr Index TopOneIn = 10;
constexpr double HighestTail = 0.1;

using Sums = std::array<double, 2>; ///< of the wave's energy, and of that times U . grad(phase)

Sums PhaseRate(const FlowGrid& grid, const Oscillation& wave, const Box& tile)
{
  const auto product = [&](Index first, Index second)
  {
    std::complex<double> sum;
    for (int c = 0; c < 3; ++c)
    {
      sum += std::complex(wave.Real.Get(first, c), -wave.Imaginary.Get(first, c)) *
        std::complex(wave.Real.Get(second, c), wave.Imaginary.Get(second, c));
    }
    return sum;
  };
  Sums sums{};
  ForEachSample(tile,
    [&](const Index3& at)
    {
      const Index sample = grid.Held().Offset(at);
      double volume = 0;
      Metric(grid).FluidVolumes(at, 1, &volume);
      const double energy = volume * product(sample, sample).real();
      double rate = 0;
      for (int axis = 0; axis < 3 && energy > 0; ++axis)
      {
        Index3 beside = at;
        beside[axis] += grid.Held().Spans(axis, at[axis] + 1) ? 1 : -1;
        if (grid.Held().Contains(beside) && grid.IsFluid(grid.Held().Offset(beside)))
        {
          rate += wave.Mean.Get(sample, axis) *
            std::arg(product(sample, grid.Held().Offset(beside))) /
            (grid.Centre(beside)[axis] - grid.Centre(at)[axis]);
        }
      }
      sums =
        std::isfinite(energy + rate) ? Sums{ sums[0] + energy, sums[1] + energy * rate } : sums;
    });
  return sums;
}
}

void CheckSampling(
  double peak, double nyquist, const std::vector<double>& density, Messages& warnings)
{
  const Index top = Length(density) / TopOneIn;
  const bool flat = top > 0 &&
    std::accumulate(density.end() - top, density.end(), 0.0) >
      HighestTail * static_cast<double>(top) * *std::max_element(density.begin(), density.end());
  const double samples = 2 * nyquist / peak;
  if (samples * TieBreak < FewestInPeriod || flat)
  {
    warnings.Add(std::setprecision(4), "The peak at ", peak, " may be aliased: ",
      samples < FewestInPeriod
        ? Concat("it has only ", std::setprecision(2), samples, " samples to a period")
        : "the density has not fallen at the highest frequencies",
      ". A frequency of ", 2 * nyquist - peak, " or ", 2 * nyquist + peak,
      " would look the same. Compare it with a probe or a slice that was stored more often.");
  }
}

void CheckConvection(
  const FlowGrid& grid, const Oscillation& wave, double nyquist, Messages& warnings)
{
  std::vector<double> sums(2, 0.0);
  for (const Sums& part :
    MapTiles<Sums>(grid.Owned(), [&](const Box& tile) { return PhaseRate(grid, wave, tile); }))
  {
    sums = { sums[0] + part[0], sums[1] + part[1] };
  }
  grid.Ranks->Sum(sums);
  if (const double carried = std::abs(sums[1] / sums[0]) / (2 * Pi); carried > nyquist)
  {
    warnings.Add(std::setprecision(3), "The frequency ", wave.Frequency,
      " may be aliased: the mean flow carries its wave past a point at a frequency of about ",
      carried, ", and these snapshots show none above ", nyquist,
      ". Take snapshots that are closer in time, or check that their times are in the flow's "
      "unit.");
  }
}
}
