#pragma once

#include "Common/CurvedGrids.h"
#include "Common/Request.h"
#include "Filters/Grid/FlowGrid.h"

class vtkDataSetAttributes;

namespace wallflow
{
using GridLines = std::array<std::vector<double>, 3>;

Box PointsOf(const GridLines& lines);

/// The points of a new grid with some of a curved one's own coordinates. Within the section of a
/// body-fitted grid, they must be all of its faces or all of its samples.
NodePlaces PlacesOn(const FlowGrid& grid, const GridLines& lines);
/// The shape of such a grid, whose extent begins at 0.
GridShape Renumbered(GridShape shape);

/// Gives rank 0 the columns as arrays. The other ranks get them without values, since ParaView's
/// filters look for an array on every rank.
void AddColumns(const Request& request, const Table& data, vtkDataSetAttributes* attributes);

/// Builds a small grid that rank 0 holds whole, and returns the attributes that hold the arrays.
/// The other ranks stay empty. With `places` it is a vtkStructuredGrid.
vtkDataSetAttributes* PublishGrid(Request& request, int port, const GridLines& lines, bool onCells,
  const Table& data, const NodePlaces& places = {});
}
