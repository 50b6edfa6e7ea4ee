#include "Filters/Walls/Gap.h"

#include "Common/Core/Positions.h"

namespace wallflow
{
Gap::Gap(const FlowGrid& grid, int normal, const WallMeans& shear, const StationWeights& stations,
  bool offWall)
  : End(grid.Axes[normal].Count())
{
  const Axis& along = grid.Axes[normal];
  std::array<double, 2> ends{ along.Faces.front(), along.Faces.back() };
  std::array<bool, 2> walled{};
  const bool rough = shear.IsRough(grid);
  const double divide = rough ? shear.Divide(grid) : 0;
  for (int side = 0; side < 2; ++side)
  {
    for (Index level = 0; level < Length(shear.Levels()); ++level)
    {
      const WallLevel& wall = shear.Levels()[level];
      if (wall.Side != side || wall.Cell < (side == 0 ? 0 : this->First) ||
        (rough && (wall.Position < divide) != (side == 0)))
      {
        continue;
      }
      const WallMean mean = shear.Of(level, stations);
      this->Uneven = this->Uneven || (mean.Area > 0 && this->Walls[side] && !rough);
      this->Rough[side] = this->Rough[side] || (rough && wall.OnBody);
      if (rough ? mean.Area > 0 && (side == 1 || !this->Walls[side])
                : mean.Area > this->Shear[side].Area * TieBreak)
      {
        this->Walls[side] = wall;
        this->Levels[side] = level;
        this->Shear[side] = mean;
        (side == 0 ? this->First : this->End) = wall.Cell + side;
      }
    }
    this->Shear[side] = shear.Whole(grid, side, stations, this->Shear[side]);
    this->Crests[side] = this->Walls[side] ? this->Walls[side]->Position : NotANumber;
    for (const WallLevel& wall : shear.Levels())
    {
      if (this->Rough[side] && (wall.Position < divide) == (side == 0) &&
        Inward(side) * (wall.Position - this->Crests[side]) > 0)
      {
        this->Crests[side] = wall.Position;
      }
    }
    // A subset keeps the ends of its parent.
    const DomainEnd& end = grid.Boundaries.Ends[normal][side];
    const double parent = end.IsWall ? end.Position : grid.Axes[normal].Bounds[side];
    const bool cut = !this->Walls[side] &&
      Inward(side) * (ends[side] - parent) >
        DistinctShareOfCell * along.Width(side == 0 ? 0 : along.Count() - 1);
    this->Partial = this->Partial || cut;
    walled[side] = this->Walls[side] || (cut && end.IsWall);
    ends[side] = this->Walls[side] ? this->Walls[side]->Position : (cut ? parent : ends[side]);
  }
  this->OuterLength = (ends[1] - ends[0]) / (walled[0] && walled[1] ? 2 : 1);
  if (offWall && !this->HasWall())
  {
    this->TakeWallsBeyond(grid, normal, shear);
  }
}

void Gap::TakeWallsBeyond(const FlowGrid& grid, int normal, const WallMeans& shear)
{
  const std::vector<double>& centres = grid.Axes[normal].Centres;
  for (Index level = 0; level < Length(shear.Levels()); ++level)
  {
    const WallLevel& wall = shear.Levels()[level];
    // A wall whose half of the gap holds no sample has no profile.
    const double nearest =
      std::abs((wall.Side == 0 ? centres.front() : centres.back()) - wall.Position);
    if (!wall.OnBody && grid.WallCell(normal, wall.Side) < 0 &&
      nearest < this->OuterLength * (wall.Side == 0 ? TieBreak : 2 - TieBreak))
    {
      this->Walls[wall.Side] = wall;
      this->Levels[wall.Side] = level;
      this->Shear[wall.Side].Value = wall.Velocity[shear.Axes().Stream];
      this->OffWall = true;
    }
  }
}
}
