#include "Filters/Input/SnapshotReading.h"

#include "Filters/Input/PressureChecks.h"

namespace wallflow
{
Snapshot ReadSnapshot(
  FlowInput& input, const Roles& roles, const SnapshotNeeds& needs, Request& request)
{
  const auto read = [&](bool needed, const Finding& role)
  {
    const auto entry = needed ? Take(role, request) : std::nullopt;
    return entry ? NamedField{ entry->Name, input.Read(*entry), entry->Record,
      entry->Record.FactorTo(input.Grid().Flow) }
                 : NamedField();
  };
  const ArrayEntry& velocity = roles.Of.at(Quantity::Velocity).Array.value();
  request.Warnings.Append(roles.Of.at(Quantity::Velocity).KindDoubt);

  Snapshot snapshot;
  snapshot.Velocity = input.ReadVelocity(velocity);
  snapshot.VelocityName = velocity.Name;
  snapshot.VelocityRecord = velocity.Record;
  snapshot.Stress = read(needs.StoredMoments, roles.Of.at(Quantity::ReynoldsStress));
  snapshot.Pressure = read(needs.Pressure, roles.Of.at(Quantity::Pressure));
  snapshot.PressureVariance =
    read(needs.StoredMoments && needs.Pressure, roles.VarianceOf.at(Quantity::Pressure));
  if (const auto& pressure = roles.Of.at(Quantity::Pressure).Array; pressure && needs.Pressure)
  {
    CheckPressureUnit(input, *pressure, velocity, request.Warnings);
  }
  const bool heat = needs.StoredMoments && needs.Temperature;
  snapshot.Temperature = read(needs.Temperature, roles.Of.at(Quantity::Temperature));
  snapshot.TemperatureVariance = read(heat, roles.VarianceOf.at(Quantity::Temperature));
  snapshot.HeatFlux = read(heat, roles.Of.at(Quantity::HeatFlux));
  return snapshot;
}
}
