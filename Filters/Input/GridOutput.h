#pragma once

#include "Common/Request.h"

class vtkDataSetAttributes;

namespace wallflow
{
using GridLines = std::array<std::vector<double>, 3>;

Box PointsOf(const GridLines& lines);

/// Gives rank 0 the columns as arrays. The other ranks get them without values, since ParaView's
/// filters look for an array on every rank.
void AddColumns(const Request& request, const Table& data, vtkDataSetAttributes* attributes);

/// Builds a small grid that rank 0 holds whole, and returns the attributes that hold the arrays.
/// The other ranks stay empty.
vtkDataSetAttributes* PublishGrid(
  Request& request, int port, const GridLines& lines, bool onCells, const Table& data);
}
