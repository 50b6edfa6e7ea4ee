#include "Filters/Input/GridOutput.h"

#include "Common/Arrays.h"

#include <vtkDataSetAttributes.h>
#include <vtkRectilinearGrid.h>

namespace wallflow
{
Box PointsOf(const GridLines& lines)
{
  return { {}, { Length(lines[0]), Length(lines[1]), Length(lines[2]) } };
}

void AddColumns(const Request& request, const Table& data, vtkDataSetAttributes* attributes)
{
  const std::vector<double> none;
  for (const Column& column : data.Columns)
  {
    attributes->AddArray(
      NewArrayOf(column.Name, request.Ranks.Rank() == 0 ? column.Values : none, column.Components));
  }
}

vtkDataSetAttributes* PublishGrid(
  Request& request, int port, const GridLines& lines, bool onCells, const Table& data)
{
  const Box points = request.NewGrids[port] = PointsOf(lines);
  auto* grid = request.Output<vtkRectilinearGrid>(port);
  vtkDataSetAttributes* attributes = AttributesOf(grid, onCells);
  request.Publish(data.Values, port);
  if (request.Ranks.Rank() == 0)
  {
    grid->SetExtent(ExtentOf(points).data());
    for (int axis = 0; axis < 3; ++axis)
    {
      SetCoordinates(grid, axis, lines[axis]);
    }
  }
  AddColumns(request, data, attributes);
  return attributes;
}
}
