#pragma once

#include "Readers/Formats/SunfluidhArrays.h"

namespace wallflow::sunfluidh
{
/// One file's share of a request for an array. Boxes are in the indices of the whole grid.
struct BlockRequest
{
  const Header& File;
  Index Snapshot;
  Box Stored; ///< the file's cells with their ghosts
  Box Wanted;
  Box Layout; ///< of Target
  Field Target;
};

/// Values this large are fillers or have diverged.
constexpr double HugeValue = 1e25;

/// Reads, centres and interleaves. Returns the number of values that are NaN or huge.
Index ReadBlock(const Recipe& recipe, const BlockRequest& request);
}
