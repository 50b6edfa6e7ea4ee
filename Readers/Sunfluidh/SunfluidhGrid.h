#pragma once

#include "Readers/IO/FieldSource.h"

namespace wallflow::sunfluidh
{
/// The faces of a whole run, from its grid files, for a look at the mesh without any field.
struct RunGrid
{
  std::array<std::vector<double>, 3> Faces; ///< none in z for a 2-D run
  bool Cylindrical = false;
  Provenance Origins;

  /// Reads the three files that any one of them belongs with. input3d.dat, else a snapshot, settles
  /// the origin.
  static RunGrid Read(const std::string& path);
};
}
