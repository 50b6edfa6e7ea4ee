#pragma once

#include "Common/Request.h"
#include "Filters/Grid/FlowGrid.h"
#include "Filters/Grid/PlaneNodes.h"

class vtkDataObject;
class vtkDataSet;

namespace wallflow
{
/// Whether the indices of a grid run along x, y and z, forwards or backwards.
bool IsAlongAxes(vtkDataObject* data);

/// The points of a grid, and their coordinates along an axis.
Box PointsOf(vtkDataSet* grid);
std::vector<double> LocalCoordinates(vtkDataSet* input, int axis);

/// The whole grid behind the pieces of a vtkRectilinearGrid or vtkImageData, or of a
/// vtkStructuredGrid that is described as curved.
struct InputGeometry
{
  /// Collective. Throws for a grid whose coordinates are not monotonic.
  InputGeometry(vtkDataSet* input, bool onCells, const Geometry& described, Request& request);

  std::array<Coordinates, 3> Axes;
  /// Kernels need increasing coordinates, so they see these axes, and Layout, in reverse.
  std::array<bool, 3> Reversed{};
  PlaneNodes Nodes; ///< of a curved grid in space
  Pieces Layout;
  Box Points; ///< VTK's extent of the whole grid
};
}
