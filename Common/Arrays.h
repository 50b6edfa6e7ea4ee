#pragma once

#include "Common/Core/Field.h"
#include "Common/Core/Memory.h"
#include "Common/Core/Metadata.h"
#include "Common/Core/Table.h"

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

class vtkDataObject;
class vtkDataSet;
class vtkDataSetAttributes;
class vtkFieldData;
class vtkRectilinearGrid;
class vtkTable;

namespace wallflow
{
/// A named array of uninitialised values, from AllocateField.
template <typename ArrayType>
vtkSmartPointer<ArrayType> NewArray(const std::string& name, Index tuples, int components = 1)
{
  using Value = typename ArrayType::ValueType;
  auto array = vtkSmartPointer<ArrayType>::New();
  array->SetName(name.c_str());
  array->SetNumberOfComponents(components);
  const Index count = tuples * components;
  array->SetArray(static_cast<Value*>(AllocateField(count * sizeof(Value))), count, 0,
    ArrayType::VTK_DATA_ARRAY_USER_DEFINED);
  array->SetArrayFreeFunction(ReleaseField);
  return array;
}

vtkSmartPointer<vtkDataArray> NewRealArray(
  const std::string& name, Precision precision, Index tuples, int components = 1);
vtkSmartPointer<vtkDataArray> NewArrayOf(
  const std::string& name, const std::vector<double>& values, int components = 1);

/// A view of an interleaved float or double array; absent for any other kind.
Field ViewOf(vtkDataArray* array);

Metadata ReadMetadata(vtkFieldData* fieldData);
/// Adds or replaces arrays. An empty entry removes the array of its name.
void WriteMetadata(const Metadata& data, vtkFieldData* fieldData);
void WriteColumns(const std::vector<Column>& columns, vtkTable* table);

/// Whether the data is an image or a rectilinear grid.
bool IsGrid(vtkDataObject* data);
vtkDataSetAttributes* AttributesOf(vtkDataSet* data, bool onCells);
vtkDataArray* CoordinatesOf(vtkRectilinearGrid* grid, int axis);
void SetCoordinates(vtkRectilinearGrid* grid, int axis, const std::vector<double>& values);
/// Hides the samples where `fluid` is 0, so that views leave them out. Other ghost flags stay.
void HideSolids(vtkDataSet* grid, const unsigned char* fluid, bool onCells);

/// VTK's extent of a box of points, and the reverse.
std::array<int, 6> ExtentOf(const Box& points);
Box PointsOf(const int* extent);
/// The cells between a box of points. As in VTK, a flat direction has one.
Box CellsOf(const Box& points);
}
