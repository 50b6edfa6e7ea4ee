#include "vtkWallFlowTableWriter.h"

#include "Common/Arrays.h"
#include "Common/Core/Axis.h"
#include "Common/RecordStorage.h"
#include "Common/Request.h"
#include "Filters/Saving/AtomicFile.h"
#include "Readers/ReferenceProfile/OwnTable.h"
#include "Results/Collection.h"
#include "Results/ColumnMeanings.h"

#include <vtkErrorCode.h>
#include <vtkMultiProcessController.h>
#include <vtkObjectFactory.h>

#include <algorithm>
#include <cmath>

using namespace wallflow;

vtkStandardNewMacro(vtkWallFlowTableWriter);

namespace
{
/// Rounding bound: the share of a coordinate's size by which two ways to compute it may differ.
constexpr double PlaceRounding = 1e-12;

std::vector<std::string> TextsOf(vtkAbstractArray* array)
{
  std::vector<std::string> texts(array->GetNumberOfValues());
  for (Index n = 0; n < Length(texts); ++n)
  {
    texts[n] = array->GetVariantValue(n).ToString();
  }
  return texts;
}

Column ColumnOf(vtkDataArray* array)
{
  const int components = array->GetNumberOfComponents();
  Column column{ array->GetName(), std::vector<double>(array->GetNumberOfValues()), components,
    array->GetDataType() != VTK_FLOAT && array->GetDataType() != VTK_DOUBLE };
  for (Index n = 0; n < Length(column.Values); ++n)
  {
    column.Values[n] = array->GetComponent(n / components, static_cast<int>(n % components));
  }
  return column;
}

/// The samples' x, y and z, or nothing for a table.
std::vector<Column> PlacesOf(const Collection& data, bool onCells)
{
  const ArrayList& places = data.Parts[onCells ? Collection::CellPlaces : Collection::PointPlaces];
  const ArrayList& lines = data.Parts[Collection::Lines];
  const Box samples = onCells ? CellsOf(data.Lattice) : data.Lattice;
  std::vector<Column> columns;
  for (int axis = 0; axis < 3 && !(places.empty() && lines.empty()); ++axis)
  {
    std::vector<double>& values = columns.emplace_back(Column{ { "XYZ"[axis] }, {} }).Values;
    auto* array = vtkDataArray::SafeDownCast(lines.empty() ? places[0] : lines[axis]);
    if (lines.empty())
    {
      for (Index n = 0; n < array->GetNumberOfTuples(); ++n)
      {
        values.push_back(array->GetComponent(n, axis));
      }
      continue;
    }
    std::vector<double> line = ColumnOf(array).Values;
    line = onCells && line.size() > 1 ? Midpoints(line) : line;
    ForEachSample(
      samples, [&](const Index3& at) { values.push_back(line[at[axis] - samples.Begin[axis]]); });
  }
  return columns;
}

/// Whether a coordinate is 0 throughout, or stands in a column already.
bool SaysNothingNew(const std::vector<double>& place, const std::vector<Column>& columns)
{
  double size = 0;
  for (const double value : place)
  {
    size = std::max(size, std::abs(value));
  }
  const auto repeats = [&](const Column& column)
  {
    for (int component = 0; component < column.Components; ++component)
    {
      Index n = 0;
      while (n < Length(place) &&
        std::abs(column.Values[n * column.Components + component] - place[n]) <=
          PlaceRounding * size)
      {
        ++n;
      }
      if (n == Length(place))
      {
        return true;
      }
    }
    return false;
  };
  return size == 0 || std::any_of(columns.begin(), columns.end(), repeats);
}

void AddValues(const ArrayList& values, OwnTable& table)
{
  for (const auto& array : values)
  {
    const std::string name = array->GetName();
    // What only the filters need of the input's grid.
    if (name == "ArrayRecords" || StartsWith(name, "CellFaces") ||
      StartsWith(name, "CellCenters") || array->GetNumberOfValues() == 0)
    {
      continue;
    }
    if (auto* numbers = vtkDataArray::SafeDownCast(array))
    {
      table.Values.push_back(ColumnOf(numbers));
    }
    else
    {
      table.Notes.push_back({ name, TextsOf(array) });
    }
  }
}

OwnTable TableOf(const Collection& data)
{
  OwnTable table;
  table.Version = WALLFLOW_VERSION;
  AddValues(data.Parts[Collection::Values], table);
  const bool onCells = !data.Parts[Collection::Cells].empty();
  for (const auto& array : data.Parts[onCells ? Collection::Cells : Collection::Points])
  {
    auto* numbers = vtkDataArray::SafeDownCast(array);
    if (data.IsTable && std::string(array->GetName()) == "vtkValidPointMask" &&
      (table.Find("YPlus") || table.Find("Wavenumber")))
    {
      continue; // it only keeps 0 off a logarithmic axis
    }
    if (numbers)
    {
      table.Columns.push_back(ColumnOf(numbers));
    }
    else if (array->GetNumberOfComponents() == 1)
    {
      table.Words.push_back({ array->GetName(), TextsOf(array) });
    }
  }
  if (table.Columns.empty())
  {
    Fail("cannot be written, since the input has no columns of numbers. If a stage has failed, its "
         "message says why");
  }
  for (const Column& column : table.Columns)
  {
    if (Length(column.Values) != table.Rows() * column.Components)
    {
      Fail("cannot be written, since '", column.Name, "' has another length than the first array");
    }
  }
  std::vector<Column> places = PlacesOf(data, onCells);
  for (auto place = places.rbegin(); place != places.rend(); ++place)
  {
    if (Length(place->Values) == table.Rows() && !SaysNothingNew(place->Values, table.Columns))
    {
      place->Name += table.Find(place->Name) ? "Coordinate" : "";
      table.Columns.insert(table.Columns.begin(), std::move(*place));
    }
  }
  if (const Box samples = onCells ? CellsOf(data.Lattice) : data.Lattice; !data.Lattice.Empty())
  {
    table.Shape = { samples.Size(2), samples.Size(1), samples.Size(0) };
  }
  for (const auto& array : onCells ? data.Parts[Collection::Points] : ArrayList())
  {
    table.Notes.push_back({ "LeftOut", { Concat("the point data ", array->GetName()) } });
  }
  return table;
}

/// An average over time has none of its own.
void AddTime(vtkDataObject* data, OwnTable& table)
{
  const auto rulesOut = [](const Column& value)
  { return value.Name == "Time" || (value.Name == "Snapshots" && value.Values[0] > 1); };
  vtkInformation* information = data->GetInformation();
  if (information->Has(vtkDataObject::DATA_TIME_STEP()) &&
    std::none_of(table.Values.begin(), table.Values.end(), rulesOut))
  {
    table.Values.push_back({ "Time", { information->Get(vtkDataObject::DATA_TIME_STEP()) } });
  }
}
}

