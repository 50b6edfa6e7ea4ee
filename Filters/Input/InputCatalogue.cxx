#include "Filters/Input/InputCatalogue.h"

#include "Common/Arrays.h"
#include "Common/RecordStorage.h"
#include "Filters/Input/Upstream.h"
#include "Filters/Roles/FirstRelease.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkMultiProcessStream.h>
#include <vtkUnsignedCharArray.h>

namespace wallflow
{
namespace
{
struct ListedArray : ArrayEntry
{
  std::optional<ArrayRecord> OwnRecord;
  ArrayHistory History;
};

/// Tells every rank the arrays that rank `source` has. Collective.
std::vector<ListedArray> ListArrays(vtkDataSet* data, Request& request, int source)
{
  vtkMultiProcessStream stream;
  for (const bool onCells : { false, true })
  {
    auto* holder = request.Ranks.Rank() == source ? AttributesOf(data, onCells) : nullptr;
    for (int index = 0; holder && index < holder->GetNumberOfArrays(); ++index)
    {
      vtkDataArray* array = holder->GetArray(index);
      if (!array || !array->GetName())
      {
        continue;
      }
      const std::string name = array->GetName();
      const auto record = ArrayRecord::FromText(RecordTextOn(array), onCells);
      const ArrayHistory history =
        record && !record->Interpolated ? ArrayHistory() : HistoryOf(request.Input, name, onCells);
      if (!history.MadeOnRequest)
      {
        stream << name << onCells << array->GetNumberOfComponents() << array->GetDataType()
               << (array == holder->GetVectors()) << (array == holder->GetGhostArray())
               << UnitsLabelOf(array) << RecordTextOn(array) << history.Calculated
               << history.Converted;
      }
    }
  }
  std::vector<unsigned char> raw = stream.GetRawData();
  request.Ranks.Broadcast(raw, source);
  stream.SetRawData(raw);

  std::vector<ListedArray> arrays;
  for (std::string record; !stream.Empty();)
  {
    ListedArray& array = arrays.emplace_back();
    stream >> array.Name >> array.OnCells >> array.Components >> array.StoredType >>
      array.IsActiveVectors >> array.IsGhostFlags >> array.UnitsLabel >> record >>
      array.History.Calculated >> array.History.Converted;
    array.Type = array.StoredType == VTK_FLOAT ? Precision::Single : Precision::Double;
    array.OwnRecord = ArrayRecord::FromText(record, array.OnCells);
  }
  return arrays;
}

NameContext ContextOf(bool onCells, const std::vector<ListedArray>& arrays,
  const InputCatalogue& catalogue, Request& request)
{
  NameContext context{ {}, catalogue.FieldData(),
    [grid = catalogue.Grid(), onCells, &request](const std::string& name)
    {
      vtkDataArray* array = grid ? AttributesOf(grid, onCells)->GetArray(name.c_str()) : nullptr;
      const double lowest = request.Ranks.Minimum(
        array && array->GetNumberOfTuples() > 0 ? array->GetFiniteRange(0)[0] : Infinity);
      if (!request.Part)
      {
        return lowest;
      }
      std::vector<double>& seen = request.Part->Seen->Numbers["lowest of " + name];
      seen = { seen.empty() ? lowest : std::min(seen[0], lowest) };
      return seen[0];
    } };
  for (const ArrayEntry& other : arrays)
  {
    if (other.OnCells == onCells)
    {
      context.Arrays[other.Name] = other.Components;
    }
  }
  return context;
}
}

InputCatalogue::InputCatalogue(vtkDataSet* grid, Request& request)
  : Input(grid)
{
  Communicator& ranks = request.Ranks;
  const double first =
    ranks.Minimum(grid && grid->GetNumberOfPoints() > 0 ? ranks.Rank() : Infinity);
  this->AnySamples = first < Infinity;
  if (!this->AnySamples)
  {
    return;
  }
  const int source = static_cast<int>(first);
  const std::vector<ListedArray> arrays = ListArrays(grid, request, source);
  if (ranks.Rank() == source)
  {
    this->Data = UpToDate(ReadMetadata(grid->GetFieldData()));
    this->Dropped =
      HasDescription(this->Data) ? Metadata() : UpToDate(DroppedDescription(request.Input));
  }
  this->Data.Broadcast(ranks, source);
  this->Dropped.Broadcast(ranks, source);

  // Without its description, a grid in wall units must not pass for one in the data's.
  const FlowDescription dropped = FlowDescription::From(this->Dropped);
  Units gridUnit = dropped.Scales.GridUnit;
  bool anyRecord = false;
  for (const ListedArray& array : arrays)
  {
    const auto& record = array.OwnRecord;
    anyRecord = anyRecord || record;
    gridUnit =
      record && record->Scaling == ArrayRecord::Scalings::ValuesAndGrid ? record->Unit : gridUnit;
  }
  if (!HasDescription(this->Data) && !(gridUnit == Units()))
  {
    this->Data.Numbers["WallUnitLength"] = { gridUnit.Length };
    this->Data.Numbers["WallUnitVelocity"] = { gridUnit.Velocity };
  }
  this->Description = FlowDescription::From(this->Data);
  if (this->Description.IsInSpace() && ranks.Any(grid && IsGrid(grid)))
  {
    // It was resampled, or the part that is left is Cartesian. Either way it has other axes.
    static_cast<Geometry&>(this->Description) = {};
    this->Description.Boundaries.Ends = {};
  }
  this->Description.Boundaries.HasSolids |= dropped.Boundaries.HasSolids;

  const bool afterStage = anyRecord || HasRecordList(this->Data);
  for (const ListedArray& array : arrays)
  {
    // Where others still carry their records, an array with room for one has been made since.
    const bool isNew = array.History.Calculated || (anyRecord && array.UnitsLabel.empty());
    const bool recalled = !array.OwnRecord && !HasRecordList(this->Data);
    auto stored = array.OwnRecord || isNew
      ? array.OwnRecord
      : ListedRecord(recalled ? this->Dropped : this->Data, array.Name, array.OnCells);
    // In some ParaViews, Cell Data to Point Data passes on the list, but not the arrays' records.
    if (const auto original = ListedRecord(this->Data, array.Name, !array.OnCells);
        original && !stored && !isNew)
    {
      stored = original->AsInterpolated();
    }
    ArrayRecord& record = this->Entries.emplace_back(array).Record;
    if (stored)
    {
      // The filter that dropped the list may have mixed times, whose wall units differ.
      const bool mixed = recalled && stored->Unit.Length != 1;
      record = Reconcile(
        array.Name, mixed ? stored->WithDoubt(ArrayRecord::UnitDoubts::Unknown) : *stored);
      continue;
    }
    const NameContext context = ContextOf(array.OnCells, arrays, *this, request);
    record = HasDescription(this->Data) && !afterStage && !array.History.Calculated
      ? RecordOfFirstRelease(array.Name, array.Components, context)
      : InterpretName(array.Name, array.Components, context)
          .MadeElsewhere(
            array.History.Calculated, afterStage, this->Description.Scales.IsRescaled());
    record = array.History.Converted ? record.AsInterpolated() : record;
  }
}

std::string InputCatalogue::DescriptionDroppedBy() const
{
  return this->Dropped.Text(DroppedBy);
}

std::optional<ArrayEntry> Take(const Finding& role, Request& request)
{
  if (!role.Failure.empty())
  {
    throw Error(role.Failure);
  }
  request.Summary.Append(role.Summary);
  request.Warnings.Append(role.Rivalry);
  request.Warnings.Append(role.Doubts);
  return role.Array;
}
}
