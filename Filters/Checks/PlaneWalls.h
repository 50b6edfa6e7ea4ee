#pragma once

// Assumed: the walls are one or two planes, whose viscous shear is the whole drag.

#include "Common/Core/Error.h"

#include <array>

namespace wallflow
{
/// The wall faces at one height, on a cross-section of the stream.
struct WallStrip
{
  double Position = 0;
  double Area = 0;
};

/// Warns that walls lie at several heights, and names the shape. `strips` are those below the fluid
/// and those above it. `taken` says what the stage has made of them.
void WarnOfHeights(const std::array<std::vector<WallStrip>, 2>& strips, const std::string& taken,
  Messages& warnings);

/// Warns that the friction velocity and the distances know nothing of a duct's side walls.
void WarnOfSideWalls(int span, Messages& warnings);
}
