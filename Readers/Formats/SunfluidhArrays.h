#pragma once

#include "Readers/Formats/FieldSource.h"
#include "Readers/Formats/SunfluidhHeader.h"

namespace wallflow::sunfluidh
{
/// weight * (<ab> - <a><b>), by the names of the three fields.
struct Covariance
{
  int Component = 0; ///< of the array that it is added to
  double Weight = 1;
  std::array<std::string, 3> Fields; ///< <ab>, <a>, <b>
};

/// How an array is made from the fields of a file.
struct Recipe
{
  FieldSource::ArrayInfo Info;
  std::vector<std::string> Copied; ///< a field for each component; an empty name gives 0
  std::vector<Covariance> Terms;   ///< used if nothing is copied
};

/// The arrays that the fields of a file give: velocity, pressure, statistics, then the others.
std::vector<Recipe> RecipesFor(const Header& header, bool twoDimensional);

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
