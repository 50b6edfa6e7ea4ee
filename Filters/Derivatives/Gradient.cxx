#include "Filters/Derivatives/Gradient.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Progress.h"
#include "Common/Core/Tiles.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Derivatives/Curvature.h"
#include "Filters/Derivatives/SpectralDerivative.h"

namespace wallflow
{
namespace
{
/// The series that a method takes along an axis, or null.
const char* BasisOf(const FlowGrid& grid, int axis, const DerivativeMethod& method)
{
  if (method.Scheme != DerivativeMethod::FiniteDifferences &&
    method.Scheme != DerivativeMethod::Spectral)
  {
    Fail("Scheme must be Finite Differences (0) or Spectral (1); it is ", method.Scheme, ".");
  }
  const bool isAngle = axis == grid.AzimuthalAxis && grid.Axes[axis].Periodic();
  return isAngle || method.Scheme == DerivativeMethod::Spectral
    ? SpectralDerivative::BasisOf(grid.Axes[axis])
    : nullptr;
}

/// Copies a chunk of slopes, and returns whether any is missing.
template <typename Real>
bool CopySlopes(
  const Slopes& slopes, const Index3& start, Index count, const std::array<double*, 3>& targets)
{
  const Index first = slopes.Layout.Offset(start);
  bool missing = false;
  Vectorised(
    [&]
    {
      const Real* __restrict u = slopes.Component(0).Tuple<Real>(first);
      const Real* __restrict v = slopes.Component(1).Tuple<Real>(first);
      const Real* __restrict w = slopes.Component(2).Tuple<Real>(first);
      const std::array<double*, 3> to = targets;
      std::int64_t any = 0;
      WALLFLOW_INDEPENDENT
      for (Index n = 0, samples = count; n < samples; ++n)
      {
        const double value = u[n];
        any |= IsFinite(value) ? 0 : 1;
        to[0][n] = value;
        to[1][n] = v[n];
        to[2][n] = w[n];
      }
      missing = any != 0;
    });
  return missing;
}
}

/**
 * Goes through the grid in slabs across y or z. A series across the slabs is worked out ahead for
 * the whole piece. The others are worked out for one slab at a time by the thread that visits it,
 * or, where ranks share their lines, for one round of slabs at a time.
 */
class GradientOperator::TileWalk
{
public:
  TileWalk(const FlowGrid& grid, const Field& velocity, const DerivativeMethod& method,
    const Field& output)
    : Grid(grid)
    , Type(velocity.Type)
    , Cuts(grid.Whole(), SlabAxis(grid, method))
  {
    this->Shared.PrepareStencils(grid, velocity, method);
    for (int axis = 0; axis < 3; ++axis)
    {
      if (BasisOf(grid, axis, method))
      {
        this->Inner[axis].emplace(grid, velocity, axis);
      }
    }
    if (auto& across = this->Inner[this->Cuts.Axis()])
    {
      this->Shared.Series[this->Cuts.Axis()] =
        std::make_shared<Slopes>(across->ComputeAll(output.Data));
      across.reset();
    }
  }

  void Run(const Visitor& visit) const
  {
    if (!this->Inner[0] && !this->Inner[1] && !this->Inner[2])
    {
      return ForEachTile(this->Grid.Held(), [&](const Box& tile) { visit(tile, this->Shared); });
    }
    const bool split = std::any_of(this->Inner.begin(), this->Inner.end(),
      [](const auto& derivative) { return derivative && derivative->Split(); });
    const Index rounds = split ? this->Cuts.Rounds() : 1;
    for (Index round = 0; round < rounds; ++round)
    {
      const ProgressScope progress(round, rounds);
      const std::vector<Box> slabs = this->Cuts.Within(this->Grid.Held(), round, rounds);
      const std::vector<GradientOperator> operators = this->Exchange(slabs, round);
      ParallelFor(Length(slabs), 4 * this->Grid.Held().Count() / rounds,
        [&](Index begin, Index end) { this->Visit(slabs, operators, begin, end, visit); });
    }
  }

private:
  /// An axis without a series needs no whole field; a longer one has smaller slabs.
  static int SlabAxis(const FlowGrid& grid, const DerivativeMethod& method)
  {
    const auto merit = [&](int axis)
    {
      const Index count = grid.Axes[axis].Count();
      return std::pair(count >= 16 && !BasisOf(grid, axis, method), count);
    };
    return merit(2) >= merit(1) ? 2 : 1;
  }

  /// An operator for each slab of a round, with the series whose lines ranks share. Collective.
  std::vector<GradientOperator> Exchange(const std::vector<Box>& slabs, Index round) const
  {
    std::vector<GradientOperator> operators(slabs.size(), this->Shared);
    for (int axis = 0; axis < 3; ++axis)
    {
      if (!this->Inner[axis] || !this->Inner[axis]->Split())
      {
        continue;
      }
      for (std::size_t n = 0; n < slabs.size(); ++n)
      {
        operators[n].Series[axis] = std::make_shared<Slopes>(this->Type, slabs[n].Count());
        operators[n].Series[axis]->Layout = slabs[n];
      }
      this->Inner[axis]->ComputeRound(this->Cuts, round,
        [&](const Box& part) -> const Slopes&
        {
          const auto slab = std::find_if(
            slabs.begin(), slabs.end(), [&](const Box& box) { return box.Contains(part); });
          return *operators[slab - slabs.begin()].Series[axis];
        });
    }
    return operators;
  }

