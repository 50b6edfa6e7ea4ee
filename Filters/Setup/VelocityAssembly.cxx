#include "Filters/Setup/VelocityAssembly.h"

#include "Common/Core/Tiles.h"
#include "Filters/Grid/Halo.h"
#include "Filters/Setup/VelocityEvidence.h"
#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/WallMap.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Calls visit(at, sample) in parallel for each held sample.
template <typename Visit>
void ForEachHeld(const FlowGrid& grid, Visit&& visit)
{
  ForEachTile(grid.Held(),
    [&](const Box& tile)
    { ForEachSample(tile, [&](const Index3& at) { visit(at, grid.Held().Offset(at)); }); });
}
}

void JoinComponents(const FlowGrid& grid, const std::array<Field, 3>& components,
  const Field& density, const Field& velocity)
{
  ForEachHeld(grid,
    [&](const Index3&, Index sample)
    {
      for (int c = 0; c < 3; ++c)
      {
        const Field& part = components[c];
        const double value = part ? part.Get(sample, part.Components > 1 ? c : 0) : 0;
        // A solid may have neither mass nor momentum.
        velocity.Set(sample, c, density && value != 0 ? value / density.Get(sample) : value);
      }
    });
}

void CentreVelocity(const FlowGrid& grid, const Field& stored, Staggering staggering,
  const Field& centred, const Field& differences)
{
  const Halo values(grid, stored.Data, stored.TupleBytes(), Halo::Uniform(1));
  const FluidHalo fluid(grid, Halo::Uniform(1));
  const int storedSide = staggering == Staggering::UpperFaces ? 1 : 0;
  const int step = storedSide == 1 ? -1 : 1; // to the cell that stores the other face
  Dispatch(stored.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      const auto centreOf = [&](const Index3& at, int c) -> double
      {
        const Axis& axis = grid.Axes[c];
        const Index i = at[c];
        const double own = values.At<Real>(at, c, i)[c];
        const DomainEnd& end = grid.Boundaries.Ends[c][1 - storedSide];
        if (axis.Count() == 1)
        {
          return own;
        }
        if (grid.WallCell(c, 1 - storedSide) == i)
        {
          Vector3 face = grid.Centre(at);
          face[c] = end.Position;
          if (!grid.IsOpening(c, face))
          {
            return (own + end.Velocity[c]) / 2;
          }
        }
        if (axis.Reaches(i + step))
        {
          return (own +
                   (fluid.Run(at, c, step, 1) > 0 ? values.At<Real>(at, c, i + step)[c] : 0.0)) /
            2;
        }
        const double next =
          fluid.Run(at, c, -step, 1) > 0 ? values.At<Real>(at, c, i - step)[c] : own;
        const double spacing = std::abs(axis.Centres[i - step] - axis.Centres[i]);
        const double half = std::abs(axis.Faces[i + storedSide] - axis.Centres[i]);
        return own + (own - next) * half / (2 * (spacing - half));
      };
      ForEachHeld(grid,
        [&](const Index3& at, Index sample)
        {
          for (int c = 0; c < 3; ++c)
          {
            const bool inFluid = grid.IsFluid(sample);
            const double centre = inFluid ? centreOf(at, c) : 0;
            centred.Set(sample, c, centre);
            differences.Set(sample, c, inFluid ? step * (centre - stored.Get(sample, c)) : 0);
          }
        });
    });
}

void AddBaseFlow(const FlowGrid& grid, BaseFlow kind, double centreVelocity, const Field& velocity,
  Messages& warnings)
{
  const int normal = FindWallNormal(grid);
  if (normal < 0 || !grid.Boundaries.HasWall(normal))
  {
    Fail("BaseFlow needs walls. Set WallNormal and Walls.");
  }
  const auto& ends = grid.Boundaries.Ends[normal];
  const bool twoWalls = ends[0].IsWall && ends[1].IsWall;
  if (kind == BaseFlow::Couette && (!twoWalls || ends[0].Velocity == ends[1].Velocity))
  {
    Fail("BaseFlow is Couette, which needs two walls that move differently. Set Walls, "
         "LowerWallVelocity and UpperWallVelocity.");
  }
  // Half a channel is mirrored about its open end.
  std::array<double, 2> gap = grid.Axes[normal].Bounds;
  for (int side = 0; side < 2; ++side)
  {
    gap[side] = ends[side].IsWall ? ends[side].Position : 2 * gap[side] - ends[1 - side].Position;
  }
  // A deviation's energy says little of the stream, so the longest of the other axes stands in.
  const int first = normal == 0 ? 1 : 0;
  const int second = ThirdAxis(first, normal);
  const int stream = grid.Boundaries.Streamwise >= 0
    ? grid.Boundaries.Streamwise
    : (grid.Axes[second].Count() > 1 && grid.Axes[second].Extent() > grid.Axes[first].Extent()
          ? second
          : first);
  if (kind == BaseFlow::Poiseuille && grid.Boundaries.Streamwise < 0 && stream != first)
  {
    Fail("BaseFlow is Poiseuille, but the stream may run along ", AxisName(first), " or ",
      AxisName(second), ". Set Streamwise.");
  }
  if (kind == BaseFlow::Poiseuille && grid.Boundaries.Streamwise < 0)
  {
    CheckGuessedStream(stream, second, SampleEnergy(grid, velocity), warnings);
  }
  ForEachHeld(grid,
    [&](const Index3& at, Index sample)
    {
      const double share = (grid.Axes[normal].Centres[at[normal]] - gap[0]) / (gap[1] - gap[0]);
      for (int c = 0; c < 3 && grid.IsFluid(sample); ++c)
      {
        // Moving walls carry Poiseuille flow along.
        const double lower = ends[ends[0].IsWall ? 0 : 1].Velocity[c];
        const double upper = ends[ends[1].IsWall ? 1 : 0].Velocity[c];
        const double parabola = kind == BaseFlow::Poiseuille && c == stream
          ? 4 * centreVelocity * share * (1 - share)
          : 0;
        velocity.Set(
          sample, c, velocity.Get(sample, c) + lower + (upper - lower) * share + parabola);
      }
    });
}
}
