#pragma once

#include "Readers/Sunfluidh/SunfluidhMesh.h"

namespace wallflow::sunfluidh
{
/// The files of one record on their grid.
struct PlacedRecord
{
  std::vector<Header> Headers;
  Mesh Grid;
};

/// A snapshot on its grid; none if there are no headers, or they do not fit together.
std::optional<PlacedRecord> PlaceSnapshot(
  const std::vector<Header>& headers, const std::array<AxisEvidence, 3>& evidence);

/// A record, with those of the files around it that describe the same run: the set-up, the grid
/// files and a snapshot. Each is used only if it fits the record's cells. They give the solids too.
struct Run
{
  PlacedRecord Own;
  std::optional<Setup> Stated;
  /// All subdomains of a snapshot of the run, where Own is anything less.
  std::optional<PlacedRecord> Snapshot;
  bool Cylindrical = false;
  int RadialAxis = -1; ///< the angle is the next
  bool TwoDimensional = false;
  Provenance Origins;

  /// `allSubdomains` tells that the headers are of every file that the record has.
  static Run Locate(std::vector<Header> headers, std::optional<Setup> setup, bool allSubdomains);

  /// Whether any cell may be solid or belong to no subdomain.
  bool HasSolids() const { return !this->Bodies.empty() || this->HasHoles; }
  /// Writes 1 for fluid and 0 for the rest, laid out over `cells`.
  void MarkFluid(const Box& cells, unsigned char* fluid) const;
  /// Whether an end of Own's faces lies at a position.
  bool EndsAt(int axis, int side, double position) const;

private:
  void FindHoles(bool allSubdomains);
  void PlaceBodies();

  std::vector<Box> Covered;
  bool HasHoles = false;
  std::vector<Hexahedron> Bodies;
};
}
