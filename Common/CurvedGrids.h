#pragma once

// Curved grids in space. They are vtkStructuredGrids with Cartesian components, on which ParaView's
// own filters are right.

#include "Common/Core/FlowDescription.h"

#include <vtkSmartPointer.h>

#include <functional>

class vtkDataSet;

namespace wallflow
{
/// Where the point of an index of VTK's extent lies. Threads call it at once.
using NodePlaces = std::function<Vector3(const Index3&)>;

vtkSmartPointer<vtkDataSet> NewStructuredGrid(const Box& points, const NodePlaces& places);

/// The places of a cylindrical grid with these coordinates, whose indices start at `first`.
NodePlaces PolarPlaces(
  const GridShape& shape, const std::array<std::vector<double>, 3>& lines, const Index3& first);

/// Fills a vtkStructuredGrid with an image or a rectilinear grid whose coordinates and components
/// are cylindrical, as the shape says. Its axis passes through `origin`.
void PlaceInSpace(vtkDataSet* polar, GridShape shape, const Vector3& origin, vtkDataSet* output);
}
