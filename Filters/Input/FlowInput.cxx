#include "Filters/Input/FlowInput.h"

#include "Common/Core/ArrayNames.h"
#include "Common/Core/ParallelFor.h"
#include "Common/RecordStorage.h"
#include "Filters/Grid/Section.h"
#include "Filters/Input/CurvedGeometry.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkUnsignedCharArray.h>

#include <utility>

namespace wallflow
{
namespace
{
/// A mask that was interpolated counts as fluid where it is more fluid than solid.
constexpr double LeastFluid = 0.5;

constexpr std::array<bool, 3> NoAxis{};
}

FlowInput::FlowInput(Request& request, const InputCatalogue& catalogue, bool onCells)
  : Pass(request)
  , Contents(catalogue)
  , Input(catalogue.Grid())
  , OnCells(onCells)
  , Geometry(this->Input, onCells, catalogue.Flow(), request)
{
  this->Described.Ranks = &request.Ranks;
  this->Described.Layout = this->Geometry.Layout;
  this->Described.CartesianComponents = catalogue.Flow().AxisOrigin.has_value();
  this->Describe(catalogue.Flow());
  this->ReadMask();
}

void FlowInput::Describe(const FlowDescription& flow)
{
  static_cast<FlowDescription&>(this->Described) = flow;
  for (int axis = 0; axis < 3; ++axis)
  {
    FitAxis(axis, this->Geometry.Axes[axis], this->Described, this->DroppedFromDescription);
  }
  if (flow.Cylindrical)
  {
    FitCylindrical(this->Described, this->Pass.Warnings);
  }
  if (flow.IsBodyFitted())
  {
    this->Described.FirstNode = this->Geometry.Points.Begin;
    this->Described.Plane =
      std::make_shared<Section>(this->Geometry.Nodes, this->OnCells, this->Described.Axes);
  }
}

void FlowInput::SetMask(const unsigned char* fluid)
{
  this->Described.Mask = fluid;
  this->Described.HasMask = this->HasNewMask = true;
}

vtkDataArray* FlowInput::Array(const ArrayEntry& entry) const
{
  if (entry.OnCells != this->OnCells)
  {
    Fail("The array '", entry.Name, "' is ", entry.OnCells ? "cell" : "point",
      " data, but the filter's other arrays are not.");
  }
  vtkDataArray* array = AttributesOf(this->Input, this->OnCells)->GetArray(entry.Name.c_str());
  if (!array || array->GetNumberOfTuples() != this->Described.Held().Count() ||
    array->GetNumberOfComponents() != entry.Components)
  {
    Fail("The array '", entry.Name, "' does not have one tuple for each of the ",
      this->Described.Held().Count(), " samples on rank ", this->Pass.Ranks.Rank(), ".");
  }
  return array;
}

void FlowInput::ReadMask()
{
  ArrayEntries onSamples;
  std::copy_if(this->Contents.Arrays().begin(), this->Contents.Arrays().end(),
    std::back_inserter(onSamples),
    [&](const auto& entry) { return entry.OnCells == this->OnCells; });
  Roles roles = FindRoles(onSamples, {}, Need::Nothing);
  const auto& fluidEntry = roles.Of[Quantity::Mask].Array;
  const auto& share = roles.Of[Quantity::FluidShare].Array;
  this->Pass.Warnings.Append(roles.Of[Quantity::Mask].Rivalry);
  this->Described.Share = share ? this->Read(*share) : Field();
  const Index count = this->Described.Held().Count();
  vtkDataArray* fluid = fluidEntry && count > 0 ? this->Array(*fluidEntry) : nullptr;
  auto* bytes = vtkAOSDataArrayTemplate<unsigned char>::FastDownCast(fluid);
  const unsigned char* flags = bytes ? bytes->GetPointer(0) : nullptr;

  // Hidden samples are solids too, also where nothing wrote Fluid.
  vtkUnsignedCharArray* ghostArray =
    this->OnCells ? this->Input->GetCellGhostArray() : this->Input->GetPointGhostArray();
  const unsigned char* ghosts =
    ghostArray && ghostArray->GetNumberOfValues() == count ? ghostArray->GetPointer(0) : nullptr;
  const unsigned char hidden = this->OnCells ? int{ vtkDataSetAttributes::HIDDENCELL }
                                             : int{ vtkDataSetAttributes::HIDDENPOINT };
  unsigned char hidesMore = 0;
  for (Index n = 0; ghosts && n < count; ++n)
  {
    hidesMore |= !flags || flags[n] != 0 ? ghosts[n] & hidden : 0;
  }

  this->Described.HasMask = this->Pass.Ranks.Any(fluidEntry || hidesMore != 0);
  if (this->Described.Boundaries.HasSolids && !this->Described.HasMask)
  {
    this->Pass.Warnings.Add(
      "The flow has solids, but a filter upstream dropped their mask, so they count as "
      "fluid. Keep the array 'Fluid', or choose a Mask in FlowSetup.");
  }
  if (!this->Described.HasMask || count == 0 ||
    (flags && hidesMore == 0 && this->Geometry.Reversed == NoAxis))
  {
    this->Described.Mask = flags;
    return;
  }
  const auto mask = NewArray<vtkUnsignedCharArray>("Fluid", count);
  for (Index n = 0; n < count; ++n)
  {
    mask->SetValue(n,
      (!fluid || fluid->GetComponent(n, 0) >= LeastFluid) &&
        !(ghosts && (ghosts[n] & hidden) != 0));
  }
  this->Mirror(mask);
  this->Copies.emplace_back(mask);
  this->Described.Mask = mask->GetPointer(0);
}

void FlowInput::Mirror(vtkDataArray* array) const
{
  if (this->Geometry.Reversed == NoAxis)
  {
    return;
  }
  const Box& held = this->Described.Held();
  std::vector<double> first(array->GetNumberOfComponents());
  ForEachSample(held,
    [&](const Index3& at)
    {
      Index3 image = at;
      for (int axis = 0; axis < 3; ++axis)
      {
        image[axis] = this->Geometry.Reversed[axis]
          ? held.Begin[axis] + held.End[axis] - 1 - at[axis]
          : at[axis];
      }
      if (held.Offset(at) < held.Offset(image))
      {
        array->GetTuple(held.Offset(at), first.data());
        array->SetTuple(held.Offset(at), held.Offset(image), array);
        array->SetTuple(held.Offset(image), first.data());
      }
    });
}

bool FlowInput::Turns(const std::string& name, int components) const
{
  return this->Described.AxisOrigin && !this->Described.CartesianComponents &&
    TurnsWithFrame(name, components);
}

void FlowInput::TurnAroundAxis(const Field& source, const Field& target, bool toSpace) const
{
  const FlowGrid& grid = this->Described;
  std::vector<Turn> turns;
  for (const double angle : grid.Axes[grid.AzimuthalAxis].Centres)
  {
    turns.push_back(grid.TurnAt(toSpace ? angle : -angle));
  }
  TurnField(
    grid.Held(), source, target, [&](const Index3& at) { return turns[at[grid.AzimuthalAxis]]; });
}

Field FlowInput::InOwnFrame(const Field& vector)
{
  if (!vector || !this->Described.AxisOrigin)
  {
    return vector;
  }
  const Field turned = ViewOf(this->Copies.emplace_back(
    NewRealArray("", vector.Type, this->Described.Held().Count(), vector.Components)));
  this->TurnAroundAxis(vector, turned, false);
  return turned;
}

Field FlowInput::Read(const ArrayEntry& entry)
{
  if (!this->Turns(entry.Name, entry.Components))
  {
    return this->ReadStored(entry);
  }
  Field& turned = this->Turned[entry.Name];
  return turned = turned ? turned : this->InOwnFrame(this->ReadStored(entry));
}

Field FlowInput::ReadStored(const ArrayEntry& entry)
{
  const Index count = this->Described.Held().Count();
  if (count == 0)
  {
    return { nullptr, entry.Type, entry.Components };
  }
  vtkDataArray* array = this->Array(entry);
  if (const auto replaced = this->Replacements.find(entry.Name);
      replaced != this->Replacements.end())
  {
    return ViewOf(replaced->second);
  }
  const Field view = ViewOf(array);
  if (view && view.Type == entry.Type && this->Geometry.Reversed == NoAxis)
  {
    return view;
  }
  if (const auto known = this->Converted.find(entry.Name); known != this->Converted.end())
  {
    return known->second;
  }
  vtkDataArray* copy =
    this->Copies.emplace_back(NewRealArray(entry.Name, entry.Type, count, entry.Components));
  for (int c = 0; c < entry.Components; ++c)
  {
    copy->CopyComponent(c, array, c);
  }
  this->Mirror(copy);
  return this->Converted[entry.Name] = ViewOf(copy);
}

Field FlowInput::Replace(const ArrayEntry& entry)
{
  const Field values = this->ReadStored(entry);
  const Index count = this->Described.Held().Count();
  if (count == 0)
  {
    return values;
  }
  const auto copy = NewRealArray(entry.Name, entry.Type, count, entry.Components);
  std::memcpy(ViewOf(copy).Data, values.Data, count * values.TupleBytes());
  this->Copies.emplace_back(copy);
  return ViewOf(this->Replacements[entry.Name] = copy);
}

Field FlowInput::ReadVelocity(const ArrayEntry& entry)
{
  const Field values = this->Read(entry);
  const double unit = this->Described.Scales.GridUnit.Velocity / entry.Record.Unit.Velocity;
  const Box& held = this->Described.Held();
  if (unit == 1 || held.Empty())
  {
    return values;
  }
  const Field scaled =
    ViewOf(this->Copies.emplace_back(NewRealArray(entry.Name, values.Type, held.Count(), 3)));
  ParallelFor(held.Count(), held.Count(),
    [&](Index begin, Index end)
    {
      Dispatch(values.Type,
        [&](auto real)
        {
          using Real = decltype(real);
          std::transform(values.Tuple<Real>(begin), values.Tuple<Real>(end),
            scaled.Tuple<Real>(begin),
            [unit](Real value) { return static_cast<Real>(value / unit); });
        });
    });
  return scaled;
}

void FlowInput::AddResult(vtkDataArray* array, const ArrayRecord& record)
{
  PutRecord(array, record, this->OnCells);
  // A later result replaces an earlier one of its name, which kernels may still be reading.
  for (auto& earlier : this->Results)
  {
    if (std::string(earlier->GetName()) == array->GetName())
    {
      this->Copies.push_back(std::exchange(earlier, array));
      return;
    }
  }
  this->Results.emplace_back(array);
}

Field FlowInput::NewField(
  const std::string& name, const ArrayRecord& record, Precision precision, int components)
{
  const auto array = NewRealArray(name, precision, this->Described.Held().Count(), components);
  this->AddResult(array, record);
  return ViewOf(array);
}

void FlowInput::MakeRoomFor(vtkDataArray* result, vtkDataSetAttributes* attributes)
{
  const ArrayEntry* namesake = FindArray(this->Contents.Arrays(), result->GetName(), this->OnCells);
  const ArrayRecord record = ArrayRecord::FromText(RecordTextOn(result), this->OnCells).value();
  if (!namesake ||
    (namesake->Components == result->GetNumberOfComponents() &&
      namesake->Record.HasQuantityOf(record)))
  {
    return;
  }
  std::string name = "Input" + namesake->Name;
  while (FindArray(this->Contents.Arrays(), name, this->OnCells))
  {
    name.insert(0, "Input");
  }
  this->Pass.Warnings.Add("The input's '", namesake->Name,
    "' is not the quantity that this filter gives under that "
    "name, so it is passed on as '",
    name, "'.");
  if (vtkDataArray* array = attributes->GetArray(namesake->Name.c_str()))
  {
    const auto renamed = Alias(array);
    renamed->SetName(name.c_str());
    attributes->AddArray(renamed);
  }
}

vtkDataSetAttributes* FlowInput::PassTo(vtkDataSet* output)
{
  output->ShallowCopy(this->Input);
  if (this->Described.Held().Empty() && output->GetNumberOfCells() > 0)
  {
    // A plane of a thicker grid, which has no values for the cells that VTK gives it.
    output->Initialize();
    output->GetFieldData()->ShallowCopy(this->Input->GetFieldData());
  }
  for (const auto& [name, array] : std::exchange(this->Replacements, {}))
  {
    this->Mirror(array);
    AttributesOf(output, this->OnCells)->AddArray(array);
  }
  for (const ArrayEntry& entry : this->Contents.Arrays())
  {
    vtkDataSetAttributes* holder = AttributesOf(output, entry.OnCells);
    vtkDataArray* array = holder->GetArray(entry.Name.c_str());
    if (array && !entry.IsGhostFlags && RecordTextOn(array) != entry.Record.ToText(entry.OnCells))
    {
      const auto recorded = Alias(array);
      PutRecord(recorded, entry.Record, entry.OnCells, entry.UnitsLabel);
      holder->AddArray(recorded);
    }
  }
  vtkDataSetAttributes* attributes = AttributesOf(output, this->OnCells);
  for (const auto& result : this->Results)
  {
    this->MakeRoomFor(result, attributes);
    if (this->Turns(result->GetName(), result->GetNumberOfComponents()))
    {
      this->TurnAroundAxis(ViewOf(result), ViewOf(result), true);
    }
    this->Mirror(result);
    attributes->AddArray(result);
  }
  this->Results.clear();
  if (this->HasNewMask && !this->Described.Held().Empty())
  {
    HideSolids(output, this->Described.Mask, this->OnCells);
  }
  ListRecords(output);
  return attributes;
}

vtkDataSetAttributes* FlowInput::PassTo(int port, const char* activeScalars)
{
  vtkDataSetAttributes* attributes = this->PassTo(this->Pass.Output<vtkDataSet>(port));
  if (activeScalars)
  {
    attributes->SetActiveScalars(activeScalars);
  }
  return attributes;
}
}
