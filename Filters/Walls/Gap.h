#pragma once

#include "Filters/Walls/WallMeans.h"

#include <optional>

namespace wallflow
{
/// The stretch of the wall-normal axis that a profile covers, with the walls at its ends.
struct Gap
{
  /// The lowest gap at some stations. Where walls lie at several heights, the largest one counts;
  /// of rough walls, the troughs do.
  /// With `offWall`, a grid that touches no wall takes those that are described beyond it.
  Gap(const FlowGrid& grid, int normal, const WallMeans& shear, const StationWeights& stations,
    bool offWall = false);

  std::array<std::optional<WallLevel>, 2> Walls;
  std::array<Index, 2> Levels{}; ///< the walls' places among those of the means
  std::array<WallMean, 2> Shear; ///< of all the faces that the means count
  std::array<bool, 2> Rough{};
  std::array<double, 2> Crests{}; ///< where the bodies of each wall end
  Index First = 0;                ///< the rows of samples
  Index End = 0;
  double OuterLength = 0; ///< half the gap; with one wall, the height of the domain above it
  bool Uneven = false;    ///< another wall looks the same way, and its drag is left out
  bool Partial = false;   ///< an end lies beyond the grid
  bool OffWall = false;   ///< the walls lie beyond the grid, and have no slope

  bool HasWall() const { return this->Walls[0] || this->Walls[1]; }

private:
  void TakeWallsBeyond(const FlowGrid& grid, int normal, const WallMeans& shear);
};
}
