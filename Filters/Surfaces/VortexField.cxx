#include "Filters/Surfaces/VortexField.h"

#include "Common/Core/Memory.h"
#include "Common/Core/Tiles.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Derivatives/Gradient.h"
#include "Filters/Derivatives/Tensor.h"
#include "Filters/Grid/SamplesWithoutFlow.h"
#include "Filters/Statistics/Histogram.h"
#include "Filters/Statistics/Moments.h"
#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/WallMap.h"

#include <atomic>
#include <cstring>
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
  // Eight samples side by side, so that the loop needs no shuffles.
  constexpr Index lanes = 24;
  std::array<Real, lanes> largest{};
  const auto raise = [&](const Real* values, Index count)
  {
#pragma omp simd
    for (Index n = 0; n < count; ++n)
    {
      const Real value = std::abs(values[n]);
      largest[n] = std::max(largest[n], IsFinite(value) ? value : Real{ 0 });
    }
  };
  const Box& owned = grid.Owned();
  ForEachRow(owned,
    [&](Index j, Index k)
    {
      const Index first = grid.Held().Offset(owned.Begin[0], j, k);
      const Index end = j % 4 == 0 && k % 4 == 0 ? first + owned.Size(0) : first;
      if (end > first && j + 4 < owned.End[1])
      {
        Prefetch(velocity.Tuple<Real>(first + 4 * grid.Held().Size(0)),
          3 * std::min(end - first, ChunkLength));
      }
      for (Index n = first, step = grid.Mask ? 1 : lanes / 3; n < end; n += step)
      {
        raise(velocity.Tuple<Real>(n), grid.IsFluid(n) ? 3 * std::min(step, end - n) : 0);
      }
    });
  Vector3 speeds{};
  for (Index n = 0; n < lanes; ++n)
  {
    speeds[n % 3] = std::max<double>(speeds[n % 3], largest[n]);
  }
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

/// Works out the depth and the vorticity in one pass over the gradient.
template <typename Real>
class CriterionPass
{
public:
  /// With `isNoise`, rounding is flagged there, and is not yet made 0 in the depth.
  CriterionPass(const FlowGrid& grid, const Field& velocity, const VortexOptions& options,
    const VortexArrays& arrays, int stream, unsigned char* isNoise)
    : Grid(grid)
    , Velocity(velocity)
    , Options(options)
    , Arrays(arrays)
    , Stream(stream)
    , IsNoise(isNoise)
    , Noise(NoiseOf<Real>(grid, velocity))
  {
  }

  /// Returns the number of fluid samples whose velocity is not finite. Collective.
  Index Run() const
  {
    std::atomic<Index> nonFinite{ 0 };
    GradientOperator::VisitTiles(
      this->Grid, this->Velocity, this->Options.Method,
      [&](const Box& tile, const GradientOperator& derivative)
      {
        GradientChunk gradient;
        Index found = 0;
        ForEachChunk(tile,
          [&](const Index3& start, Index count)
          {
            derivative.Compute(start, count, gradient);
            this->Evaluate(start, count, gradient);
            found += CountNonFinite(this->Grid, this->Velocity, start, count);
          });
        nonFinite += found;
      },
      this->Arrays.Depth);
    return this->Grid.Ranks->Sum(nonFinite.load());
  }

private:
  void Evaluate(const Index3& start, Index count, const GradientChunk& gradient) const
  {
    switch (this->Options.Criterion)
    {
      case VortexOptions::Q:
        return this->Store<false>(start, count, gradient,
          [](const Tensor& a) { return -SecondInvariant(WithoutTrace(a)); });
      case VortexOptions::Lambda2:
        return this->Store<false>(start, count, gradient,
          [](const Tensor& a) { return Eigensystem(SymmetricSquare(WithoutTrace(a))).Values().Y; });
      default:
        return this->Store<true>(
          start, count, gradient, [](const Tensor& a) { return -ImaginaryPart(a); });
    }
  }