void vtkWallFlowTableWriter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
}

int vtkWallFlowTableWriter::FillInputPortInformation(int, vtkInformation* information)
{
  information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

vtkTypeBool vtkWallFlowTableWriter::ProcessRequest(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  if (request->Has(Pipeline::REQUEST_UPDATE_EXTENT()))
  {
    AskForPiece(inputs[0]->GetInformationObject(0),
      Communicator(vtkMultiProcessController::GetGlobalController()));
  }
  return this->Superclass::ProcessRequest(request, inputs, outputs);
}

void vtkWallFlowTableWriter::WriteData()
{
  Communicator ranks(vtkMultiProcessController::GetGlobalController());
  const std::string failure = ranks.Attempt(
    [&]
    {
      const Collection all = Collection::Of(this->GetInput(), Collection::Everything, ranks, false);
      if (ranks.Rank() > 0)
      {
        return;
      }
      try
      {
        OwnTable table = TableOf(all);
        const Metadata listed = ReadMetadata(this->GetInput()->GetFieldData());
        const std::vector<std::string> meanings = MeaningsOf(table, all.IsTable,
          [&](const std::string& name)
          { return ListedRecord(listed, name, !all.Parts[Collection::Cells].empty()); });
        AddTime(this->GetInput(), table);
        AtomicFile(this->FileName)
          .Replace([&](const ByteSink& write) { table.Write(meanings, write); });
      }
      catch (const Error& error)
      {
        Fail("The file '", this->FileName, "' ", error.what(), ".");
      }
    });
  this->SetErrorCode(failure.empty() ? vtkErrorCode::NoError : vtkErrorCode::UserError);
  if (!failure.empty() && ranks.Rank() == 0)
  {
    vtkErrorMacro(<< failure);
  }
}
