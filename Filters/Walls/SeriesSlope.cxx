#include "Filters/Walls/SeriesSlope.h"

#include "Common/Core/ParallelFor.h"
#include "Filters/Derivatives/Basis.h"
#include "Filters/Grid/Lines.h"

namespace wallflow
{
namespace
{
/// Judgement, in first steps: the wall of Gauss points is 1/8 away, that of cell centres up to 1/2.
constexpr double FarthestWall = 0.6;

/// The weighted sum along each line of a block, of its values less that at one end.
template <typename Real>
std::vector<Vector3> SumLines(
  const LineBlock& block, int axis, Index end, const std::vector<double>& weights)
{
  const Box plane = block.Lines.With(axis, end, end + 1);
  std::vector<Vector3> sums(plane.Count());
  const int outer = axis == 2 ? 1 : 2;
  ParallelFor(plane.Size(outer), block.Lines.Count(),
    [&, first = plane.Begin[outer]](Index from, Index to)
    {
      ForEachSample(block.Lines.With(outer, first + from, first + to),
        [&](Index3 at)
        {
          const Index sample = block.Layout.Offset(at);
          const double weight =
            block.Fluid && !block.Fluid[sample] ? NotANumber : weights[at[axis]];
          at[axis] = end;
          const Real* value = block.Values.Tuple<Real>(sample);
          const Real* base = block.Values.Tuple<Real>(block.Layout.Offset(at));
          Vector3& sum = sums[plane.Offset(at)];
          for (int c = 0; c < block.Values.Components; ++c)
          {
            sum[c] += weight * (double{ value[c] } - base[c]);
          }
        });
    });
  return sums;
}

/// The weights of du/dn at one end; none without a wall, or with one too far out to extrapolate to.
std::vector<double> WallWeights(
  const FlowGrid& grid, const ChebyshevPoints& points, int axis, int side)
{
  const Axis& along = grid.Axes[axis];
  const Index end = side * (along.Count() - 1);
  const double inward = side == 0 ? 1 : -1;
  const double gap = inward * (along.Centres[end] - grid.WallBeside(axis, end, side));
  if (grid.WallCell(axis, side) != end ||
    gap > FarthestWall * (along.Centres[1] - along.Centres[0]))
  {
    return {};
  }
  std::vector<double> weights = points.SlopeWeights(points.Position(end) - inward * gap);
  for (double& weight : weights)
  {
    weight *= inward;
  }
  return weights;
}
}

std::array<std::vector<Vector3>, 2> SeriesSlopes(
  const FlowGrid& grid, const Field& field, int axis, const DerivativeMethod& method)
{
  std::array<std::vector<Vector3>, 2> slopes;
  const auto points = ChebyshevPoints::Of(grid.Axes[axis], method);
  if (!points || !grid.Boundaries.HasWall(axis))
  {
    return slopes;
  }
  const std::array<std::vector<double>, 2> weights{ WallWeights(grid, *points, axis, 0),
    WallWeights(grid, *points, axis, 1) };
  const std::array<Index, 2> ends{ 0, points->Count - 1 };
  const auto sumLines = [&](const LineBlock& block, int side)
  {
    return field.Type == Precision::Single
      ? SumLines<float>(block, axis, ends[side], weights[side])
      : SumLines<double>(block, axis, ends[side], weights[side]);
  };
  const Box& held = grid.Held();
  if (!LinesAreSplit(grid, axis))
  {
    for (int side = 0; side < 2 && !held.Empty(); ++side)
    {
      if (!weights[side].empty())
      {
        slopes[side] = sumLines({ held, held, field, grid.Mask }, side);
      }
    }
    return slopes;
  }

  const Slabs slabs = Slabs::Beside(grid.Whole(), axis);
  for (Index round = 0; round < slabs.Rounds(); ++round)
  {
    const LineExchange exchange(grid, field, axis, slabs, round);
    for (int side = 0; side < 2; ++side)
    {
      if (weights[side].empty())
      {
        continue;
      }
      std::vector<std::vector<Vector3>> sums;
      std::vector<const void*> results;
      for (const LineBlock& block : exchange.Blocks())
      {
        results.push_back(sums.emplace_back(sumLines(block, side)).data());
      }
      const Box plane = held.With(axis, ends[side], ends[side] + 1);
      const auto receive = [&](const Box& part, const char* values)
      {
        slopes[side].resize(plane.Count());
        CopyBox(
          part, sizeof(Vector3), values, part, reinterpret_cast<char*>(slopes[side].data()), plane);
      };
      exchange.Return(results, sizeof(Vector3), receive, ends[side]);
    }
  }
  return slopes;
}
}
