#include "vtkWallFlowBodiesRepresentation.h"

#include "Plugin/Display/GridPiece.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkInformationVector.h>
#include <vtkMath.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkProperty.h>

#include <algorithm>

using namespace wallflow;

vtkStandardNewMacro(vtkWallFlowBodiesRepresentation);

namespace
{
/// The lower corner of a sample: a cell's own, or the middle of the points up to a point.
Vector3 CornerOf(const GridPiece& piece, const Index3& sample, bool onCells)
{
  Vector3 corner{};
  for (int n = 0; n < 8; ++n)
  {
    Index3 at{};
    for (int axis = 0; axis < 3; ++axis)
    {
      at[axis] = std::clamp(sample[axis] - (onCells ? 0 : (n >> axis) & 1),
        piece.Points.Begin[axis], piece.Points.End[axis] - 1);
    }
    const double* point = piece.Grid->GetPoint(piece.Points.Offset(at));
    std::transform(corner.begin(), corner.end(), point, corner.begin(),
      [](double sum, double place) { return sum + place / 8; });
  }
  return corner;
}

/// Whether the axes of the indices are right-handed, as they are not if one coordinate descends.
bool IsRightHanded(const GridPiece& piece)
{
  Index3 middle{};
  for (int axis = 0; axis < 3; ++axis)
  {
    middle[axis] = piece.Points.Begin[axis] + (piece.Points.Size(axis) - 1) / 2;
  }
  std::array<Vector3, 3> steps{};
  for (int axis = 0; axis < 3; ++axis)
  {
    Index3 next = middle;
    ++next[axis];
    vtkMath::Subtract(CornerOf(piece, next, true), CornerOf(piece, middle, true), steps[axis]);
  }
  return vtkMath::Determinant3x3(steps[0].data(), steps[1].data(), steps[2].data()) >= 0;
}

void AddFaces(const GridPiece& piece, vtkDataArray* fluid, bool onCells, vtkPolyData* bodies)
{
  const Box samples = onCells ? CellsAmong(piece.Points) : piece.Points;
  const Box whole = onCells ? CellsAmong(piece.Whole) : piece.Whole;
  const bool rightHanded = IsRightHanded(piece);
  const auto isSolid = [&](const Index3& at)
  { return fluid && fluid->GetComponent(samples.Offset(at), 0) == 0; };
  vtkDataArray* walls = piece.Grid->GetFieldData()->GetArray("Walls");
  // The other ends may be walls that an inlet or an outlet takes up.
  const int normal = AxisIn(piece.Grid, "WallNormalAxis");
  ForEachSample(samples,
    [&](const Index3& at)
    {
      const bool solid = isSolid(at);
      for (int side = 0; side < 6; ++side)
      {
        const int axis = side / 2;
        const bool upper = side % 2 == 1;
        Index3 next = at;
        next[axis] += upper ? 1 : -1;
        const bool inside = samples.Contains(next);
        const bool ofBody = solid &&
          (inside ? !isSolid(next)
                  : piece.Whole.Size(axis) == 1 || (onCells && whole.Contains(next)));
        const bool ofWall = axis == normal && !solid && !inside && !whole.Contains(next) && walls &&
          walls->GetNumberOfValues() == 6 && walls->GetVariantValue(side).ToDouble() != 0;
        if (!ofBody && !ofWall)
        {
          continue;
        }
        std::array<vtkIdType, 4> quad{};
        for (int n = 0; n < 4; ++n)
        {
          Index3 corner = at;
          corner[axis] += upper ? 1 : 0;
          corner[(axis + 1) % 3] += n == 1 || n == 2 ? 1 : 0;
          corner[(axis + 2) % 3] += n >= 2 ? 1 : 0;
          quad[(upper == rightHanded) == solid ? n : 3 - n] =
            bodies->GetPoints()->InsertNextPoint(CornerOf(piece, corner, onCells).data());
        }
        bodies->GetPolys()->InsertNextCell(4, quad.data());
      }
    });
}

/// The piece's part of the whole grid's twelve edges.
void AddOutline(const GridPiece& piece, vtkPolyData* bodies)
{
  for (int n = 0; n < 12; ++n)
  {
    Box edge = piece.Whole;
    for (const int turn : { 1, 2 })
    {
      const int axis = (n / 4 + turn) % 3;
      const Index end = (n & turn) == 0 ? edge.Begin[axis] : edge.End[axis] - 1;
      edge = edge.With(axis, end, end + 1);
    }
    if (edge = edge.Intersect(piece.Points); edge.Count() > 1)
    {
      bodies->GetLines()->InsertNextCell(static_cast<int>(edge.Count()));
      ForEachSample(edge,
        [&](const Index3& at)
        {
          bodies->GetLines()->InsertCellPoint(
            bodies->GetPoints()->InsertNextPoint(piece.Grid->GetPoint(piece.Points.Offset(at))));
        });
    }
  }
}
}

void vtkWallFlowBodiesRepresentation::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
}

int vtkWallFlowBodiesRepresentation::RequestData(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  const std::optional<GridPiece> piece = GridPiece::Of(inputs[0]->GetInformationObject(0));
  if (!piece)
  {
    return this->Superclass::RequestData(request, inputs, outputs);
  }
  vtkNew<vtkPolyData> bodies;
  vtkNew<vtkPoints> corners;
  corners->SetDataTypeToDouble();
  bodies->SetPoints(corners);
  bodies->SetLines(vtkNew<vtkCellArray>());
  bodies->SetPolys(vtkNew<vtkCellArray>());
  AddOutline(*piece, bodies);
  vtkDataArray* ofPoints = piece->Grid->GetPointData()->GetArray("Fluid");
  if (!piece->Points.Empty())
  {
    AddFaces(*piece, ofPoints ? ofPoints : piece->Grid->GetCellData()->GetArray("Fluid"), !ofPoints,
      bodies);
  }
  this->GeometryFilter->SetInputDataObject(0, bodies);
  this->MultiBlockMaker->Update();
  // NOLINTNEXTLINE(bugprone-parent-virtual-call): the parent would draw the outside
  return this->vtkPVDataRepresentation::RequestData(request, inputs, outputs);
}

void vtkWallFlowBodiesRepresentation::UpdateColoringParameters()
{
  this->Superclass::UpdateColoringParameters();
  this->Property->SetBackfaceCulling(true);
}
