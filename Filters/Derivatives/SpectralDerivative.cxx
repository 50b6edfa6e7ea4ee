#include "Filters/Derivatives/SpectralDerivative.h"

#include "Common/Core/Lanes.h"
#include "Common/Core/ParallelFor.h"
#include "Common/Core/Progress.h"

namespace wallflow
{
namespace
{
constexpr Index Bundled = LineBundle::Size;
/// What a transform costs a sample beside a stencil, which tells ParallelFor when threads pay.
constexpr Index Effort = 4;

/// Stores the lanes of one component as `count` lines of an array.
template <typename Real>
void Scatter(
  const double* values, Index samples, int count, Real* first, Index step, Index laneStep)
{
  VectorisedByWidth(
    [=](auto constant)
    {
      constexpr int width = decltype(constant)::value;
      Index n = 0;
      for (; count == Bundled && laneStep == 1 && n < samples; ++n)
      {
        for (Index lane = 0; lane < Bundled; lane += width)
        {
          Lanes<width> lanes;
          Load(values + n * Bundled + lane, lanes);
          Store(lanes, first + n * step + lane);
        }
      }
      for (; count == Bundled && step == 1 && n + width <= samples; n += width)
      {
        for (Index lane = 0; lane < Bundled; lane += width)
        {
          std::array<Lanes<width>, width> square;
#pragma GCC unroll 8
          for (int m = 0; m < width; ++m)
          {
            Load(values + (n + m) * Bundled + lane, square[m]);
          }
          Transpose(square);
#pragma GCC unroll 8
          for (int m = 0; m < width; ++m)
          {
            Store(square[m], first + n + (lane + m) * laneStep);
          }
        }
      }
      for (; n < samples; ++n)
      {
        for (Index lane = 0; lane < count; ++lane)
        {
          first[n * step + lane * laneStep] = static_cast<Real>(values[n * Bundled + lane]);
        }
      }
    });
}
}

Slopes::Slopes(Precision type, Index samples, void* borrowed)
  : Type(type)
  // The arrays start on cache lines, and not a whole number of pages apart.
  , Stride((samples * static_cast<Index>(SizeOf(type)) / 64 + 5) * 64)
  , Memory(NewScratch<char>((borrowed ? 2 : 3) * this->Stride))
  , Last(borrowed ? borrowed : this->Memory.get() + 2 * this->Stride)
{
}

Field Slopes::Component(int component) const
{
  return { component < 2 ? this->Memory.get() + component * this->Stride : this->Last, this->Type,
    1 };
}

const char* SpectralDerivative::BasisOf(const Axis& axis)
{
  return IsFourierAxis(axis) ? "Fourier" : (ChebyshevPoints::Of(axis) ? "Chebyshev" : nullptr);
}

SpectralDerivative::SpectralDerivative(const FlowGrid& grid, const Field& velocity, int direction)
  : Grid(grid)
  , Velocity(velocity)
  , Direction(direction)
  , IsSplit(LinesAreSplit(grid, direction))
  , Chebyshev(ChebyshevPoints::Of(grid.Axes[direction]))
  , Samples(grid.Axes[direction].Distinct())
  , Period(this->Chebyshev ? 2 * (this->Samples - this->Chebyshev->Lobatto) : this->Samples)
  , Transform(this->Period, Bundled / 2)
{
  const double fundamental = this->Chebyshev ? 1 : 2 * Pi / grid.Axes[direction].Period;
  for (Index n = 0; n < this->Period; ++n)
  {
    const Index mode = 2 * n < this->Period ? n : (2 * n == this->Period ? 0 : n - this->Period);
    this->Factors.push_back(
      fundamental * static_cast<double>(mode) / static_cast<double>(this->Period));
  }
  if (!this->Chebyshev)
  {
    return;
  }
  const ChebyshevPoints& points = *this->Chebyshev;
  for (Index n = 0; n < this->Samples; ++n)
  {
    const double angle = points.Angle(std::min(n, this->Samples - 1 - n));
    this->Metric.push_back(angle > 0 ? 1 / (points.Radius * std::sin(angle)) : 0);
  }
  if (points.Lobatto)
  {
    this->EndWeights = { points.SlopeWeights(points.Position(0)),
      points.SlopeWeights(points.Position(this->Samples - 1)) };
  }
}

LineBundle SpectralDerivative::NewBundle() const
{
  return { this->Direction, this->Samples, this->Period };
}

void SpectralDerivative::Differentiate(double* values, double* modes) const
{
  this->Transform.Forward(values, modes);
  VectorisedByWidth(
    [modes, factors = this->Factors.data(), count = this->Period](auto width)
    {
      using Vector = Lanes<decltype(width)::value>;
      const std::array<double, Bundled> signs{ -1, 1, -1, 1, -1, 1, -1, 1 };
      Vector timesI;
      Load(signs.data(), timesI);
      for (Index n = 0; n < count; ++n)
      {
        Vector factor;
        Broadcast(factors[n], factor);
        for (Index lane = 0; lane < Bundled; lane += width)
        {
          Vector mode;
          Load(modes + n * Bundled + lane, mode);
          SwapPairs(mode);
          Store(mode * (factor * timesI), modes + n * Bundled + lane);
        }
      }
    });
  this->Transform.Backward(modes, values);
}

void SpectralDerivative::DifferentiatePolynomials(double* values, double* modes) const
{
  const Index samples = this->Samples;
  const Index lobatto = this->Chebyshev->Lobatto ? 1 : 0;
  std::array<std::array<double, Bundled>, 2> ends{};
  Vectorised(
    [&]
    {
      for (Index n = samples; n < this->Period; ++n)
      {
        std::memcpy(values + n * Bundled, values + (this->Period - 1 + lobatto - n) * Bundled,
          Bundled * sizeof(double));
      }
      for (int side = 0; side < 2 * lobatto; ++side)
      {
        const double* end = values + side * (samples - 1) * Bundled;
        std::array<double, Bundled> sums{};
        for (Index n = 0; n < samples; ++n)
        {
          const double weight = this->EndWeights[side][n];
#pragma omp simd
          for (Index lane = 0; lane < Bundled; ++lane)
          {
            sums[lane] += weight * (values[n * Bundled + lane] - end[lane]);
          }
        }
        ends[side] = sums;
      }
    });
  this->Differentiate(values, modes);
  Vectorised(
    [&]
    {
      for (Index n = 0; n < samples; ++n)
      {
        const double metric = this->Metric[n];
#pragma omp simd
        for (Index lane = 0; lane < Bundled; ++lane)
        {
          values[n * Bundled + lane] *= metric;
        }
      }
    });
  for (int side = 0; side < 2 * lobatto; ++side)
  {
    std::copy(ends[side].begin(), ends[side].end(), values + side * (samples - 1) * Bundled);
  }
}

int SpectralDerivative::LaneAxis(const Box& lines) const
{
  const int first = this->Direction == 0 ? 1 : 0;
  return lines.Size(first) > 1 ? first : ThirdAxis(first, this->Direction);
}

void SpectralDerivative::Compute(
  const LineBlock& block, LineBundle& bundle, const Slopes& target) const
{
  const Box& lines = block.Lines;
  const int laneAxis = this->LaneAxis(lines);
  const int other = ThirdAxis(laneAxis, this->Direction);
  const Index length = lines.Size(this->Direction);
  Index3 at = lines.Begin;
  for (; at[other] < lines.End[other]; ++at[other])
  {
    for (at[laneAxis] = lines.Begin[laneAxis]; at[laneAxis] < lines.End[laneAxis];
         at[laneAxis] += Bundled)
    {
      const int count =
        static_cast<int>(std::min<Index>(Bundled, lines.End[laneAxis] - at[laneAxis]));
      bundle.Gather(block, at, laneAxis, count);
      for (int c = 0; c < 3; ++c)
      {
        this->Chebyshev ? this->DifferentiatePolynomials(bundle.Values(c), bundle.Spare())
                        : this->Differentiate(bundle.Values(c), bundle.Spare());
      }
      for (int lane = 0; lane < count; ++lane)
      {
        if (!bundle.LineOf(lane).Usable)
        {
          bundle.Fill(lane, NotANumber);
        }
      }
      for (int c = 0; c < 3; ++c)
      {
        double* values = bundle.Values(c);
        std::copy_n(values, (length - this->Samples) * Bundled, values + this->Samples * Bundled);
        const Field array = target.Component(c);
        Dispatch(array.Type,
          [&](auto real)
          {
            Scatter(values, length, count, array.Tuple<decltype(real)>(target.Layout.Offset(at)),
              StepAlong(target.Layout, this->Direction), StepAlong(target.Layout, laneAxis));
          });
      }
    }
  }
}

void SpectralDerivative::Compute(const Box& lines, LineBundle& bundle, const Slopes& target) const
{
  this->Compute({ lines, this->Grid.Held(), this->Velocity, this->Grid.Mask }, bundle, target);
}

void SpectralDerivative::ComputeOnThreads(const LineBlock& block, const Slopes& target) const
{
  // Tasks end where bundles do, so the lines that share a transform do not depend on the threads.
  const Box& lines = block.Lines;
  const int laneAxis = this->LaneAxis(lines);
  const int other = ThirdAxis(laneAxis, this->Direction);
  constexpr Index width = 8 * Bundled;
  const Index strips = (lines.Size(laneAxis) + width - 1) / width;
  ParallelFor(lines.Empty() ? 0 : strips * lines.Size(other), Effort * lines.Count(),
    [&](Index begin, Index end)
    {
      LineBundle bundle = this->NewBundle();
      LineBlock task = block;
      for (Index n = begin; n < end; ++n)
      {
        const Index first = lines.Begin[laneAxis] + n % strips * width;
        const Index plane = lines.Begin[other] + n / strips;
        task.Lines =
          lines.Intersect(lines.With(laneAxis, first, first + width).With(other, plane, plane + 1));
        this->Compute(task, bundle, target);
      }
    });
}

void SpectralDerivative::ComputeRound(
  const Slabs& slabs, Index round, const std::function<const Slopes&(const Box&)>& targetOf) const
{
  const LineExchange exchange(this->Grid, this->Velocity, this->Direction, slabs, round);
  std::vector<Slopes> results;
  for (const LineBlock& block : exchange.Blocks())
  {
    results.emplace_back(this->Velocity.Type, block.Lines.Count()).Layout = block.Lines;
    this->ComputeOnThreads(block, results.back());
  }
  const std::size_t bytes = SizeOf(this->Velocity.Type);
  for (int c = 0; c < 3; ++c)
  {
    std::vector<const void*> arrays(results.size());
    std::transform(results.begin(), results.end(), arrays.begin(),
      [c](const Slopes& result) { return result.Component(c).Data; });
    exchange.Return(arrays, bytes,
      [&](const Box& part, const char* values)
      {
        const Slopes& target = targetOf(part);
        CopyBox(
          part, bytes, values, part, static_cast<char*>(target.Component(c).Data), target.Layout);
      });
  }
}

Slopes SpectralDerivative::ComputeAll(void* borrowed) const
{
  const Box& held = this->Grid.Held();
  Slopes all(this->Velocity.Type, held.Count(), borrowed);
  all.Layout = held;
  if (!this->IsSplit)
  {
    this->ComputeOnThreads({ held, held, this->Velocity, this->Grid.Mask }, all);
    return all;
  }
  const Slabs slabs = Slabs::Beside(this->Grid.Whole(), this->Direction);
  for (Index round = 0; round < slabs.Rounds(); ++round)
  {
    const ProgressScope progress(round, slabs.Rounds());
    this->ComputeRound(slabs, round, [&](const Box&) -> const Slopes& { return all; });
  }
  return all;
}
}
