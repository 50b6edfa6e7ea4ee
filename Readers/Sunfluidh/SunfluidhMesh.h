#pragma once

#include "Readers/IO/FieldSource.h"
#include "Readers/Sunfluidh/SunfluidhGridFile.h"
#include "Readers/Sunfluidh/SunfluidhHeader.h"

namespace wallflow::sunfluidh
{
/// What other files say of one axis of a run.
struct AxisEvidence
{
  Setup::Direction Stated;
  std::vector<GridFile> Grids;
  std::vector<double> SnapshotFaces;
  std::vector<std::vector<double>> SnapshotCentres; ///< of each subdomain, with ghosts
};

/// One axis of the assembled grid.
struct MeshAxis
{
  std::vector<double> Centres;
  /// Of Centres. Along the normal of a slice, those of the whole run if known; else empty if Flat.
  std::vector<double> Faces;
  bool Flat = false;
  Index Ghosts = 0; ///< at each end of each file
};

/**
 * The subdomains of a record, placed on one grid by their coordinates. For each axis it decides
 * whether the files have ghosts, merges their centres, and takes the faces from the first source
 * that fits those: a grid file, the set-up, a snapshot, or else mirroring. It assumes global
 * coordinates.
 */
struct Mesh
{
  std::array<MeshAxis, 3> Axes;
  std::vector<Box> Blocks; ///< the cells of each file
  Provenance Origins;

  /// Throws if the files do not fit together.
  static Mesh Assemble(
    const std::vector<Header>& headers, const std::array<AxisEvidence, 3>& evidence);

  Box Cells() const;
  Index UncoveredCells() const;
  /// The cells of a file with their ghosts.
  Box Stored(std::size_t block) const;
  /// The block that holds a cell, or -1.
  Index BlockAt(const Index3& cell) const;
};
}