  template <bool IsRate, typename Formula>
  void Store(const Index3& start, Index count, const GradientChunk& gradient, Formula depthOf) const
  {
    const Index first = this->Grid.Held().Offset(start);
    const auto [i, j, k] = start;
    Chunk real; // 0 for noise, else 1
    Vectorised(
      [&a = gradient.A, count, depthOf, flags = real.data(), keeps = this->IsNoise != nullptr,
        withShear = &this->Noise.WithShear[0][i], largest = &this->Noise.Largest[0][i],
        rowWithShear = this->Noise.WithShear[1][j] + this->Noise.WithShear[2][k],
        rowLargest = this->Noise.Largest[1][j] + this->Noise.Largest[2][k],
        depth = this->Arrays.Depth.template Tuple<Real>(first)]
      {
        const double cleared = keeps ? -1 : 0;
        WALLFLOW_INDEPENDENT
        for (Index n = 0, samples = count; n < samples; ++n)
        {
          const Tensor tensor{ a[0][n], a[1][n], a[2][n], a[3][n], a[4][n], a[5][n], a[6][n],
            a[7][n], a[8][n] };
          const Triple curl = Curl(tensor);
          const double value = depthOf(tensor);
          const double error = largest[n] + rowLargest;
          const double rounding = error * error +
            (withShear[n] + rowWithShear) *
              (std::abs(curl.X) + std::abs(curl.Y) + std::abs(curl.Z));
          const double flag = (IsRate ? value * value : std::abs(value)) <= rounding ? 0 : 1;
          flags[n] = flag;
          depth[n] = static_cast<Real>(flag == cleared ? 0 : value);
        }
      });
    const int next = (this->Stream + 1) % 3;
    const int last = (this->Stream + 2) % 3;
    Vectorised(
      [count, flags = real.data(), plus = gradient.A[3 * last + next].data(),
        minus = gradient.A[3 * next + last].data(),
        isNoise = this->IsNoise ? this->IsNoise + first : nullptr,
        vorticity = this->Arrays.StreamwiseVorticity.template Tuple<Real>(first)]
      {
        std::transform(plus, plus + count, minus, vorticity,
          [](double a, double b) { return static_cast<Real>(a - b); });
        std::transform(flags, flags + (isNoise ? count : 0), isNoise,
          [](double flag) { return 1 - static_cast<int>(flag); });
      });
  }

  static Tensor WithoutTrace(Tensor a)
  {
    const double shift = 1.0 / 3 * Trace(a);
    a.XX -= shift;
    a.YY -= shift;
    a.ZZ -= shift;
    return a;
  }

  const FlowGrid& Grid;
  Field Velocity;
  VortexOptions Options;
  VortexArrays Arrays;
  int Stream;
  unsigned char* IsNoise;
  GradientNoise Noise;
};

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

/// Divides the depth by its rms in each plane, and makes the noise 0.
template <typename Real>
void Normalize(const FlowGrid& grid, const Field& depth, const unsigned char* isNoise, int normal)
{
  Moments sums({ grid.Whole(), { normal == 0, normal == 1, normal == 2 } }, 1, { { 0, 0 } });
  sums.AddSnapshot(grid, { depth });
  Profile factors = sums.Central({ 0, 0 }) + sums.Means(0) * sums.Means(0);
  for (double& factor : factors)
  {
    factor = factor > 0 ? 1 / std::sqrt(factor) : 1;
  }
  const auto scale = [&](const Index3& start, Index count, auto factorAt)
  {
    Real* values = depth.Tuple<Real>(grid.Held().Offset(start));
    const unsigned char* flags = isNoise + grid.Held().Offset(start);
    WALLFLOW_INDEPENDENT
    for (Index n = 0; n < count; ++n)
    {
      const auto scaled = static_cast<Real>(values[n] * factorAt(n));
      values[n] = flags[n] != 0 && IsFinite(scaled) ? 0 : scaled;
    }
  };
  ForEachTile(grid.Held(),
    [&](const Box& tile)
    {
      Vectorised(
        [&]
        {
          ForEachRow(tile,
            [&](Index j, Index k)
            {
              const Index3 start{ tile.Begin[0], j, k };
              const double* own = &factors[start[normal]];
              normal == 0 ? scale(start, tile.Size(0), [own](Index n) { return own[n]; })
                          : scale(start, tile.Size(0), [one = *own](Index) { return one; });
            });
        });
    });
}

