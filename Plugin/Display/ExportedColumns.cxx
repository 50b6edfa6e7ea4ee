#include "Plugin/Display/ExportedColumns.h"

#include "Plugin/Display/Proxies.h"

#include <vtkCompositeDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkFieldData.h>
#include <vtkTable.h>
#include <vtksys/SystemTools.hxx>

#include <algorithm>

namespace wallflow
{
namespace
{
/// The flow's description also has the numbers of its axes, and flags, which are no results.
bool IsResult(const char* name)
{
  return name && !vtksys::SystemTools::StringEndsWith(name, "Axis") &&
    !Has({ "BodiesOnSamples", "HasSolids", "PressureLevel", "PressureSlot" }, name);
}

std::vector<vtkDoubleArray*> SingleValuesOf(vtkDataObject* data)
{
  std::vector<vtkDoubleArray*> found;
  vtkFieldData* arrays = data ? data->GetFieldData() : nullptr;
  for (int n = 0; arrays && n < arrays->GetNumberOfArrays(); ++n)
  {
    auto* array = vtkDoubleArray::SafeDownCast(arrays->GetAbstractArray(n));
    if (array && IsResult(array->GetName()) && array->GetNumberOfValues() == 1)
    {
      found.push_back(array);
    }
  }
  return found;
}
}

ExportedColumn NewColumn(const std::string& name, const std::vector<double>& values)
{
  auto column = ExportedColumn::New();
  column->SetName(name.c_str());
  column->SetNumberOfValues(static_cast<vtkIdType>(values.size()));
  std::copy(values.begin(), values.end(), column->GetPointer(0));
  return column;
}

void PassSingleValues(vtkDataObject* output, vtkDataObject* tables)
{
  for (vtkTable* table : vtkCompositeDataSet::GetDataSets<vtkTable>(tables))
  {
    vtkNew<vtkFieldData> values;
    for (vtkDoubleArray* value : SingleValuesOf(output))
    {
      values->AddArray(value);
    }
    table->SetFieldData(values);
  }
}

std::vector<ExportedColumn> SingleValueColumns(vtkTable* table, std::size_t rows)
{
  std::vector<ExportedColumn> columns;
  for (vtkDoubleArray* value : SingleValuesOf(table))
  {
    columns.push_back(NewColumn(value->GetName(), std::vector<double>(rows, value->GetValue(0))));
  }
  return columns;
}
}
