#pragma once

#include "Filters/Walls/WallFaces.h"

namespace wallflow
{
/// The wall faces that lie in one plane and look the same way.
struct WallLevel
{
  Index Cell = 0; ///< the index, along the normal, of the fluid next to it
  int Side = 0;   ///< 0 for a wall below the fluid, 1 for one above
  bool OnBody = false;
  double Position = 0;
  Vector3 Velocity{};

  bool operator==(const WallLevel& other) const
  {
    return this->Cell == other.Cell && this->Side == other.Side && this->OnBody == other.OnBody;
  }
};

/// The walls that each line of samples along the wall-normal axis meets, known on every rank.
class WallMap
{
public:
  /// Collective.
  WallMap(const FlowGrid& grid, int normal);

  const WallFinder& Finder() const { return this->Walls; }
  /// From the bottom up. A domain wall is listed even if it lies beyond a subset.
  const std::vector<WallLevel>& Levels() const { return this->AllLevels; }
  int LevelOf(const WallFace& face) const
  {
    return this->LevelAt[face.Side][face.Cell[this->Normal]];
  }
  /// Whether a body's face is the lowest wall of its line.
  bool IsLowest(const WallFace& face) const
  {
    return this->BodyLevels[this->LineStarts[this->LineOf(face.Cell)]] == this->LevelOf(face);
  }
  /// Whether every line meets the same walls.
  bool IsUniform() const { return this->Uniform; }

  /// The level of the wall nearest to a position on the line through `at`; -1 if there is none.
  int Nearest(const Index3& at, double position) const;

  /// Throws, naming FlowSetup, if there is no wall.
  void RequireWall() const;

private:
  Index LineOf(const Index3& at) const;

  const FlowGrid& Grid;
  int Normal;
  WallFinder Walls;
  std::vector<WallLevel> AllLevels;
  std::array<std::vector<int>, 2> LevelAt; ///< by side and cell
  std::array<int, 2> DomainLevels{ -1, -1 };
  std::vector<Index> LineStarts; ///< into BodyLevels; empty without bodies
  std::vector<int> BodyLevels;
  bool Uniform = true;
};
}
