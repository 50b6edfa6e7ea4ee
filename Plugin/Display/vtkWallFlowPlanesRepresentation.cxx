#include "vtkWallFlowPlanesRepresentation.h"

#include "Plugin/Display/GridPiece.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkInformationVector.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkStructuredGrid.h>

#include <cmath>

using namespace wallflow;

vtkStandardNewMacro(vtkWallFlowPlanesRepresentation);

namespace
{
/// Tells the points or the cells that are solid, or that carry one of some ghost flags.
auto HiddenAmong(vtkDataSetAttributes* arrays, int flags)
{
  return [=, ghosts = arrays->GetArray(vtkDataSetAttributes::GhostArrayName()),
           fluid = arrays->GetArray("Fluid")](Index at)
  {
    return (ghosts && (static_cast<int>(ghosts->GetComponent(at, 0)) & flags) != 0) ||
      (fluid && fluid->GetComponent(at, 0) == 0);
  };
}

/// Adds the faces on a plane of points, with the data of the cells in one layer beside it.
void AddPlane(vtkDataSet* grid, const Box& points, int axis, Index plane, Index layer,
  const Box& part, vtkPolyData* planes)
{
  const Box cells = CellsAmong(points);
  const Box corners = points.With(axis, plane, plane + 1);
  const vtkIdType first = planes->GetNumberOfPoints();
  ForEachSample(corners,
    [&](const Index3& at)
    {
      const vtkIdType point =
        planes->GetPoints()->InsertNextPoint(grid->GetPoint(points.Offset(at)));
      planes->GetPointData()->CopyData(grid->GetPointData(), points.Offset(at), point);
    });
  const auto isHiddenPoint = HiddenAmong(grid->GetPointData(), vtkDataSetAttributes::HIDDENPOINT);
  const auto isHiddenCell = HiddenAmong(
    grid->GetCellData(), vtkDataSetAttributes::HIDDENCELL | vtkDataSetAttributes::DUPLICATECELL);
  const int across = (axis + 1) % 3;
  const int along = (axis + 2) % 3;
  ForEachSample(cells.With(axis, layer, layer + 1),
    [&](const Index3& cell)
    {
      bool hidden = isHiddenCell(cells.Offset(cell)) || !part.Contains(cell);
      std::array<vtkIdType, 4> quad{};
      for (int n = 0; n < 4; ++n)
      {
        Index3 at = cell;
        at[axis] = plane;
        at[across] += n == 1 || n == 2 ? 1 : 0;
        at[along] += n >= 2 ? 1 : 0;
        quad[n] = first + corners.Offset(at);
        hidden = hidden || isHiddenPoint(points.Offset(at));
      }
      if (!hidden)
      {
        planes->GetCellData()->CopyData(grid->GetCellData(), cells.Offset(cell),
          planes->GetPolys()->InsertNextCell(4, quad.data()));
      }
    });
}

bool Descends(vtkDataSet* grid, const Box& points, int axis)
{
  Index3 next = points.Begin;
  next[axis] += points.Size(axis) > 1 ? 1 : 0;
  const double start = grid->GetPoint(0)[axis];
  return grid->GetPoint(points.Offset(next))[axis] < start;
}
}

void vtkWallFlowPlanesRepresentation::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "PlanePositions: " << this->Positions[0] << " " << this->Positions[1] << " "
     << this->Positions[2] << "\n";
}

void vtkWallFlowPlanesRepresentation::SetPlanePositions(double x, double y, double z)
{
  if (const std::array<double, 3> positions{ x, y, z }; positions != this->Positions)
  {
    this->Positions = positions;
    this->MarkModified();
  }
}

int vtkWallFlowPlanesRepresentation::RequestData(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  const std::optional<GridPiece> piece = GridPiece::Of(inputs[0]->GetInformationObject(0));
  if (!piece)
  {
    return this->Superclass::RequestData(request, inputs, outputs);
  }
  vtkDataSet* grid = piece->Grid;
  const bool curved = vtkStructuredGrid::SafeDownCast(grid) != nullptr;
  const Box& points = piece->Points;
  const Box& whole = piece->Whole;

  vtkNew<vtkPolyData> planes;
  vtkNew<vtkPoints> corners;
  corners->SetDataTypeToDouble();
  planes->SetPoints(corners);
  planes->SetPolys(vtkNew<vtkCellArray>());
  for (const int association : { vtkDataObject::POINT, vtkDataObject::CELL })
  {
    planes->GetAttributes(association)->CopyFieldOff(vtkDataSetAttributes::GhostArrayName());
    planes->GetAttributes(association)->CopyAllocate(grid->GetAttributes(association));
  }
  for (int axis = 0; axis < 3 && !points.Empty(); ++axis)
  {
    const double share = this->Positions[axis];
    if (!(share >= 0 && share <= 1) || points.Size((axis + 1) % 3) < 2 ||
      points.Size((axis + 2) % 3) < 2)
    {
      continue;
    }
    const auto draw = [&](Index plane, const Box& part)
    {
      const Index layer = std::min(plane, CellsAmong(whole).End[axis] - 1);
      if (points.Spans(axis, plane) && CellsAmong(points).Spans(axis, layer))
      {
        AddPlane(grid, points, axis, plane, layer, part, planes);
      }
    };
    const Index start = whole.Begin[axis];
    const Index steps = whole.Size(axis) - 1;
    const Index step = std::lround(
      (!curved && Descends(grid, points, axis) ? 1 - share : share) * static_cast<double>(steps));
    const int angle = curved ? AxisIn(grid, "AzimuthalAxis") : -1;
    const int radius = curved ? AxisIn(grid, "RadialAxis") : -1;
    if (axis == radius && angle >= 0 && whole.Size(angle) > 4)
    {
      // Half a cylinder lets the camera look in.
      const Index quarter = whole.Size(angle) / 4;
      draw(
        start + step, whole.With(angle, whole.Begin[angle] + quarter, whole.End[angle] - quarter));
      draw(start, whole);
      continue;
    }
    draw(start + (axis == angle && step == steps ? 0 : step), whole);
    if (axis == angle && steps > 3)
    {
      draw(start + (step % steps + (steps + 1) / 2) % steps, whole);
    }
  }
  this->GeometryFilter->SetInputDataObject(0, planes);
  this->MultiBlockMaker->Update();
  // NOLINTNEXTLINE(bugprone-parent-virtual-call): the parent would draw the outside
  return this->vtkPVDataRepresentation::RequestData(request, inputs, outputs);
}
