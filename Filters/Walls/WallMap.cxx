#include "Filters/Walls/WallMap.h"

#include "Common/Core/Tiles.h"
#include "Filters/Walls/CurvedWalls.h"
#include "Filters/Walls/FlowFrame.h"

#include <cmath>
#include <numeric>

namespace wallflow
{
WallMap::WallMap(const FlowGrid& grid, int normal)
  : Grid(grid)
  , Normal(normal)
  , Walls(grid)
{
  using Crossing = std::array<Index, 2>; // a line, and 2 cell + side
  std::vector<Crossing> crossings;
  if (grid.HasMask)
  {
    const auto find = [&](const Box& tile) { return this->Walls.FindRuns(tile, normal); };
    for (const auto& runs : MapTiles<std::vector<WallRun>>(grid.Owned(), find))
    {
      for (const WallRun& run : runs)
      {
        for (Index n = 0; run.First.OnBody && n < run.Count; ++n)
        {
          crossings.push_back(
            { this->LineOf(run[n].Cell), 2 * run.First.Cell[normal] + run.First.Side });
        }
      }
    }
    crossings = grid.Ranks->AllGather(crossings);
    std::sort(crossings.begin(), crossings.end());
  }

  const Axis& along = grid.Axes[normal];
  this->LevelAt.fill(std::vector<int>(along.Count(), -1));
  for (const Crossing& crossing : crossings)
  {
    this->LevelAt[crossing[1] % 2][crossing[1] / 2] = 0;
  }
  for (Index key = 0; key < 2 * along.Count(); ++key)
  {
    const Index cell = key / 2;
    const int side = static_cast<int>(key % 2);
    const DomainEnd& end = grid.Boundaries.Ends[normal][side];
    // Between a subset and a wall beyond it, there may have been a body.
    const bool domain = grid.WallCell(normal, side) >= 0
      ? cell == grid.WallCell(normal, side)
      : (key == 0 || key == 2 * along.Count() - 1) && end.IsWall && !grid.HasMask;
    if (domain || this->LevelAt[side][cell] == 0)
    {
      const int level = this->LevelAt[side][cell] = static_cast<int>(this->AllLevels.size());
      this->DomainLevels[side] = domain ? level : this->DomainLevels[side];
      this->AllLevels.push_back(
        { cell, side, !domain, domain ? end.Position : grid.WallBeside(normal, cell, side),
          domain ? MeanFrame(grid, normal).Inverse()(end.Velocity) : Vector3{} });
    }
  }

  if (!crossings.empty())
  {
    this->LineStarts.assign(grid.Whole().Count() / along.Count() + 1, 0);
    for (const Crossing& crossing : crossings)
    {
      ++this->LineStarts[crossing[0] + 1];
      this->BodyLevels.push_back(this->LevelAt[crossing[1] % 2][crossing[1] / 2]);
    }
    std::partial_sum(this->LineStarts.begin(), this->LineStarts.end(), this->LineStarts.begin());
  }
  const auto& openings = grid.Boundaries.Openings;
  this->Uniform = crossings.empty() &&
    std::none_of(openings.begin(), openings.end(),
      [&](const Opening& opening) { return opening.Axis == normal; });
}

Index WallMap::LineOf(const Index3& at) const
{
  const int first = this->Normal == 0 ? 1 : 0;
  return at[first] + this->Grid.Axes[first].Count() * at[ThirdAxis(first, this->Normal)];
}

int WallMap::Nearest(const Index3& at, double position) const
{
  std::array<int, 2> around = this->DomainLevels;
  for (int& level : around)
  {
    if (level >= 0 && !this->Uniform && !this->Grid.Boundaries.Openings.empty())
    {
      Vector3 foot = this->Grid.Centre(at);
      foot[this->Normal] = this->AllLevels[level].Position;
      level = this->Grid.IsOpening(this->Normal, foot) ? -1 : level;
    }
  }
  const Index line = this->LineOf(at);
  for (Index n = this->LineStarts.empty() ? 0 : this->LineStarts[line];
       !this->LineStarts.empty() && n < this->LineStarts[line + 1]; ++n)
  {
    const int level = this->BodyLevels[n];
    const WallLevel& wall = this->AllLevels[level];
    if (wall.Side == 0 && wall.Cell <= at[this->Normal])
    {
      around[0] = level;
    }
    else if (wall.Side == 1 && wall.Cell >= at[this->Normal])
    {
      around[1] = level;
      break;
    }
  }
  if (around[0] < 0 || around[1] < 0)
  {
    return std::max(around[0], around[1]);
  }
  // The middle of the gap goes to the lower wall, whichever way it was rounded.
  const double below = position - this->AllLevels[around[0]].Position;
  const double above = this->AllLevels[around[1]].Position - position;
  return around[below <= above * TieBreak ? 0 : 1];
}

void WallMap::RequireWall() const
{
  if (this->AllLevels.empty())
  {
    Fail("The grid has no wall normal to ", AxisName(this->Normal),
      this->Grid.Axes[this->Normal].Sliced ? ": it is a slice parallel to the wall. " : ". ",
      HowToAddWalls);
  }
}
}
