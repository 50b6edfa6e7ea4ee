#pragma once

// Which arrays the fields of a file give, by the fields' names, and how each is read. Moments are
// assumed to be raw.

#include "Readers/IO/TileReading.h"
#include "Readers/Sunfluidh/SunfluidhHeader.h"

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
  bool OfFaces = false;            ///< it holds the face differences of the copied fields
};

/// The arrays that the fields of a file give: velocity, pressure, statistics, then the others.
std::vector<Recipe> RecipesFor(const Header& header, bool twoDimensional);

/// A tile of an array that lies within one file.
struct BlockRequest : TileRequest
{
  const Header& File;
  Index Snapshot;
};

/// Follows a recipe. Returns true if a value is NaN or huge.
bool ReadBlock(const Recipe& recipe, const BlockRequest& request, RowBuffers& buffers);
}
