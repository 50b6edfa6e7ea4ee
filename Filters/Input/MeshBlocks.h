#pragma once

#include "Filters/Setup/Lattice.h"

#include <functional>

class vtkDataObject;
class vtkDataSet;

namespace wallflow
{
/// The blocks of any data set or composite that hold its volume. Cells of fewer dimensions, such as
/// boundary patches, are left out, and so are hidden ones and copies of another rank's.
class MeshBlocks
{
public:
  /// Collective.
  MeshBlocks(vtkDataObject* data, Communicator& ranks);

  const std::vector<vtkDataSet*>& Blocks() const { return this->Kept; }
  /// 0 if no rank has a cell.
  int Dimension() const { return this->Highest; }

  /// Throws, saying where, if the mesh is not Cartesian. Collective.
  Lattice FindLattice(Communicator& ranks) const;
  /// For each block, the offset of each cell or point among those of the lattice, or -1.
  std::vector<std::vector<Index>> Places(const Lattice& lattice, bool cells) const;

  static Index PartsOf(vtkDataSet* block);
  using Visitor = std::function<void(
    Index part, Index cell, const long long* points, const Vector3* corners, Index count)>;
  /// Visits a block's cells in parallel. Those of one part come in turn.
  void ForEachCell(vtkDataSet* block, const Visitor& visit) const;

private:
  std::vector<vtkDataSet*> Kept;
  std::array<int, 256> DimensionOfType{};
  int Highest = 0;
};

/// Tells whether a series' mesh is still the same, although its reader may have made it anew.
class MeshMemory
{
public:
  /// Whether the points or cells differ from those of the last call.
  bool HasChanged(vtkDataObject* data);

private:
  std::vector<std::size_t> Stamps; ///< which show at once that nothing was touched
  std::vector<std::size_t> Hashes;
};
}
