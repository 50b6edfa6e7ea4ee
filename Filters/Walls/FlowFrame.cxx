#include "Filters/Walls/FlowFrame.h"

#include "Common/Core/Tiles.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Checks/SlidingEnds.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// The sums of the squares of each finite component, in the fluid of a tile.
template <typename Real>
Vector3 SumSquares(const FlowGrid& grid, const Real* velocity, const Box& tile)
{
  constexpr Index together = 8;
  std::array<double, 3 * together> lanes{};
  const auto square = [](double value) { return IsFinite(value) ? value * value : 0; };
  ForEachRow(tile,
    [&](Index j, Index k)
    {
      Index sample = grid.Held().Offset(tile.Begin[0], j, k);
      const Index end = sample + tile.Size(0);
      for (; !grid.Mask && sample + together <= end; sample += together)
      {
        Prefetch(velocity + 3 * (sample + tile.Size(0)), 3 * together);
#pragma omp simd
        for (Index n = 0; n < 3 * together; ++n)
        {
          lanes[n] += square(velocity[3 * sample + n]);
        }
      }
      for (; sample < end; ++sample)
      {
        for (int c = 0; c < 3 && grid.IsFluid(sample); ++c)
        {
          lanes[c] += square(velocity[3 * sample + c]);
        }
      }
    });
  Vector3 sums{};
  for (Index n = 0; n < 3 * together; ++n)
  {
    sums[n % 3] += lanes[n];
  }
  return sums;
}
}

int FindWallNormal(const FlowGrid& grid)
{
  const FlowDescription& flow = grid;
  const std::array<bool, 3> walls{ flow.Boundaries.HasWall(0), flow.Boundaries.HasWall(1),
    flow.Boundaries.HasWall(2) };
  if (flow.Boundaries.WallNormal >= 0 || std::count(walls.begin(), walls.end(), true) != 1)
  {
    return flow.Boundaries.WallNormal;
  }
  return static_cast<int>(std::find(walls.begin(), walls.end(), true) - walls.begin());
}

int FlowFrame::MainDirection(const FlowGrid& grid, const Field& velocity, int excluded)
{
  const auto parts = MapTiles<Vector3>(
    grid.Owned(),
    [&](const Box& tile)
    {
      Vector3 sums{};
      Dispatch(velocity.Type,
        [&](auto real)
        { Vectorised([&] { sums = SumSquares(grid, velocity.Tuple<decltype(real)>(0), tile); }); });
      return sums;
    },
    StreamingTiles);
  std::vector<double> energy(3, 0.0);
  for (const Vector3& part : parts)
  {
    std::transform(part.begin(), part.end(), energy.begin(), energy.begin(), std::plus<>());
  }
  grid.Ranks->Sum(energy);
  int best = excluded == 0 ? 1 : 0;
  for (int axis = best + 1; axis < 3; ++axis)
  {
    best = axis != excluded && energy[axis] > energy[best] * TieBreak ? axis : best;
  }
  return best;
}

FlowFrame FlowFrame::Find(const FlowGrid& grid, const Field& velocity)
{
  grid.RequireOwnFrame();
  FlowFrame frame;
  frame.Normal = FindWallNormal(grid);
  if (frame.Normal < 0)
  {
    Fail("The flow has no known wall. ", HowToAddWalls, HowToAddSlidingWalls(grid, velocity));
  }
  if (frame.Normal == grid.StraightAxis || frame.Normal == grid.AzimuthalAxis)
  {
    Fail("WallNormal is ", AxisName(frame.Normal), ", which is the grid's ",
      grid.Cylindrical ? "angle" : "straight axis",
      ". Wall units need one of its other two axes there. WallShear works on such walls.");
  }
  frame.Stream = grid.Boundaries.Streamwise;
  if (frame.Stream < 0 || frame.Stream == frame.Normal)
  {
    frame.Stream = MainDirection(grid, velocity, frame.Normal);
  }
  frame.Span = ThirdAxis(frame.Stream, frame.Normal);
  return frame;
}
}