  /// Visits some slabs. Lines along x go a strip at a time, to be used while they are in the cache.
  void Visit(const std::vector<Box>& slabs, const std::vector<GradientOperator>& operators,
    Index begin, Index end, const Visitor& visit) const
  {
    const int along = ThirdAxis(0, this->Cuts.Axis());
    const Box largest = this->Grid.Held().With(this->Cuts.Axis(), 0, this->Cuts.Thickness());
    constexpr Index strip = 8;
    std::array<std::optional<LineBundle>, 3> bundles;
    std::array<std::shared_ptr<Slopes>, 3> local;
    for (const int axis : { 0, along })
    {
      if (this->Inner[axis] && !this->Inner[axis]->Split())
      {
        bundles[axis] = this->Inner[axis]->NewBundle();
        local[axis] = std::make_shared<Slopes>(
          this->Type, (axis == 0 ? largest.With(along, 0, strip) : largest).Count());
      }
    }
    for (Index n = begin; n < end; ++n)
    {
      const Box& slab = slabs[n];
      GradientOperator derivative = operators[n];
      const auto prepare = [&](int axis, const Box& lines)
      {
        if (local[axis])
        {
          derivative.Series[axis] = local[axis];
          local[axis]->Layout = lines;
          this->Inner[axis]->Compute(lines, *bundles[axis], *local[axis]);
        }
      };
      prepare(along, slab);
      for (Index first = slab.Begin[along]; first < slab.End[along]; first += strip)
      {
        const Box tile = slab.Intersect(slab.With(along, first, first + strip));
        prepare(0, tile);
        visit(tile, derivative);
      }
    }
  }

  const FlowGrid& Grid;
  Precision Type;
  Slabs Cuts;
  GradientOperator Shared;
  std::array<std::optional<SpectralDerivative>, 3> Inner; ///< the series within the slabs
};

void GradientOperator::PrepareStencils(
  const FlowGrid& grid, const Field& velocity, const DerivativeMethod& method)
{
  this->Differences = std::make_shared<FiniteDifferences>(grid, velocity, method.Order);
  if (grid.IsCurved())
  {
    this->Curved = std::make_shared<Curvature>(grid, velocity, method, *this->Differences);
  }
}

GradientOperator::GradientOperator(
  const FlowGrid& grid, const Field& velocity, const DerivativeMethod& method)
{
  this->PrepareStencils(grid, velocity, method);
  for (int axis = 0; axis < 3; ++axis)
  {
    if (BasisOf(grid, axis, method))
    {
      this->Series[axis] =
        std::make_shared<Slopes>(SpectralDerivative(grid, velocity, axis).ComputeAll());
    }
  }
}

void GradientOperator::VisitTiles(const FlowGrid& grid, const Field& velocity,
  const DerivativeMethod& method, const Visitor& visit, const Field& output)
{
  TileWalk(grid, velocity, method, output).Run(visit);
}

void GradientOperator::TakeSeries(
  int axis, const Index3& start, Index count, GradientChunk& gradient) const
{
  const std::array<double*, 3> targets = gradient.Along(axis);
  const Slopes& slopes = *this->Series[axis];
  if (slopes.Component(0).Type == Precision::Single
      ? CopySlopes<float>(slopes, start, count, targets)
      : CopySlopes<double>(slopes, start, count, targets))
  {
    GradientChunk stencils;
    this->Differences->Compute(start, count, { axis == 0, axis == 1, axis == 2 }, stencils);
    for (int c = 0; c < 3; ++c)
    {
      std::transform(targets[c], targets[c] + count, stencils.Along(axis)[c], targets[c],
        [](double series, double stencil) { return IsFinite(series) ? series : stencil; });
    }
  }
}

void GradientOperator::Compute(const Index3& start, Index count, GradientChunk& gradient) const
{
  const FiniteDifferences::Axes plain{ !this->Series[0], !this->Series[1], !this->Series[2] };
  if (plain[0] || plain[1] || plain[2])
  {
    this->Differences->Compute(start, count, plain, gradient);
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    if (!plain[axis])
    {
      this->TakeSeries(axis, start, count, gradient);
    }
  }
  if (this->Curved)
  {
    this->Curved->Apply(start, count, gradient);
  }
}

bool GradientOperator::ComputeQ(
  const Index3& start, Index count, double traceShare, const Field& target) const
{
  const std::optional<RowJacobian> row = this->Curved ? this->Curved->OfRow(start) : std::nullopt;
  return !this->Series[0] && !this->Series[1] && !this->Series[2] && (row || !this->Curved) &&
    this->Differences->ComputeQ(start, count, traceShare, target, row ? &*row : nullptr);
}

void ReportDerivatives(
  const FlowGrid& grid, const DerivativeMethod& method, Messages& summary, Messages& warnings)
{
  const std::string stencil = Concat("order ", method.Order);
  std::vector<std::string> axes;
  bool anySeries = false;
  for (int axis = 0; axis < 3; ++axis)
  {
    const char* basis = BasisOf(grid, axis, method);
    anySeries = anySeries || basis;
    if (grid.Axes[axis].Count() > 1)
    {
      axes.push_back(Concat(AxisName(axis), " ", basis ? basis : stencil));
    }
    if (grid.Axes[axis].Sliced)
    {
      warnings.Add("The input is one plane of a three-dimensional flow. Derivatives along ",
        AxisName(axis), " are taken as 0.");
    }
  }
  summary.Add("Derivatives: ",
    anySeries || method.Scheme == DerivativeMethod::Spectral ? Join(axes, ", ") : stencil,
    anySeries && grid.HasMask ? "; " + stencil + " on lines that meet a solid" : "");
  if (anySeries)
  {
    summary.Add("Transforms: ", Fourier::Library());
  }
}
}
