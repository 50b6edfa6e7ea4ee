#pragma once

#include "Readers/Sunfluidh/SunfluidhSetup.h"

namespace wallflow::sunfluidh
{
/// A maill?.d or check_mesh_?.d. Neither says where its origin is, nor which faces have a row. So
/// all readings are kept, and a range or some centres from another file choose among them.
struct GridFile
{
  std::string Path;
  std::vector<double> Rows; ///< the column of faces
  /// The lists of all faces that the rows may stand for, the likeliest first.
  std::vector<std::vector<double>> Readings;
  bool FirstFaceUnknown = false; ///< it is 0 only if the rows are relative to it

  /// Throws, naming the line, unless the rows are numbered in turn and their faces increase.
  static GridFile Parse(const TextFile& file);

  /// The faces that span a range; none if no reading does.
  std::vector<double> Spanning(const Interval& range) const;
  /// The faces whose cells have these centres and no others; none if no reading does.
  std::vector<double> Around(const std::vector<double>& centres) const;
};

/// The paths of the grid files of an axis that belong with a file of a run.
std::vector<std::string> FindGridFiles(const std::string& path, int axis);
}
