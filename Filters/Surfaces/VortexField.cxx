#include "Filters/Surfaces/VortexField.h"

#include "Common/Core/Tiles.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Derivatives/Invariants.h"
#include "Filters/Statistics/Histogram.h"
#include "Filters/Statistics/Moments.h"
#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/WallMap.h"

#include <numeric>

namespace wallflow
{
namespace
{
using Sums = std::vector<double>;

/// Rounding bound: a derivative is off by this many roundings of the speed, over the step.
constexpr double RoundingsInDerivative = 4;
/// Rounding bound: a component below this many roundings of the speed may be nothing else.
constexpr double RoundingsInComponent = 64;

/**
 * How much of a velocity gradient may be rounding, for each index along each axis.
 *
 * A criterion is a product of two derivatives. In it, the shear of a component meets only the
 * errors of derivatives along that component, and those of the component across the shear. So the
 * fine steps at a wall count with the small speed towards it, and with the whole speed only
 * squared.
 */
struct GradientNoise
{
  std::array<Sums, 3> WithShear;
  std::array<Sums, 3> Largest;
};

/// Every fourth row shows the speeds well enough.
template <typename Real>
GradientNoise NoiseOf(const FlowGrid& grid, const Field& velocity)
{
  Vector3 speeds{};
  const Box& owned = grid.Owned();
  ForEachRow(owned,
    [&](Index j, Index k)
    {
      const Index first = grid.Held().Offset(owned.Begin[0], j, k);
      for (Index n = first; j % 4 == 0 && k % 4 == 0 && n < first + owned.Size(0); ++n)
      {
        for (int c = 0; c < 3 && grid.IsFluid(n); ++c)
        {
          const double value = std::abs(velocity.Tuple<Real>(n)[c]);
          speeds[c] = value > speeds[c] && IsFinite(value) ? value : speeds[c];
        }
      }
    });
  for (double& speed : speeds)
  {
    speed = -grid.Ranks->Minimum(-speed);
  }
  constexpr double epsilon = std::numeric_limits<Real>::epsilon();
  const double whole = *std::max_element(speeds.begin(), speeds.end());
  GradientNoise noise;
  for (int a = 0; a < 3; ++a)
  {
    const Sums& x = grid.Axes[a].Centres;
    const double own = speeds[a] > RoundingsInComponent * epsilon * whole ? speeds[a] : whole;
    // The steps of an angle are shortest on the innermost ring.
    const double scale = a == grid.AzimuthalAxis ? grid.Axes[grid.RadialAxis].Faces[1] / 2 : 1;
    for (Index n = 0; n < Length(x); ++n)
    {
      const double step = scale *
        std::min(
          n > 0 ? x[n] - x[n - 1] : Infinity, n + 1 < Length(x) ? x[n + 1] - x[n] : Infinity);
      noise.WithShear[a].push_back(RoundingsInDerivative * epsilon * own / step);
      noise.Largest[a].push_back(RoundingsInDerivative * epsilon * whole / step);
    }
  }
  return noise;
}

/// Turns the criterion into the depth, with a factor for each plane, and picks out the vorticity.
template <typename Real>
void Finish(const FlowGrid& grid, const VortexArrays& arrays, const Sums& factors, int normal,
  int stream, const GradientNoise& noise, bool isRate)
{
  ForEachTile(grid.Held(),
    [&](const Box& tile)
    {
      Sums alongRow(tile.Size(0));
      ForEachRow(tile,
        [&](Index j, Index k)
        {
          const Index3 start{ tile.Begin[0], j, k };
          const Index first = grid.Held().Offset(start);
          if (normal != 0)
          {
            std::fill(alongRow.begin(), alongRow.end(), factors[start[normal]]);
          }
          const double* withShear = &noise.WithShear[0][start[0]];
          const double* largest = &noise.Largest[0][start[0]];
          const double rowWithShear = noise.WithShear[1][j] + noise.WithShear[2][k];
          const double rowLargest = noise.Largest[1][j] + noise.Largest[2][k];
          Vectorised(
            [=, count = tile.Size(0), factor = normal == 0 ? &factors[start[0]] : alongRow.data(),
              depth = arrays.Depth.Tuple<Real>(first), curl = arrays.Scratch.Tuple<Real>(first),
              streamwise = arrays.StreamwiseVorticity.Tuple<Real>(first)]
            {
              WALLFLOW_INDEPENDENT
              for (Index n = 0; n < count; ++n)
              {
                const Real x = curl[3 * n];
                const Real y = curl[3 * n + 1];
                const Real z = curl[3 * n + 2];
                const double value = depth[n];
                const double product = isRate ? value * value : std::abs(value);
                const double error = largest[n] + rowLargest;
                const double rounding =
                  (withShear[n] + rowWithShear) * (std::abs(x) + std::abs(y) + std::abs(z)) +
                  error * error;
                depth[n] = static_cast<Real>(product <= rounding ? 0 : value * factor[n]);
                streamwise[n] = stream == 0 ? x : (stream == 1 ? y : z);
              }
            });
        });
    });
}

/// Positive floats are ordered as their bits are, so the leading bits make a histogram whose bins
/// are at most 3 % wide at any scale.
template <typename Real>
double ChooseDepth(const FlowGrid& grid, const Field& depth, double fluidVolume)
{
  constexpr int droppedBits = 18;
  constexpr std::uint32_t infinityBin = 0x7f800000 >> droppedBits;
  Histogram histogram(infinityBin);
  histogram.AddSnapshot(grid, grid.Whole(),
    [&](const Index3& start, Index count, Histogram::Entries& entries)
    {
      const Real* values = depth.Tuple<Real>(grid.Held().Offset(start));
      for (Index n = 0; n < count; ++n)
      {
        const auto strength = static_cast<float>(-values[n]);
        std::uint32_t bits = 0;
        std::memcpy(&bits, &strength, sizeof(bits));
        bits >>= droppedBits;
        entries.Bins[n] = bits < infinityBin ? static_cast<int>(bits) : Histogram::LeftOut;
      }
    });
  const Profile volumes = histogram.Weights();
  const double swirling = std::accumulate(volumes.begin() + 1, volumes.end(), 0.0);
  // A little less, so that rounding does not decide on a uniform grid.
  double missing = std::min(AutomaticShare * fluidVolume, swirling / 2) / TieBreak;
  for (std::uint32_t bin = infinityBin - 1; bin > 0 && swirling > 0; --bin)
  {
    missing -= volumes[bin];
    if (missing <= 0)
    {
      const std::uint32_t bits = bin << droppedBits;
      float lowerEdge = 0;
      std::memcpy(&lowerEdge, &bits, sizeof(bits));
      return lowerEdge;
    }
  }
  return NotANumber;
}

/// A central stencil leaves out its own sample, so the criterion may be finite where that is not.
void SpreadNonFinite(const FlowGrid& grid, const Field& velocity, const Field& criterion)
{
  for (Index n = 0; n < grid.Held().Count(); ++n)
  {
    if (!IsFinite(velocity.Get(n, 0) + velocity.Get(n, 1) + velocity.Get(n, 2)))
    {
      criterion.Set(n, 0, NotANumber);
    }
  }
}

/// Between two plain walls or in a pipe, each plane is one sample of the turbulence at its height.
/// Elsewhere a plane's rms may be that of a quiet free stream.
bool HasHomogeneousPlanes(const FlowGrid& grid, int normal)
{
  const FlowDescription& flow = grid;
  return normal >= 0 && !grid.IsBodyFitted() &&
    (flow.Boundaries.Ends[normal][0].IsWall ||
      (grid.SurroundsAxis() && normal == grid.RadialAxis)) &&
    flow.Boundaries.Ends[normal][1].IsWall && flow.Axes[(normal + 1) % 3].Homogeneous &&
    flow.Axes[(normal + 2) % 3].Homogeneous;
}
}

VortexReport ComputeVortexField(const FlowGrid& grid, const Field& velocity,
  const VortexOptions& options, const VortexArrays& arrays)
{
  constexpr std::array<Invariant, 3> criteria{ Invariant::Q, Invariant::Lambda2,
    Invariant::SwirlingStrength };
  if (options.Criterion < 0 || options.Criterion >= Length(criteria))
  {
    Fail("Criterion must be Q, Lambda2 or Swirling Strength.");
  }
  if (options.Normalization < VortexOptions::Automatic ||
    options.Normalization > VortexOptions::PlaneRms)
  {
    Fail("Normalization must be Automatic, None or Plane RMS.");
  }
  const int normal = FindWallNormal(grid);
  if (options.Normalization == VortexOptions::PlaneRms && normal < 0)
  {
    Fail("Normalization is Plane RMS, but the wall-normal axis is unknown. Add a FlowSetup filter "
         "upstream, and set its WallNormal.");
  }
  VortexReport report;
  report.Normalized = options.Normalization == VortexOptions::PlaneRms ||
    (options.Normalization == VortexOptions::Automatic && HasHomogeneousPlanes(grid, normal));
  report.NonFinite = ComputeInvariants(grid, velocity, { options.Method, true },
    { { criteria[options.Criterion], arrays.Depth }, { Invariant::Vorticity, arrays.Scratch } });
  if (report.NonFinite > 0)
  {
    SpreadNonFinite(grid, velocity, arrays.Depth);
  }
  const int described = grid.Boundaries.Streamwise;
  const int stream = described >= 0 && described != normal
    ? described
    : FlowFrame::MainDirection(grid, velocity, normal);

  Dispatch(velocity.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      const int across = report.Normalized ? normal : 2;
      Moments sums({ grid.Whole(), { across == 0, across == 1, across == 2 } }, 1, { { 0, 0 } });
      sums.AddSnapshot(grid, { arrays.Depth });
      const Profile squares = sums.Central({ 0, 0 }) + sums.Means(0) * sums.Means(0);
      Sums factors;
      for (Index n = 0; n < sums.BinCount(); ++n)
      {
        factors.push_back((options.Criterion == VortexOptions::Lambda2 ? 1 : -1) /
          (report.Normalized && squares[n] > 0 ? std::sqrt(squares[n]) : 1));
        report.FluidVolume += sums.Weight(n);
      }
      Finish<Real>(grid, arrays, factors, across, stream, NoiseOf<Real>(grid, velocity),
        options.Criterion == VortexOptions::SwirlingStrength);
      report.AutomaticDepth = ChooseDepth<Real>(grid, arrays.Depth, report.FluidVolume);
    });
  return report;
}
}
