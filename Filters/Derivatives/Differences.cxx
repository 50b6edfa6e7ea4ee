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
      this->InnerWeights = stencil.Paired ? stencil.Weights : this->InnerWeights;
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
template <typename Real, int Width>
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
      sum[c] = MultiplyAdd<Width>(stencil.Weights[m], double{ value[c] } - base[c], sum[c]);
    }
  }
  return sum;
}

template <typename Real, Index Count, Index Reach>
void FiniteDifferences::CopyEnd(const Index3& row, int side, Real* target) const
{
  const Box& held = this->Held;
  const Index first = side == 0 ? held.Begin[0] - Reach : held.End[0] + Reach - Count;
  const Axis& along = this->Grid.Axes[0];
  const auto within = [&](Index n)
  { return along.Periodic() ? n : std::clamp<Index>(n, 0, along.Count() - 1); };
  const auto copy = [&](Index from, Index to)
  {
    for (Index n = from; n < to; ++n)
    {
      const Index index =
        within(std::clamp(first + n, held.Begin[0] - Reach, held.End[0] + Reach - 1));
      std::memcpy(target + 3 * n, this->Values.At<Real>(row, 0, index), 3 * sizeof(Real));
    }
  };
  if (held.Size(0) < Count - Reach)
  {
    return copy(0, Count);
  }
  const Index inner = side == 0 ? Reach : 0;
  std::memcpy(target + 3 * inner,
    this->Velocity.Tuple<Real>(held.Offset(first + inner, row[1], row[2])),
    3 * (Count - Reach) * sizeof(Real));
  side == 0 ? copy(0, Reach) : copy(Count - Reach, Count);
}

template <typename Real, int Order, int Along>
RowStencil<Real, Order, Along> FiniteDifferences::StencilOfRow(const Index3& start) const
{
  RowStencil<Real, Order, Along> row;
  const Stencil& stencil = this->Stencils[Along][start[Along] - this->Held.Begin[Along]];
  row.Paired = Along > 0 ? stencil.Paired : this->UniformStep[0] > 0;
#pragma GCC unroll 8
  for (int m = 0; m < Order; ++m)
  {
    if constexpr (Along > 0)
    {
      row.Rows[m] = this->Values.At<Real>(start, Along, start[Along] + stencil.Offsets[m]);
      row.Weights[m] = stencil.Weights[m];
    }
    else
    {
      row.Weights[m] = this->InnerWeights[m];
      row.WeightRows[m] = this->RowWeights[m].data() + 3 * (start[0] - this->Held.Begin[0]);
    }
  }
  return row;
}

template <typename Real, int Order, int Width>
void FiniteDifferences::IgnoringSolids(const Index3& start, Index count, const Axes& axes,
  GradientChunk& gradient, const DirectQ* direct) const
{
  constexpr Index half = Order / 2;
  const Box& held = this->Held;
  const auto oneByOne = [&](int axis, Index from, Index to)
  {
    for (Index n = from; axes[axis] && n < to; ++n)
    {
      const Index3 at{ start[0] + n, start[1], start[2] };
      const Stencil& stencil = this->Stencils[axis][at[axis] - held.Begin[axis]];
      Store(this->Apply<Real, Width>(stencil, Order, at, axis), n, gradient.Along(axis));
    }
  };
  if (count < Width)
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      oneByOne(axis, 0, count);
    }
    return;
  }

  const Index offset = held.Offset(start);
  const Real* centre = this->Velocity.Tuple<Real>(offset);
  const auto x = this->StencilOfRow<Real, Order, 0>(start);
  const auto y = this->StencilOfRow<Real, Order, 1>(start);
  const auto z = this->StencilOfRow<Real, Order, 2>(start);

  // Vectors that reach over an end of the held row read from a copy that has the halo.
  const Index before = start[0] - held.Begin[0];
  const Index innerBegin = std::max<Index>(half - before, 0);
  const Index innerEnd = held.Size(0) - before - half - Width;
  constexpr Index edge = Width + 3 * half;
  std::array<std::array<Real, 3 * edge>, 2> ends;
  const std::array<Index, 2> endStarts{ -before - half, held.Size(0) - before + half - edge };
  for (int side = 0; side < 2 && axes[0]; ++side)
  {
    if (side == 0 ? innerBegin > 0 : innerEnd < count - Width)
    {
      this->CopyEnd<Real, edge, half>(start, side, ends[side].data());
    }
  }
  const auto rowAt = [&](Index n) -> const Real*
  {
    const int side = n < innerBegin ? 0 : 1;
    return side == 0 || n > innerEnd ? ends[side].data() + 3 * (n - endStarts[side])
                                     : centre + 3 * n;
  };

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
  const auto differentiate = [&](Index n, const Axes& wanted, auto& a, Index to)
  {
    const auto along = [&a](int axis) {
      return Targets{ a[axis].data(), a[3 + axis].data(), a[6 + axis].data() };
    };
    prefetch(n);
    if (wanted[2])
    {
      z.template Sum<Width>(centre + 3 * n, n).StoreComponents(along(2), to);
    }
    if (wanted[1])
    {
      y.template Sum<Width>(centre + 3 * n, n).StoreComponents(along(1), to);
    }
    if (wanted[0])
    {
      x.template Sum<Width>(rowAt(n), n).StoreComponents(along(0), to);
    }
  };

  // The samples before `begin` and from `end` on have one-sided stencils along x, and are put right
  // one by one. The whole vectors between them can go straight to Q; all others go through the
  // chunk.
  const Axis& row = this->Grid.Axes[0];
  const Index begin = row.Periodic() ? 0 : std::clamp<Index>(half - start[0], 0, count);
  const Index end =
    row.Periodic() ? count : std::clamp<Index>(row.Count() - half - start[0], begin, count);
  const Index directBegin = direct ? (begin + Width - 1) / Width * Width : 0;
  const Index directEnd = direct ? end / Width * Width : 0;
  const auto nextOther = [=](Index n) { return n == directBegin ? std::max(n, directEnd) : n; };
  for (Index from = nextOther(0); from < count; from = nextOther(from + Width))
  {
    const Index n = std::min(from, count - Width);
    differentiate(n, axes, gradient.A, n);
  }
  oneByOne(0, 0, begin);
  oneByOne(0, end, count);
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
      alignas(64) std::array<std::array<double, Width>, 9> a;
      differentiate(n, { true, true, true }, a, 0);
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
    [&, jacobian = *direct->Curved](const auto& a, Index from, Index n)
    {
      alignas(64) std::array<std::array<double, Width>, 9> inSpace;
      ApplyJacobian<Width>(a, from, jacobian.Axes, jacobian.Inverse, n, inSpace);
      StoreQ<Width>(inSpace, 0, share, q + n);
    });
}

template <typename Real, int Width>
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
      Store(
        this->Apply<Real, Width>(this->StencilNearSolids(at, axis), order, at, axis), n, targets);
    }
  }
}

bool FiniteDifferences::ComputeQ(const Index3& start, Index count, double traceShare,
  const Field& target, const RowJacobian* curved) const
{
  if (this->Grid.Mask || count < WidestVector / 2)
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
          },
          count);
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
          VectorisedByWidth(
            [&](auto width)
            {
              this->CorrectNearSolids<Real, decltype(width)::value>(
                axis, start, count, gradient.Along(axis));
            });
        }
      }
    });
}
}
