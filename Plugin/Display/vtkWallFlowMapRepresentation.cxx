#include "vtkWallFlowMapRepresentation.h"

#include "Plugin/Display/ExportedColumns.h"
#include "Plugin/Display/MapPainter.h"

#include <vtkAxis.h>
#include <vtkCellData.h>
#include <vtkChartXY.h>
#include <vtkDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkTable.h>

#include <cmath>
#include <utility>

using namespace wallflow;

vtkStandardNewMacro(vtkWallFlowMapRepresentation);

namespace
{
/// The arrays by which a map of cavitation is known.
constexpr std::array<const char*, 2> Limits{ "InceptionMargin", "Subcooling" };

/// From a table of x, y and the value, with a row a sample and x varying fastest.
MapData MapOf(
  vtkTable* table, bool exponentiate, bool hideLastColumn, bool hideLastRow, vtkChart* chart)
{
  const auto at = [&](vtkIdType row, const char* column)
  { return table->GetValueByName(row, column).ToDouble(); };
  const auto coordinate = [&](vtkIdType row, const char* column)
  { return exponentiate ? std::pow(10, at(row, column)) : at(row, column); };
  const auto hasPlace = [&](int axis, double value)
  { return value > 0 || !chart->GetAxis(axis)->GetLogScale(); };

  const vtkIdType count = table->GetNumberOfRows();
  vtkIdType width = 0;
  while (width < count && at(width, "y") == at(0, "y"))
  {
    ++width;
  }
  const bool hasLimits = table->GetColumnByName(Limits[0]) && table->GetColumnByName(Limits[1]);
  MapData map;
  for (vtkIdType first = 0; width > 0 && first + (hideLastRow ? 2 : 1) * width <= count;
       first += width)
  {
    if (!hasPlace(vtkAxis::LEFT, coordinate(first, "y")))
    {
      continue;
    }
    map.Y.push_back(coordinate(first, "y"));
    map.X.clear();
    for (vtkIdType n = first; n < first + width - (hideLastColumn ? 1 : 0); ++n)
    {
      if (hasPlace(vtkAxis::BOTTOM, coordinate(n, "x")))
      {
        map.X.push_back(coordinate(n, "x"));
        map.Values.push_back(at(n, "value"));
        if (hasLimits)
        {
          map.InceptionMargin.push_back(at(n, Limits[0]));
          map.Subcooling.push_back(at(n, Limits[1]));
        }
      }
    }
  }
  return map;
}
}

vtkWallFlowMapRepresentation::vtkWallFlowMapRepresentation()
{
  this->SetFieldAssociation(vtkDataObject::FIELD_ASSOCIATION_ROWS);
}

vtkWallFlowMapRepresentation::~vtkWallFlowMapRepresentation() = default;

void vtkWallFlowMapRepresentation::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Array: " << this->ArrayName << "\n"
     << indent << "ColorRange: " << this->ColorRange[0] << " " << this->ColorRange[1] << "\n"
     << indent << "LogarithmicColors: " << this->LogarithmicColors << "\n"
     << indent << "CoordinatesAreLogarithms: " << this->CoordinatesAreLogarithms << "\n"
     << indent << "HideLastColumn: " << this->HideLastColumn << "\n"
     << indent << "HideLastRow: " << this->HideLastRow << "\n"
     << indent << "Quantities: " << this->BottomQuantity << " " << this->LeftQuantity << "\n"
     << indent << "ZeroDiscriminant: " << this->ZeroDiscriminant << "\n";
}

void vtkWallFlowMapRepresentation::SelectArray(int, int, int, int, const char* name)
{
  if (name && std::exchange(this->ArrayName, name) != name)
  {
    this->MarkModified();
  }
}

void vtkWallFlowMapRepresentation::SetVisibility(bool visible)
{
  this->Superclass::SetVisibility(visible);
  if (!visible)
  {
    this->Painter.reset();
  }
}

bool vtkWallFlowMapRepresentation::RemoveFromView(vtkView* view)
{
  this->Painter.reset();
  return this->Superclass::RemoveFromView(view);
}

