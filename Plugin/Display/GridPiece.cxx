#include "Plugin/Display/GridPiece.h"

#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkFieldData.h>
#include <vtkInformation.h>
#include <vtkStreamingDemandDrivenPipeline.h>

namespace wallflow
{
namespace
{
Box PointsIn(const int* extent)
{
  return { { extent[0], extent[2], extent[4] }, { extent[1] + 1, extent[3] + 1, extent[5] + 1 } };
}
}

std::optional<GridPiece> GridPiece::Of(vtkInformation* input)
{
  vtkDataSet* grid = input ? vtkDataSet::GetData(input) : nullptr;
  if (!grid || grid->GetExtentType() != VTK_3D_EXTENT)
  {
    return std::nullopt;
  }
  const int* extent = grid->GetInformation()->Get(vtkDataObject::DATA_EXTENT());
  const int* whole = input->Get(vtkStreamingDemandDrivenPipeline::WHOLE_EXTENT());
  return GridPiece{ grid, PointsIn(extent), PointsIn(whole ? whole : extent) };
}

int AxisIn(vtkDataSet* grid, const char* name)
{
  vtkDataArray* array = grid->GetFieldData()->GetArray(name);
  const double axis = array && array->GetNumberOfTuples() > 0 ? array->GetComponent(0, 0) : -1;
  return axis == 0 || axis == 1 || axis == 2 ? static_cast<int>(axis) : -1;
}

Box CellsAmong(Box points)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    points.End[axis] -= points.Size(axis) > 1 ? 1 : 0;
  }
  return points;
}
}
