#pragma once

#include "Filters/Input/CurvedMesh.h"
#include "Filters/Input/GridPiece.h"

namespace wallflow
{
/**
 * Copies the values of any data set or composite whose cells form a Cartesian or a curved lattice
 * onto that lattice, unchanged. Cells that are absent become solids. Where an array is both cell
 * and point data, only the cells' is taken, since a reader has interpolated the other.
 *
 * The lattice and the routes onto it are kept for as long as the mesh stays the same.
 */
class LatticeConversion
{
public:
  /// This rank's box of the lattice; null for an input without points, or if only the size is
  /// wanted, which goes to the request. Collective.
  vtkSmartPointer<vtkDataSet> Convert(Request& request, bool sizeAlone, bool mayBeCurved);
  /// Of the last lattice that was found.
  bool IsCurved() const { return this->Curved.has_value(); }

private:
  void FindLattice(const MeshBlocks& mesh, bool mayBeCurved, Communicator& ranks);
  void CopyArrays(Request& request, const MeshBlocks& mesh, const GridPiece& piece);
  const Scatter& RoutesOf(
    Communicator& ranks, const MeshBlocks& mesh, const GridPiece& piece, bool cells);

  MeshMemory Mesh;
  std::optional<Lattice> Found;
  std::optional<CurvedLattice> Curved; ///< instead
  bool IsNews = false;                 ///< the user has yet to be told that it was found
  std::array<int, 2> RanksAndGhosts{};
  std::array<std::optional<Scatter>, 2> Routes; ///< of points, and of cells
};
}
