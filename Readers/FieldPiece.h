#pragma once

#include "Readers/IO/FieldSource.h"

class vtkDataSetAttributes;
class vtkInformation;
class vtkRectilinearGrid;
class vtkUnstructuredGrid;

namespace wallflow
{
/// The points of a source's whole grid, for either centring.
Box WholePoints(const FieldSource& source, bool onCells);

/// The part of a source that one rank was asked for.
class FieldPiece
{
public:
  /// Gives the grid its extent and coordinates, and marks and hides its solids.
  FieldPiece(FieldSource& source, bool onCells, vtkInformation* request, vtkRectilinearGrid* grid);
  /// For a source of Elements: gives the mesh the points and cells of this piece's share of them.
  FieldPiece(FieldSource& source, Index step, vtkInformation* request, vtkUnstructuredGrid* mesh);

  const Box& Held() const { return this->Samples; }

  /// Adds arrays. Returns for each how many of this rank's own fluid samples are not finite.
  std::vector<Index> Read(Index step, const std::vector<FieldSource::ArrayInfo>& arrays);

private:
  Index CountNonFinite(const Field& field) const;

  FieldSource& Source;
  bool OnCells;
  vtkDataSetAttributes* Attributes;
  Box Samples;
  Box Owned; ///< without ghosts, and without the plane shared with the next piece
  const unsigned char* Fluid = nullptr;
};
}
