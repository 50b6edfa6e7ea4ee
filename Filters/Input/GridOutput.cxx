#include "Filters/Input/GridOutput.h"

#include "Common/Arrays.h"
#include "Filters/Grid/Section.h"

#include <vtkDataSetAttributes.h>
#include <vtkRectilinearGrid.h>

namespace wallflow
{
Box PointsOf(const GridLines& lines)
{
  return { {}, { Length(lines[0]), Length(lines[1]), Length(lines[2]) } };
}

NodePlaces PlacesOn(const FlowGrid& grid, const GridLines& lines)
{
  if (!grid.Plane)
  {
    return PolarPlaces(grid, lines, {});
  }
  const int first = grid.Plane->AxisOf(0);
  return [section = grid.Plane, levels = lines[grid.StraightAxis],
           faces = Length(lines[first]) > grid.Axes[first].Count()](const Index3& node)
  {
    const Index2 at = section->Of(node);
    return InSpace(section->Straight(), faces ? section->Corner(at) : section->Centre(at),
      levels[node[section->Straight()]]);
  };
}

GridShape Renumbered(GridShape shape)
{
  shape.FirstNode = shape.FirstNode ? std::optional(Index3{}) : std::nullopt;
  return shape;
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

vtkDataSetAttributes* PublishGrid(Request& request, int port, const GridLines& lines, bool onCells,
  const Table& data, const NodePlaces& places)
{
  const Box points = request.NewGrids[port] = PointsOf(lines);
  auto* output = request.Output<vtkDataSet>(port);
  vtkDataSetAttributes* attributes = AttributesOf(output, onCells);
  request.Publish(data.Values, port);
  if (places && request.Ranks.Rank() == 0)
  {
    output->CopyStructure(NewStructuredGrid(points, places));
  }
  else if (request.Ranks.Rank() == 0)
  {
    auto* grid = request.Output<vtkRectilinearGrid>(port);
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