/// Positive floats are ordered as their bits are, so the leading bits make a histogram whose bins
/// are at most 3 % wide at any scale. The first takes all that does not swirl.
template <typename Real>
void ChooseDepth(const FlowGrid& grid, const Field& depth, VortexReport& report)
{
  constexpr int droppedBits = 18;
  constexpr std::int32_t infinityBin = 0x7f800000 >> droppedBits;
  Histogram histogram(infinityBin);
  histogram.AddSnapshot(grid, grid.Whole(),
    [&](const Index3& start, Index count, Histogram::Entries& entries)
    {
      Vectorised(
        [count, values = depth.Tuple<Real>(grid.Held().Offset(start)), bins = entries.Bins.data()]
        {
          Prefetch(values + 2 * count, count);
          WALLFLOW_INDEPENDENT
          for (Index n = 0, samples = count; n < samples; ++n)
          {
            const auto strength = static_cast<float>(-values[n]);
            std::int32_t bits = 0;
            std::memcpy(&bits, &strength, sizeof(bits));
            bins[n] = IsFinite(strength) ? std::max(bits, 0) >> droppedBits : Histogram::LeftOut;
          }
        });
    });
  const Profile volumes = histogram.Weights();
  const double swirling = std::accumulate(volumes.begin() + 1, volumes.end(), 0.0);
  report.FluidVolume = volumes[0] + swirling;
  report.AutomaticDepth = NotANumber;
  // A little less, so that rounding does not decide on a uniform grid.
  double missing = std::min(AutomaticShare * report.FluidVolume, swirling / 2) / TieBreak;
  for (std::int32_t bin = infinityBin - 1; bin > 0 && swirling > 0; --bin)
  {
    missing -= volumes[bin];
    if (missing <= 0)
    {
      const std::int32_t bits = bin << droppedBits;
      float lowerEdge = 0;
      std::memcpy(&lowerEdge, &bits, sizeof(bits));
      report.AutomaticDepth = lowerEdge;
      return;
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
  if (options.Criterion < VortexOptions::Q || options.Criterion > VortexOptions::SwirlingStrength)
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
    Fail("Normalization is Plane RMS, but the wall-normal axis is unknown. Set WallNormal in "
         "FlowSetup, before this filter.");
  }
  VortexReport report;
  report.Normalized = options.Normalization == VortexOptions::PlaneRms ||
    (options.Normalization == VortexOptions::Automatic && HasHomogeneousPlanes(grid, normal));
  const int described = grid.Boundaries.Streamwise;
  const int stream = described >= 0 && described != normal
    ? described
    : FlowFrame::MainDirection(grid, velocity, normal);

  const std::unique_ptr<unsigned char, void (*)(void*)> isNoise(
    static_cast<unsigned char*>(report.Normalized ? AllocateField(grid.Held().Count()) : nullptr),
    ReleaseField);
  Dispatch(velocity.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      report.NonFinite =
        CriterionPass<Real>(grid, velocity, options, arrays, stream, isNoise.get()).Run();
      if (report.NonFinite > 0)
      {
        SpreadNonFinite(grid, velocity, arrays.Depth);
      }
      if (report.Normalized)
      {
        Normalize<Real>(grid, arrays.Depth, isNoise.get(), normal);
      }
      ChooseDepth<Real>(grid, arrays.Depth, report);
    });
  return report;
}
}
