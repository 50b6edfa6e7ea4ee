#pragma once

#include "Filters/Derivatives/Chunk.h"
#include "Filters/Grid/Halo.h"

namespace wallflow
{
/// How many samples beyond a face's own the wall slope looks at: a cubic takes four values.
constexpr int WallDepth = 3;
/// How many samples off the wall the checks of that slope look at.
constexpr int CheckDepth = 5;

/// The direction from a wall on one side into the fluid.
inline int Inward(int side)
{
  return side == 0 ? 1 : -1;
}

/// The face between a fluid sample and a wall: an end of the domain, or a solid.
struct WallFace
{
  Index3 Cell;
  int Axis;
  int Side; ///< 0 if the wall is on the cell's lower side, 1 if on its upper
  bool OnBody;
};

/// Up to ChunkLength faces that follow each other along x, with as much fluid beyond each. On
/// a body-fitted wall each face is a run of its own.
struct WallRun
{
  WallFace First;
  Index Count = 1;

  WallFace operator[](Index n) const
  {
    WallFace face = this->First;
    face.Cell[0] += n;
    return face;
  }
};

/// Finds the wall faces of a grid. Openings, symmetry planes and periodic ends are none.
class WallFinder
{
public:
  /// Collective.
  explicit WallFinder(const FlowGrid& grid);

  /// The faces normal to an axis of the samples in `box`, which this rank must hold.
  std::vector<WallRun> FindRuns(const Box& box, int axis) const;

  /// How many fluid samples follow a face's own, up to `most`.
  int FluidBeyond(const WallFace& face, int most = WallDepth) const;
  /// Whether they may be enough for the checks of the slope.
  bool CanBeJudged(const WallFace& face) const { return 1 + this->FluidBeyond(face) >= WallDepth; }

private:
  /// Whether faces side by side have the same normal, and their samples the same distances.
  bool AreAlike(int axis) const
  {
    return axis != this->Grid.AzimuthalAxis &&
      (!this->Grid.Plane || axis == this->Grid.StraightAxis);
  }
  void AddIfWall(const WallFace& face, std::vector<WallRun>& runs) const;

  const FlowGrid& Grid;
  FluidHalo Mask;
};
}
