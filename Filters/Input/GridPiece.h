#pragma once

#include "Filters/Input/FlowInput.h"
#include "Filters/Input/GridOutput.h"
#include "Filters/Setup/Scatter.h"

namespace wallflow
{
/// This rank's box of a grid that a stage builds anew, with the ghost layers that were asked for.
struct GridPiece
{
  /// The grid is an image, for which the lines must be uniform, if output 0 is one.
  GridPiece(Request& request, const GridLines& lines);
  /// A vtkStructuredGrid; without places, there is only the size.
  GridPiece(Request& request, const Box& points, const NodePlaces& places);

  /// Adds the values of an input's array, as a VTK type.
  void AddArray(vtkDataArray* values, int type, const ArrayEntry& source, bool onCells) const;

  int Ghosts;
  Partition Boxes;
  vtkSmartPointer<vtkDataSet> Grid;

private:
  void MarkGhosts(const Communicator& ranks) const;
};

/// The same samples as cell data on their faces, or as point data at their centres. The arrays of
/// the other association are left out. Collective.
vtkSmartPointer<vtkDataSet> Recentre(Request& request, FlowInput& input);
}
