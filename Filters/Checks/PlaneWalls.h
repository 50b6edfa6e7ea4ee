#pragma once

// Assumed: the walls are one or two planes, or those of a rectangular duct. They may be rough only
// where the stream repeats.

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

/// Whether the strips are those of a pipe.
bool IsRound(const std::array<std::vector<WallStrip>, 2>& strips);

/// Warns that a duct's perimeter is not known, since it is no rectangle.
void WarnOfCrossSection(bool round, Messages& warnings);
}