vtkSmartPointer<vtkDataObject> vtkWallFlowMapRepresentation::TransformInputData(vtkDataObject* data)
{
  auto table = vtkSmartPointer<vtkTable>::New();
  auto* grid = vtkDataSet::SafeDownCast(data);
  const char* name = this->ArrayName.c_str();
  vtkDataArray* onPoints = grid ? grid->GetPointData()->GetArray(name) : nullptr;
  vtkDataArray* values = grid && !onPoints ? grid->GetCellData()->GetArray(name) : onPoints;
  std::array<vtkNew<vtkDoubleArray>, 3> columns;
  for (vtkIdType n = 0; values && n < values->GetNumberOfTuples(); ++n)
  {
    std::array<double, 6> bounds{};
    if (!onPoints)
    {
      grid->GetCellBounds(n, bounds.data());
    }
    for (int axis = 0; axis < 2; ++axis)
    {
      columns[axis]->InsertNextValue(
        onPoints ? grid->GetPoint(n)[axis] : (bounds[2 * axis] + bounds[2 * axis + 1]) / 2);
    }
    columns[2]->InsertNextValue(values->GetComponent(n, 0));
  }
  constexpr std::array<const char*, 3> names{ "x", "y", "value" };
  for (int n = 0; n < 3; ++n)
  {
    columns[n]->SetName(names[n]);
    table->AddColumn(columns[n]);
  }
  for (const char* limit : Limits)
  {
    if (vtkDataArray* array = onPoints ? grid->GetPointData()->GetArray(limit) : nullptr)
    {
      table->AddColumn(array);
    }
  }
  return table;
}

vtkSmartPointer<vtkDataObject> vtkWallFlowMapRepresentation::TransformTable(
  vtkSmartPointer<vtkDataObject> tables)
{
  PassSingleValues(this->GetInput(), tables);
  return this->Superclass::TransformTable(tables);
}

bool vtkWallFlowMapRepresentation::Export(ChartExporter* exporter)
{
  // The view has opened the file for lines over one abscissa.
  if (!this->Painter || !exporter->IsA("vtkCSVExporter") ||
    !exporter->Open(ChartExporter::STREAM_ROWS))
  {
    return false;
  }
  const MapData& map = this->Painter->Data();
  std::vector<double> x;
  std::vector<double> y;
  for (const double height : map.Y)
  {
    x.insert(x.end(), map.X.begin(), map.X.end());
    y.insert(y.end(), map.X.size(), height);
  }
  std::vector<ExportedColumn> columns = SingleValueColumns(this->GetLocalOutput(), x.size());
  columns.insert(columns.begin(),
    { NewColumn(this->BottomQuantity, x), NewColumn(this->LeftQuantity, y),
      NewColumn(this->ArrayName, map.Values) });
  vtkNew<vtkFieldData> table;
  for (const ExportedColumn& column : columns)
  {
    // Two columns have one name in the density of an array and itself.
    while (table->HasArray(column->GetName()))
    {
      column->SetName((std::string(column->GetName()) + "_").c_str());
    }
    table->AddArray(column);
  }
  exporter->WriteHeader(table);
  exporter->WriteData(table);
  return true;
}

void vtkWallFlowMapRepresentation::PrepareForRendering()
{
  this->Painter.reset();
  vtkTable* table = this->GetLocalOutput();
  vtkChartXY* chart = this->GetChart();
  MapData map = table && chart
    ? MapOf(table, this->CoordinatesAreLogarithms, this->HideLastColumn, this->HideLastRow, chart)
    : MapData();
  if (map.X.size() > 1 && map.Y.size() > 1)
  {
    this->Painter = std::make_unique<MapPainter>(chart, std::move(map),
      MapStyle{ this->ArrayName, { this->BottomQuantity, this->LeftQuantity },
        { this->ColorRange[0], this->ColorRange[1] }, this->LogarithmicColors,
        this->ZeroDiscriminant });
  }
}
