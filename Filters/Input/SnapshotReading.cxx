#include "Filters/Input/SnapshotReading.h"

#include "Filters/Input/CavitationTest.h"
#include "Filters/Input/FluidReading.h"
#include "Filters/Input/PipeInput.h"
#include "Filters/Input/PressureChecks.h"
#include "Filters/Input/UnusedArrays.h"
#include "Filters/Input/WallInput.h"

namespace wallflow
{
namespace
{
std::vector<NamedField> ReadEverything(FlowInput& input, const Snapshot& snapshot)
{
  std::vector<NamedField> fields;
  for (const ArrayEntry& entry : input.Catalogue().Arrays())
  {
    ArrayRecord record =
      entry.Name == snapshot.VelocityName ? snapshot.VelocityRecord : entry.Record;
    for (const NamedField* role :
      { &snapshot.Pressure, &snapshot.Temperature, &snapshot.Stress, &snapshot.PressureVariance })
    {
      record = *role && role->Name == entry.Name ? role->Record : record;
    }
    record = entry.Name == snapshot.Stress.Name ? record.WithOrigin(snapshot.VelocityRecord.Origin)
                                                : record;
    if (entry.OnCells == input.IsOnCells() && record.What != Quantity::Label &&
      record.What != Quantity::Mask && record.What != Quantity::FluidShare)
    {
      fields.insert(entry.Name == snapshot.VelocityName ? fields.begin() : fields.end(),
        { entry.Name, input.Read(entry), record, record.FactorTo(input.Grid()) });
    }
  }
  return fields;
}

/// Notes what the velocity at the samples does not hold of the flow.
void ReadWhatIsBetweenSamples(FlowInput& input, Snapshot& snapshot)
{
  const ArrayRecord& velocity = snapshot.VelocityRecord;
  for (const ArrayEntry& entry : input.Catalogue().Arrays())
  {
    const ArrayRecord& record = entry.Record;
    if (record.What == Quantity::FaceDifference && entry.OnCells == input.IsOnCells() &&
      record.Origin == velocity.Origin + FaceDifferenceSuffix && !record.Interpolated &&
      record.AveragedOver == velocity.AveragedOver)
    {
      snapshot.FaceDifference = { entry.Name, input.Read(entry), record,
        record.FactorTo(input.Grid()) };
    }
  }
  const Metadata& stated = input.Catalogue().FieldData();
  snapshot.WasStaggered =
    snapshot.FaceDifference || (stated.Number("Staggered", 0) != 0 && !velocity.IsMean());
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& along = input.Grid().Axes[axis];
    snapshot.Unseen[axis] = along.Flat && !along.Sliced &&
      (velocity.AveragedOver >> axis & 1) == 0 && stated.Number("TwoDimensional", 0) == 0;
  }
}
}

ArrayEntry LeadingScalar(const InputCatalogue& catalogue, const SnapshotNeeds& needs)
{
  return needs.Tested ? CavitationTest(catalogue).Array
                      : needs.Scalars[0].second.In(catalogue.Arrays(), needs.Scalars[0].first, 1);
}

Snapshot ReadSnapshot(
  FlowInput& input, const Roles& roles, const SnapshotNeeds& needs, Request& request)
{
  const auto read = [&](bool needed, const Finding& role)
  {
    const auto entry = needed ? Take(role, request) : std::nullopt;
    return entry ? NamedField{ entry->Name, input.Read(*entry), entry->Record,
      entry->Record.FactorTo(input.Grid()) }
                 : NamedField();
  };
  Snapshot snapshot;
  for (const auto& [property, choice] : needs.Scalars)
  {
    const ArrayEntry& chosen = choice.In(input.Catalogue().Arrays(), property, 1);
    if (chosen.OnCells != input.IsOnCells())
    {
      Fail(property, ": '", chosen.Name, "' is ", chosen.OnCells ? "cell" : "point", " data, but ",
        needs.Velocity ? "the velocity" : needs.Scalars[0].first,
        " is not. Choose arrays on the same samples.");
    }
    snapshot.Others.push_back({ chosen.Name, input.Read(chosen), chosen.Record });
  }
  if (needs.Tested)
  {
    const CavitationTest test(input.Catalogue());
    snapshot.Tested = { test.Array.Name, input.Read(test.Array), test.Array.Record,
      1 / test.Scale.Dynamic, test.Scale.Reference };
  }
  if (!needs.Velocity)
  {
    return snapshot;
  }
  const ArrayEntry& velocity = roles.Of.at(Quantity::Velocity).Array.value();
  request.Warnings.Append(roles.Of.at(Quantity::Velocity).KindDoubt);

  snapshot.Velocity = input.ReadVelocity(velocity);
  snapshot.Rings = SamplesBehind(input.Catalogue().Grid());
  snapshot.VelocityName = velocity.Name;
  snapshot.VelocityRecord = velocity.Record;
  if (needs.Fluid)
  {
    ReadFluid(input, roles, request);
    snapshot.OnWalls = ReadWallPressure(input, roles, true, request);
  }
  ReadWhatIsBetweenSamples(input, snapshot);
  snapshot.Stress = read(needs.StoredMoments, roles.Of.at(Quantity::ReynoldsStress));
  snapshot.Pressure = read(needs.Pressure, roles.Of.at(Quantity::Pressure));
  snapshot.PressureVariance =
    read(needs.StoredMoments && needs.Pressure, roles.VarianceOf.at(Quantity::Pressure));
  // A slab at a wall, or in the middle of Couette flow, does not show the flow's speed.
  const int normal = input.Grid().Boundaries.WallNormal;
  const bool spansGap = normal < 0 || input.Grid().HasWholeLines(normal);
  if (const auto& pressure = roles.Of.at(Quantity::Pressure).Array;
      pressure && needs.Pressure && spansGap)
  {
    CheckPressureUnit(input, *pressure, velocity, request.Warnings);
  }
  const bool heat = needs.StoredMoments && needs.Temperature;
  snapshot.Temperature = read(needs.Temperature, roles.Of.at(Quantity::Temperature));
  snapshot.TemperatureVariance = read(heat, roles.VarianceOf.at(Quantity::Temperature));
  snapshot.HeatFlux = read(heat, roles.Of.at(Quantity::HeatFlux));
  const ArrayEntry* flag =
    ArrayChoice{ "Cavitating", velocity.OnCells }.FindIn(input.Catalogue().Arrays());
  if (needs.Cavitating && flag && flag->Record.What == Quantity::Flag &&
    flag->OnCells == velocity.OnCells)
  {
    snapshot.Cavitating = { flag->Name, input.Read(*flag), flag->Record };
  }
  CheckUnusedArrays(
    input, needs.StoredMoments ? Reliance::AllStresses : Reliance::WallStress, request.Warnings);
  if (needs.Everything)
  {
    snapshot.Others = ReadEverything(input, snapshot);
  }
  return snapshot;
}
}
