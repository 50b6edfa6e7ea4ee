#pragma once

#include "Filters/Grid/FlowGrid.h"
#include "Filters/Grid/PlaneNodes.h"

class vtkDataObject;
class vtkDataSet;

namespace wallflow
{
constexpr const char* HowToFindLattice =
  "Add a FlowSetup filter before it, which puts any Cartesian or body-fitted mesh on such a grid "
  "without changing its values.";

/**
 * The own coordinates behind the pieces of a vtkStructuredGrid that is described as curved.
 *
 * They come from one plane of its points. FlowSetup has seen that all planes repeat it; a filter
 * since then may have bent the grid, so a few thousand points are checked again.
 */
struct CurvedGeometry
{
  ///@{
  /// Collective. The first throws unless the grid is as it is described.
  static CurvedGeometry Require(
    vtkDataSet* input, const Geometry& described, bool onCells, Communicator& ranks);
  static bool IsAsDescribed(vtkDataObject* input, Communicator& ranks);
  ///@}

  PlaneNodes Nodes;
  std::array<std::vector<double>, 3> Lines;
  Vector3 Rounding{};
};

/// Completes a cylindrical description that has been fitted to its grid. Throws if the coordinates
/// can be no radius and angle.
void FitCylindrical(FlowDescription& flow, Messages& warnings);
}
