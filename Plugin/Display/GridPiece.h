#pragma once

#include "Common/Core/Box.h"

#include <optional>

class vtkDataSet;
class vtkInformation;

namespace wallflow
{
/// A rank's piece of the structured grid that a representation draws.
struct GridPiece
{
  vtkDataSet* Grid = nullptr;
  Box Points;
  Box Whole; ///< the points of all pieces

  /// Nothing if there is no input, or it is no structured grid.
  static std::optional<GridPiece> Of(vtkInformation* input);
};

/// The axis that the flow's description has under a name; -1 if there is none.
int AxisIn(vtkDataSet* grid, const char* name);

/// As in VTK, a flat direction has one cell.
Box CellsAmong(Box points);
}
