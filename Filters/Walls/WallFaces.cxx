#include "Filters/Walls/WallFaces.h"

#include <cmath>

namespace wallflow
{
WallFinder::WallFinder(const FlowGrid& grid)
  : Grid(grid)
  , Mask(grid, Halo::Uniform(CheckDepth))
{
}

int WallFinder::FluidBeyond(const WallFace& face, int most) const
{
  return this->Mask.Run(face.Cell, face.Axis, Inward(face.Side), most);
}

void WallFinder::AddIfWall(const WallFace& face, std::vector<WallRun>& runs) const
{
  if (!this->Grid.Boundaries.Openings.empty())
  {
    Vector3 centre = this->Grid.Centre(face.Cell);
    centre[face.Axis] = this->Grid.Axes[face.Axis].Faces[face.Cell[face.Axis] + face.Side];
    if (this->Grid.IsOpening(face.Axis, centre))
    {
      return;
    }
  }
  if (face.Axis > 0 && this->AreAlike(face.Axis) && !runs.empty() &&
    runs.back().Count < ChunkLength)
  {
    const WallFace next = runs.back()[runs.back().Count];
    if (next.Cell == face.Cell && next.Side == face.Side && next.OnBody == face.OnBody &&
      this->FluidBeyond(face) == this->FluidBeyond(runs.back().First))
    {
      ++runs.back().Count;
      return;
    }
  }
  runs.push_back({ face });
}

std::vector<WallRun> WallFinder::FindRuns(const Box& box, int axis) const
{
  const FlowGrid& grid = this->Grid;
  const Axis& along = grid.Axes[axis];
  std::vector<WallRun> runs;
  for (int side = 0; side < 2; ++side)
  {
    const Index end = grid.WallCell(axis, side);
    if (box.Spans(axis, end))
    {
      ForEachChunk(box.With(axis, end, end + 1),
        [&](Index3 cell, Index count)
        {
          if (!grid.HasMask && grid.Boundaries.Openings.empty() && this->AreAlike(axis))
          {
            return runs.push_back({ { cell, axis, side, false }, count });
          }
          for (; count > 0; --count, ++cell[0])
          {
            if (grid.IsFluid(grid.Held().Offset(cell)))
            {
              this->AddIfWall({ cell, axis, side, false }, runs);
            }
          }
        });
    }
    // Of a repeated end sample, the first stands for the upper half of the cell, the last for the
    // lower.
    const bool wraps = along.Periodic() && !along.RepeatsEnd;
    const Box inner = wraps ? box : box.Intersect(box.With(axis, 1 - side, along.Count() - side));
    ForEachRow(grid.Mask ? inner : Box(),
      [&](Index j, Index k)
      {
        const Index3 start{ inner.Begin[0], j, k };
        const Index count = inner.Size(0);
        const unsigned char* row = grid.Mask + grid.Held().Offset(start);
        if (axis > 0 &&
          std::memcmp(row, this->Mask.Row(start, axis, start[axis] - Inward(side)), count) == 0)
        {
          return;
        }
        if (axis == 0 && !std::memchr(row, 0, count) &&
          *this->Mask.Row(start, 0, start[0] + (side == 0 ? -1 : count)))
        {
          return;
        }
        for (Index n = 0; n < count; ++n)
        {
          const Index3 cell{ start[0] + n, j, k };
          if (row[n] && cell[axis] != end &&
            !*this->Mask.Row(cell, axis, cell[axis] - Inward(side)))
          {
            this->AddIfWall({ cell, axis, side, true }, runs);
          }
        }
      });
  }
  return runs;
}

}
