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
    const auto find = [&](const Box& tile)
    {
      std::vector<Crossing> found;
      for (const WallRun& run : this->Walls.FindRuns(tile, normal))
      {
        for (Index n = 0; run.First.OnBody && n < run.Count; ++n)
        {
          found.push_back(
            { this->LineOf(run[n].Cell), 2 * run.First.Cell[normal] + run.First.Side });
        }
      }
      return found;
    };
    for (auto& found : MapTiles<std::vector<Crossing>>(grid.Owned(), find))
    {
      crossings.insert(crossings.end(), found.begin(), found.end());
      found = std::vector<Crossing>();
    }
    crossings = grid.Ranks->AllGather(crossings);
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
    // Each line is filled from its end, which leaves its start. Levels rise along the normal.
    std::vector<Index>& starts = this->LineStarts;
    starts.assign(grid.Whole().Count() / along.Count() + 1, 0);
    for (const Crossing& crossing : crossings)
    {
      ++starts[crossing[0]];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    this->BodyLevels.resize(crossings.size());
    for (const auto& [line, key] : crossings)
    {
      this->BodyLevels[--starts[line]] = this->LevelAt[key % 2][key / 2];
    }
    for (std::size_t line = 0; line + 1 < starts.size(); ++line)
    {
      std::sort(
        this->BodyLevels.begin() + starts[line], this->BodyLevels.begin() + starts[line + 1]);
    }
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
  if (!this->LineStarts.empty())
  {
    const Index line = this->LineOf(at);
    const auto first = this->BodyLevels.begin() + this->LineStarts[line];
    const auto end = this->BodyLevels.begin() + this->LineStarts[line + 1];
    const auto isBelow = [&](int level)
    { return this->AllLevels[level].Cell + this->AllLevels[level].Side <= at[this->Normal]; };
    const auto facing = [&](int side)
    { return [this, side](int level) { return this->AllLevels[level].Side == side; }; };
    const auto split = std::partition_point(first, end, isBelow);
    const auto below =
      std::find_if(std::make_reverse_iterator(split), std::make_reverse_iterator(first), facing(0));
    const auto above = std::find_if(split, end, facing(1));
    around = { below.base() != first ? *below : around[0], above != end ? *above : around[1] };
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
