#pragma once

#include "Filters/Walls/CurvedWalls.h"
#include "Filters/Walls/WallTotals.h"

namespace wallflow
{
/**
 * The straight line along the normal of a body-fitted wall, from a position on it.
 *
 * It crosses each row of the grid between two stations, whose statistics it shares linearly. Its
 * foot is shared out between two faces in the same way, so that the distances of thin cells do not
 * suffer from the chords.
 */
struct NormalLine
{
  /// `position` is one of StationsOnWall.
  NormalLine(const FlowGrid& grid, const FlowFrame& frame, int side, double position);

  int Side;
  Turn Frame; ///< of the wall at the foot
  StationWeights OnWall;
  std::vector<StationWeights> OnRows; ///< empty for the rows that the line does not reach
  Axis Rows;                          ///< where the rows lie along it; the wall is at 0
  double Height = 0;                  ///< from the wall to where the line leaves the grid
  std::array<Index, 2> Stations{};    ///< the first that it needs, and one past the last
};
}
