#include "Common/CurvedGrids.h"

#include "Common/Arrays.h"
#include "Common/Core/ArrayNames.h"
#include "Common/Core/Turn.h"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkInformation.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkStructuredGrid.h>

namespace wallflow
{
namespace
{
std::vector<Turn> TurnsAt(const GridShape& shape, const std::vector<double>& angles)
{
  std::vector<Turn> turns(angles.size());
  std::transform(
    angles.begin(), angles.end(), turns.begin(), [&](double angle) { return shape.TurnAt(angle); });
  return turns;
}

/// A copy with the same name, record and type, if that is real.
vtkSmartPointer<vtkDataArray> Turned(
  vtkDataArray* array, const Box& samples, int azimuthal, const std::vector<Turn>& turns)
{
  const int components = array->GetNumberOfComponents();
  auto turned = NewRealArray(array->GetName(),
    array->GetDataType() == VTK_FLOAT ? Precision::Single : Precision::Double, samples.Count(),
    components);
  const Field view = ViewOf(array);
  for (int c = 0; !view && c < components; ++c)
  {
    turned->CopyComponent(c, array, c);
  }
  TurnField(samples, view ? view : ViewOf(turned), ViewOf(turned),
    [&](const Index3& at) { return turns[at[azimuthal] - samples.Begin[azimuthal]]; });
  if (array->HasInformation())
  {
    turned->CopyInformation(array->GetInformation());
  }
  return turned;
}
}

vtkSmartPointer<vtkDataSet> NewStructuredGrid(const Box& points, const NodePlaces& places)
{
  const auto positions = NewArray<vtkDoubleArray>("Points", points.Count(), 3);
  ForEachTile(points,
    [&](const Box& tile)
    {
      ForEachSample(tile,
        [&, all = positions->GetPointer(0)](const Index3& at)
        { std::copy_n(places(at).begin(), 3, all + 3 * points.Offset(at)); });
    });
  vtkNew<vtkPoints> holder;
  holder->SetData(positions);
  auto grid = vtkSmartPointer<vtkStructuredGrid>::New();
  grid->SetExtent(ExtentOf(points).data());
  grid->SetPoints(holder);
  return grid;
}

NodePlaces PolarPlaces(
  const GridShape& shape, const std::array<std::vector<double>, 3>& lines, const Index3& first)
{
  return [shape, lines, first, turns = TurnsAt(shape, lines[shape.AzimuthalAxis])](const Index3& at)
  {
    const auto along = [&](int axis) { return lines[axis][at[axis] - first[axis]]; };
    return shape.PolarPlace({ along(0), along(1), along(2) },
      turns[at[shape.AzimuthalAxis] - first[shape.AzimuthalAxis]]);
  };
}

void PlaceInSpace(vtkDataSet* polar, GridShape shape, const Vector3& origin, vtkDataSet* output)
{
  shape.AxisOrigin = origin;
  const Box points = PointsOf(polar->GetInformation()->Get(vtkDataObject::DATA_EXTENT()));
  std::array<std::vector<double>, 3> lines;
  for (int axis = 0; axis < 3 && !points.Empty(); ++axis)
  {
    Index3 at = points.Begin;
    for (; at[axis] < points.End[axis]; ++at[axis])
    {
      lines[axis].push_back(polar->GetPoint(points.Offset(at))[axis]);
    }
  }
  output->CopyStructure(NewStructuredGrid(points, PolarPlaces(shape, lines, points.Begin)));
  output->GetPointData()->ShallowCopy(polar->GetPointData());
  output->GetCellData()->ShallowCopy(polar->GetCellData());
  output->GetFieldData()->ShallowCopy(polar->GetFieldData());
  WriteMetadata(shape.ToMetadata(), output->GetFieldData());

  const std::vector<double>& angles = lines[shape.AzimuthalAxis];
  for (const bool onCells : { false, true })
  {
    const Box samples = onCells ? CellsOf(points) : points;
    const std::vector<Turn> turns =
      TurnsAt(shape, onCells && angles.size() > 1 ? Midpoints(angles) : angles);
    vtkDataSetAttributes* arrays = AttributesOf(output, onCells);
    for (int n = 0; n < arrays->GetNumberOfArrays() && !points.Empty(); ++n)
    {
      vtkDataArray* array = arrays->GetArray(n);
      if (array && array->GetName() && array->GetNumberOfTuples() == samples.Count() &&
        TurnsWithFrame(array->GetName(), array->GetNumberOfComponents()))
      {
        arrays->AddArray(Turned(array, samples, shape.AzimuthalAxis, turns));
      }
    }
  }
}
}
