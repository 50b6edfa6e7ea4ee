#include "Filters/Derivatives/Differences.h"

#include "Filters/Derivatives/RowStencil.h"

namespace wallflow
{
namespace
{
/// Rounding bound: the steps of a uniform axis differ by this share of its coordinates.
constexpr double UniformRounding = 1e-15;

using Targets = std::array<double*, 3>;

Halo::Reach ReachOf(const FlowGrid& grid, int order)
{
  if (order < 2 || order > HighestOrder || order % 2 != 0)
  {
    Fail("Order must be 2, 4, 6 or 8; it is ", order, ".");
  }
  Halo::Reach reach = Halo::Uniform(grid.HasMask ? order : order / 2);
  reach.AtEnds.fill(order);
  return reach;
}

/// The step of an axis that is uniform to rounding, also across its periodic end; else 0.
double UniformStepOf(const Axis& axis)
{
  const Index steps = axis.Periodic() ? axis.Distinct() : axis.Count() - 1;
  const double step =
    steps > 0 ? (axis.Position(steps) - axis.Position(0)) / static_cast<double>(steps) : 0;
  const double rounding =
    UniformRounding * std::max(std::abs(axis.Centres.front()), std::abs(axis.Centres.back()));
  for (Index i = 0; i < steps; ++i)
  {
    if (std::abs(axis.Position(i + 1) - axis.Position(i) - step) > 4 * rounding)
    {
      return 0;
    }
  }
  return step;
}

void Store(const Vector3& derivative, Index n, const Targets& targets)
{
  for (int c = 0; c < 3; ++c)
  {
    targets[c][n] = derivative[c];
  }
}
}

FiniteDifferences::FiniteDifferences(const FlowGrid& grid, const Field& velocity, int order)
  : Grid(grid)
  , Held(grid.Held())
  , Velocity(velocity)
  , StencilOrder(order)
  , Values(grid, velocity.Data, velocity.TupleBytes(), ReachOf(grid, order))
  , Fluid(grid, ReachOf(grid, order))
{
  const Box& held = grid.Held();
  for (int axis = 0; axis < 3; ++axis)
  {
    this->UniformStep[axis] = UniformStepOf(grid.Axes[axis]);
    for (Index index = held.Begin[axis]; index < held.End[axis]; ++index)
    {
      // Away from its ends, a uniform axis has one stencil.
      const bool same = index > held.Begin[axis] && this->Stencils[axis].back().Paired &&
        index + order / 2 < grid.Axes[axis].Count();
      this->Stencils[axis].push_back(
        same ? this->Stencils[axis].back() : this->MakeStencil(axis, index, order, order));
      for (int runs = 0; grid.HasMask && runs < (order + 1) * (order + 1); ++runs)
      {
        this->Shortened[axis].push_back(
          this->MakeStencil(axis, index, runs / (order + 1), runs % (order + 1)));
      }
    }
  }
  for (int m = 0; m < order; ++m)
  {
    for (const Stencil& stencil : this->Stencils[0])
    {
      this->RowWeights[m].insert(this->RowWeights[m].end(), 3, stencil.Weights[m]);
    }
  }
}

FiniteDifferences::Stencil FiniteDifferences::MakeStencil(
  int axis, Index index, int fluidBelow, int fluidAbove) const
{
  const Axis& along = this->Grid.Axes[axis];
  const int order = this->StencilOrder;
  if (!along.Periodic())
  {
    fluidBelow = static_cast<int>(std::min<Index>(fluidBelow, index));
    fluidAbove = static_cast<int>(std::min<Index>(fluidAbove, along.Count() - 1 - index));
  }
  const int below = std::min(fluidBelow, std::max(order / 2, order - fluidAbove));
  const int count = below + 1 + std::min(fluidAbove, order - below);
  const double step = this->UniformStep[axis];
  StencilWeights nodes{};
  for (int node = 0; node < count; ++node)
  {
    nodes[node] = step > 0 ? (node - below) * step
                           : along.Position(index - below + node) - along.Position(index);
  }
  const StencilWeights weights = PolynomialWeights(nodes.data(), count, 0, 1);
  Stencil stencil;
  stencil.Paired = step > 0 && count == order + 1 && below == order / 2;
  for (int m = 0; m + 1 < count; ++m)
  {
    const int node = m < below ? m : m + 1;
    stencil.Offsets[m] = node - below;
    stencil.Weights[m] = weights[node];
  }
  return stencil;
}

const FiniteDifferences::Stencil& FiniteDifferences::StencilNearSolids(
  const Index3& at, int axis) const
{
  const int order = this->StencilOrder;
  const Index held = at[axis] - this->Held.Begin[axis];
  return this
    ->Shortened[axis][(held * (order + 1) + this->Fluid.Run(at, axis, -1, order)) * (order + 1) +
      this->Fluid.Run(at, axis, 1, order)];
}

// It adds in the same order as the row loops, so that a result does not depend on where pieces end.
template <typename Real>
Vector3 FiniteDifferences::Apply(
  const Stencil& stencil, int order, const Index3& at, int axis) const
{
  const Real* centre = this->Velocity.Tuple<Real>(this->Held.Offset(at));

  Vector3 sum{};
  const auto neighbour = [&](int m)
  { return this->Values.At<Real>(at, axis, at[axis] + stencil.Offsets[m]); };
  for (int m = 0; m < (stencil.Paired ? order / 2 : order); ++m)
  {
    const Real* value = neighbour(m);
    const Real* base = stencil.Paired ? neighbour(order - 1 - m) : centre;
    for (int c = 0; c < 3; ++c)
    {
      sum[c] += stencil.Weights[m] * (double{ value[c] } - base[c]);
    }
  }
  return sum;
}

template <typename Real, int Order, int Width>
void FiniteDifferences::IgnoringSolids(const Index3& start, Index count, const Axes& axes,
  GradientChunk& gradient, const DirectQ* direct) const
{
  constexpr Index half = Order / 2;
  const Box& held = this->Held;
  const Index offset = held.Offset(start);
  const Index first = start[0] - held.Begin[0];
  const Real* centre = this->Velocity.Tuple<Real>(offset);

  // Along x, vectors run over the ends of the held row, if the array has room for that. The
  // samples before `begin` and from `end` on are then put right one by one.
  const Index begin = std::clamp<Index>(half - first, 0, count);
  Index end = std::clamp<Index>(held.Size(0) - half - first, begin, count);
  end = count < Width || offset < half || offset + count + half > held.Count() ? begin : end;

  const auto stencilAlong = [&](auto axis)
  {
    RowStencil<Real, Order, decltype(axis)::value> row;
    row.Wanted = axes[axis] && (axis > 0 || begin < end);
    const Stencil& stencil =
      this->Stencils[axis][start[axis] - held.Begin[axis] + (axis == 0 && row.Wanted ? begin : 0)];
    row.Paired = stencil.Paired;
#pragma GCC unroll 8
    for (int m = 0; m < Order; ++m)
    {
      row.Rows[m] =
        axis > 0 ? this->Values.At<Real>(start, axis, start[axis] + stencil.Offsets[m]) : nullptr;
      row.Weights[m] = stencil.Weights[m];
      row.WeightRows[m] = this->RowWeights[m].data() + 3 * first;
    }
    return row;
  };
  const auto x = stencilAlong(std::integral_constant<int, 0>());
  const auto y = stencilAlong(std::integral_constant<int, 1>());
  const auto z = stencilAlong(std::integral_constant<int, 2>());

  // Only the row that leads in z is new to the cache. With all axes in one loop, which also fetches
  // that row's successor, memory and arithmetic overlap.
  const int lead = this->Stencils[2][start[2] - held.Begin[2]].Offsets[Order - 1];
  const Index next = held.Offset(start[0], start[1] + 1, start[2] + lead);
  const Real* ahead =
    next >= 0 && next + count <= held.Count() ? this->Velocity.Tuple<Real>(next) : centre;
  const auto prefetch = [ahead](Index n)
  {
#pragma GCC unroll 3
    for (std::size_t value = 0; value < std::size_t{ 3 } * Width; value += 64 / sizeof(Real))
    {
      __builtin_prefetch(ahead + 3 * n + value, 0, 2);
    }
  };

  // The whole vectors between the ends can go straight to Q. All others go through the chunk.
  const Index directBegin = direct ? (begin + Width - 1) / Width * Width : 0;
  const Index directEnd = direct ? end / Width * Width : 0;
  const auto nextOther = [=](Index n) { return n == directBegin ? std::max(n, directEnd) : n; };
  for (Index from = nextOther(0); from < count && count >= Width; from = nextOther(from + Width))
  {
    const Index n = std::min(from, count - Width);
    prefetch(n);
    z.template Store<Width>(centre, n, gradient);
    y.template Store<Width>(centre, n, gradient);
    x.template Store<Width>(centre, n, gradient);
  }

  const auto oneByOne = [&](int axis, Index from, Index to)
  {
    for (Index n = from; axes[axis] && n < to; ++n)
    {
      const Index3 at{ start[0] + n, start[1], start[2] };
      Store(this->Apply<Real>(this->Stencils[axis][at[axis] - held.Begin[axis]], Order, at, axis),
        n, gradient.Along(axis));
    }
  };
  oneByOne(0, 0, begin);
  oneByOne(0, end, count);
  for (int axis = 1; axis < 3 && count < Width; ++axis)
  {
    oneByOne(axis, 0, count);
  }
  if (!direct)
  {
    return;
  }

  const double share = direct->TraceShare;
  Real* q = direct->Target.Tuple<Real>(offset);
  const auto finish = [&](const auto& storeQ)
  {
    for (Index n = directBegin; n < directEnd; n += Width)
    {
      prefetch(n);
      alignas(64) std::array<std::array<double, Width>, 9> a;
      const auto along = [&a](int axis) {
        return Targets{ a[axis].data(), a[3 + axis].data(), a[6 + axis].data() };
      };
      z.template Sum<Width>(centre, n).StoreComponents(along(2), 0);
      y.template Sum<Width>(centre, n).StoreComponents(along(1), 0);
      x.template Sum<Width>(centre, n).StoreComponents(along(0), 0);
      storeQ(a, 0, n);
    }
    for (Index from = nextOther(0); from < count; from = nextOther(from + Width))
    {
      const Index n = std::min(from, count - Width);
      storeQ(gradient.A, n, n);
    }
  };
  if (!direct->Curved)
  {
    return finish(
      [&](const auto& a, Index from, Index n) { StoreQ<Width>(a, from, share, q + n); });
  }
  finish(
    [&, row = *direct->Curved](const auto& a, Index from, Index n)
    {
      alignas(64) std::array<std::array<double, Width>, 9> inSpace;
      ApplyJacobian<Width>(a, from, row.Axes, row.Inverse, n, inSpace);
      StoreQ<Width>(inSpace, 0, share, q + n);
    });
}

template <typename Real>
void FiniteDifferences::CorrectNearSolids(
  int axis, const Index3& start, Index count, const Targets& targets) const
{
  const Box& held = this->Held;
  const Index first = start[0] - held.Begin[0];
  const unsigned char* fluid = this->Grid.Mask + held.Offset(start);
  const int order = this->StencilOrder;
  // Which samples have fluid under the whole of their usual stencil. Near the ends of the held
  // row that is left to the slow path.
  std::array<unsigned char, ChunkLength> clear{};
  const Index begin = axis > 0 ? 0 : std::clamp<Index>(order / 2 - first, 0, count);
  const Index end =
    axis > 0 ? count : std::clamp<Index>(held.Size(0) - order / 2 - first, begin, count);
  std::fill(clear.begin() + begin, clear.begin() + end, 1);
  for (int m = 0; m < order && begin < end; ++m)
  {
    const int offset = this->Stencils[axis][start[axis] - held.Begin[axis] + begin].Offsets[m];
    const unsigned char* mask =
      axis > 0 ? this->Fluid.Row(start, axis, start[axis] + offset) : fluid + begin + offset;
#pragma omp simd
    for (Index n = begin; n < end; ++n)
    {
      clear[n] &= mask[n - begin] != 0 ? 1 : 0;
    }
  }
  for (Index n = 0; n < count; ++n)
  {
    if (!fluid[n])
    {
      Store({}, n, targets);
    }
    else if (!clear[n])
    {
      const Index3 at{ start[0] + n, start[1], start[2] };
      Store(this->Apply<Real>(this->StencilNearSolids(at, axis), order, at, axis), n, targets);
    }
  }
}

bool FiniteDifferences::ComputeQ(const Index3& start, Index count, double traceShare,
  const Field& target, const RowJacobian* curved) const
{
  if (this->Grid.Mask || count < WidestVector)
  {
    return false;
  }
  GradientChunk ends;
  const DirectQ direct{ traceShare, target, curved };
  this->Run(start, count, { true, true, true }, ends, &direct);
  return true;
}

void FiniteDifferences::Run(const Index3& start, Index count, const Axes& axes,
  GradientChunk& gradient, const DirectQ* direct) const
{
  Dispatch(this->Velocity.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      const auto run = [&](auto order)
      {
        VectorisedByWidth(
          [&](auto width)
          {
            this->IgnoringSolids<Real, decltype(order)::value, decltype(width)::value>(
              start, count, axes, gradient, direct);
          });
      };
      switch (this->StencilOrder)
      {
        case 2:
          run(std::integral_constant<int, 2>());
          break;
        case 4:
          run(std::integral_constant<int, 4>());
          break;
        case 6:
          run(std::integral_constant<int, 6>());
          break;
        default:
          run(std::integral_constant<int, 8>());
      }
      for (int axis = 0; axis < 3 && this->Grid.Mask; ++axis)
      {
        if (axes[axis])
        {
          this->CorrectNearSolids<Real>(axis, start, count, gradient.Along(axis));
        }
      }
    });
}
}
