#include "Filters/Setup/FlowSettings.h"

#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/WallMap.h"

#include <cmath>
#include <numeric>
#include <utility>

namespace wallflow
{
namespace
{
constexpr int Keep = FlowSettings::Keep;
/// Rounding bound: a viscosity that is typed again, with two or three digits.
constexpr double TypedViscosityError = 1e-2;

/// The wall-normal axis, or else the only one that walls could close, or that shows them.
int NormalForWalls(const FlowGrid& grid, const FlowDescription& flow, const FlowSettings& settings,
  const ShownBoundaries& shown)
{
  if (flow.Boundaries.WallNormal >= 0)
  {
    return flow.Boundaries.WallNormal;
  }
  std::vector<int> candidates;
  for (int axis = 0; axis < 3; ++axis)
  {
    if (flow.Axes[axis].Period == 0 && grid.Axes[axis].Count() > 1 &&
      axis != flow.Boundaries.Streamwise)
    {
      candidates.push_back(axis);
    }
  }
  if (candidates.size() > 1)
  {
    const auto repeats = [&](int axis) { return shown.IsPeriodic(axis, settings); };
    candidates.erase(
      std::remove_if(candidates.begin(), candidates.end(), repeats), candidates.end());
  }
  const int normal = candidates.size() == 1 ? candidates[0] : shown.WallNormal(grid, settings);
  if (normal < 0)
  {
    Fail("Walls needs WallNormal: set it to X, Y or Z.");
  }
  return normal;
}

/// The axis that SideWalls closes, or with `ends` that which EndWalls does.
int AxisForWalls(
  const FlowGrid& grid, const FlowDescription& flow, const Field& velocity, bool ends)
{
  const char* property = ends ? "EndWalls" : "SideWalls";
  const int normal = flow.Boundaries.WallNormal;
  if (normal < 0)
  {
    Fail(property, " needs WallNormal: set it to X, Y or Z.");
  }
  const int first = (normal + 1) % 3;
  const int second = (normal + 2) % 3;
  int stream = flow.Boundaries.Streamwise != normal ? flow.Boundaries.Streamwise : -1;
  if (flow.Axes[first].Flat != flow.Axes[second].Flat && !(ends && stream >= 0))
  {
    // A flat grid has one more axis to close, as in a cavity under a lid.
    const int other = flow.Axes[first].Flat ? second : first;
    return flow.Axes[other].Period > 0 && !ends ? ThirdAxis(normal, other) : other;
  }
  if (stream < 0 && !ends && (flow.Axes[first].Period > 0) != (flow.Axes[second].Period > 0))
  {
    stream = flow.Axes[first].Period > 0 ? first : second;
  }
  if (stream < 0 && !velocity)
  {
    Fail(property, " needs Streamwise: set it to X, Y or Z.");
  }
  stream = stream >= 0 ? stream : FlowFrame::MainDirection(grid, velocity, normal);
  return ends ? stream : ThirdAxis(normal, stream);
}

/// Puts walls at rest on the end faces of an axis: 1 for the lower + 2 for the upper.
void SetWalls(
  int axis, int sides, const char* property, const FlowSettings& settings, FlowDescription& flow)
{
  if (settings.PeriodicAxes != Keep && (settings.PeriodicAxes >> axis & 1) != 0)
  {
    Fail("PeriodicAxes includes ", AxisName(axis), ", which ", property, " closes with a wall.");
  }
  if (flow.Axes[axis].Flat)
  {
    Fail(property, " asks for walls normal to ", AxisName(axis), ", along which the grid is flat.");
  }
  const std::array<DomainEnd, 2> before = flow.Boundaries.Ends[axis];
  flow.SetPeriod(axis, 0);
  flow.Boundaries.Ends[axis] = {};
  const auto closed = [&](const Opening& opening) { return opening.Axis == axis; };
  flow.Boundaries.Openings.erase(
    std::remove_if(flow.Boundaries.Openings.begin(), flow.Boundaries.Openings.end(), closed),
    flow.Boundaries.Openings.end());
  bool same = true;
  for (int side = 0; side < 2; ++side)
  {
    if ((sides >> side & 1) != 0)
    {
      flow.SetWall(axis, side, {});
    }
    const DomainEnd& end = flow.Boundaries.Ends[axis][side];
    same = same && end.IsWall == before[side].IsWall && end.Position == before[side].Position;
  }
  // With other walls, a subset is a domain of its own.
  flow.Axes[axis].Bounds = same
    ? flow.Axes[axis].Bounds
    : std::array{ flow.Axes[axis].Faces.front(), flow.Axes[axis].Faces.back() };
}

void SetMainWalls(const FlowSettings& settings, const FlowGrid& grid, const ShownBoundaries& shown,
  FlowDescription& flow, Messages& warnings)
{
  if (settings.Walls == 0)
  {
    flow.Boundaries.Ends = {};
    return;
  }
  const int normal = flow.Boundaries.WallNormal = NormalForWalls(grid, flow, settings, shown);
  if (const int before = FindWallNormal(grid);
      before >= 0 && before != normal && flow.Boundaries.HasWall(before))
  {
    flow.Boundaries.Ends[before] = {};
    if (settings.SideWalls == Keep && flow.Axes[before].Period == 0)
    {
      warnings.Add("The walls normal to ", AxisName(normal), " replace those normal to ",
        AxisName(before),
        ". For a duct, set SideWalls to Both. To confirm the replacement, set SideWalls to None.");
    }
  }
  SetWalls(normal, settings.Walls, "Walls", settings, flow);
}

/// Gives the flow the walls that its velocity shows. Returns the axes that have them.
std::array<bool, 3> SetShownWalls(const FlowSettings& settings, const FlowGrid& grid,
  const ShownBoundaries& shown, FlowDescription& flow)
{
  std::array<bool, 3> walled{};
  const int normal = shown.WallNormal(grid, settings);
  for (int axis = 0; axis < 3 && normal >= 0; ++axis)
  {
    flow.Boundaries.WallNormal = normal;
    if (const int sides = shown.Walls(axis, settings); sides != 0)
    {
      SetWalls(axis, sides, "Walls", settings, flow);
      flow.Boundaries.Ends[axis][0].Velocity = shown.WallVelocity(axis, 0);
      flow.Boundaries.Ends[axis][1].Velocity = shown.WallVelocity(axis, 1);
      walled[axis] = true;
    }
  }
  return walled;
}

void SetWallVelocities(const FlowSettings& settings, FlowDescription& flow, Messages& warnings)
{
  for (int side = 0; side < 2; ++side)
  {
    const Vector3& velocity = settings.WallVelocity[side];
    if (velocity != Vector3{} && flow.Boundaries.WallNormal >= 0 &&
      flow.Boundaries.Ends[flow.Boundaries.WallNormal][side].IsWall)
    {
      flow.Boundaries.Ends[flow.Boundaries.WallNormal][side].Velocity = velocity;
    }
    else if (velocity != Vector3{})
    {
      warnings.Add(side == 0 ? "LowerWallVelocity" : "UpperWallVelocity",
        " is not used, since there is no such wall. Set Walls.");
    }
  }
}

void SetMaterial(const FlowSettings& settings, FlowDescription& flow)
{
  const auto set = [](double given, double& value) { value = given > 0 ? given : value; };
  set(settings.Viscosity, flow.Fluid.Viscosity);
  set(settings.Density, flow.Fluid.Density);
  set(settings.Diffusivity, flow.Fluid.Diffusivity);
  set(settings.FrictionVelocity, flow.Boundaries.FrictionVelocity);
  set(settings.ReferenceVelocity, flow.Scales.ReferenceVelocity);
  if (settings.PressureLevel > 0)
  {
    flow.Fluid.PressureLevel = static_cast<PressureLevels>(settings.PressureLevel);
  }
  flow.Fluid.RotationRate =
    settings.RotationRate != Vector3{} ? settings.RotationRate : flow.Fluid.RotationRate;
  if (settings.WallTemperatures[0] != settings.WallTemperatures[1] ||
    settings.EqualWallTemperatures)
  {
    flow.Boundaries.WallTemperatures = settings.WallTemperatures;
  }
}

/// After WallUnits, a value may be meant in either set of units. The viscosity tells which.
FlowSettings InGridUnits(FlowSettings settings, const Units& unit, Provenance& origins)
{
  const auto divide = [](auto& values, double by)
  { std::for_each(values.begin(), values.end(), [by](double& value) { value /= by; }); };
  const bool anyAmount = settings.Viscosity > 0 || settings.Diffusivity > 0 ||
    settings.FrictionVelocity > 0 || settings.RotationRate != Vector3{} ||
    settings.Period != Vector3{} || settings.WallVelocity != std::array<Vector3, 2>{} ||
    settings.WallPositions[0] != settings.WallPositions[1] ||
    settings.SideWallPositions[0] != settings.SideWallPositions[1] ||
    settings.EndWallPositions[0] != settings.EndWallPositions[1];
  if (std::abs(settings.Viscosity / (unit.Length * unit.Velocity) - 1) < TypedViscosityError)
  {
    settings.Viscosity /= unit.Length * unit.Velocity;
    settings.Diffusivity /= unit.Length * unit.Velocity;
    settings.FrictionVelocity /= unit.Velocity;
    divide(settings.RotationRate, unit.Velocity / unit.Length);
    divide(settings.Period, unit.Length);
    divide(settings.WallPositions, unit.Length);
    divide(settings.SideWallPositions, unit.Length);
    divide(settings.EndWallPositions, unit.Length);
    divide(settings.WallVelocity[0], unit.Velocity);
    divide(settings.WallVelocity[1], unit.Velocity);
    origins.Inferred.Add(
      "Viscosity is the flow's own, so all settings were put in the grid's wall units.");
  }
  else if (anyAmount && settings.Viscosity != 1)
  {
    origins.Assumed.Add("The input is in wall units, so the settings are taken to be too. Put "
                        "FlowSetup before WallUnits. Or set its Viscosity: to 1 if the settings "
                        "are in wall units, and to the flow's own if they are not.");
  }
  return settings;
}

void Validate(const FlowSettings& settings)
{
  const std::initializer_list<std::pair<const char*, double>> amounts{
    { "Viscosity", settings.Viscosity },
    { "Density", settings.Density },
    { "Diffusivity", settings.Diffusivity },
    { "FrictionVelocity", settings.FrictionVelocity },
    { "ReferenceVelocity", settings.ReferenceVelocity },
    { "Period", settings.Period[0] },
    { "Period", settings.Period[1] },
    { "Period", settings.Period[2] },
  };
  for (const auto& [name, value] : amounts)
  {
    if (!(value >= 0 && std::isfinite(value)))
    {
      Fail(name, " must be positive, or 0 to leave it; it is ", value, ".");
    }
  }
  const auto sum = [](const auto& values)
  { return std::accumulate(values.begin(), values.end(), 0.0); };
  const std::initializer_list<std::pair<const char*, double>> lists{
    { "LowerWallVelocity", sum(settings.WallVelocity[0]) },
    { "UpperWallVelocity", sum(settings.WallVelocity[1]) },
    { "WallPositions", sum(settings.WallPositions) },
    { "SideWallPositions", sum(settings.SideWallPositions) },
    { "EndWallPositions", sum(settings.EndWallPositions) },
    { "WallTemperatures", sum(settings.WallTemperatures) },
    { "RotationRate", sum(settings.RotationRate) },
  };
  for (const auto& [name, value] : lists)
  {
    if (!std::isfinite(value))
    {
      Fail(name, " must be finite.");
    }
  }
  const std::initializer_list<std::tuple<const char*, int, int>> choices{
    { "PeriodicAxes", settings.PeriodicAxes, 7 }, { "WallNormal", settings.WallNormal, 2 },
    { "Streamwise", settings.Streamwise, 2 }, { "Walls", settings.Walls, 3 },
    { "SideWalls", settings.SideWalls, 3 }, { "EndWalls", settings.EndWalls, 3 },
    { "PressureLevel", settings.PressureLevel, 2 }
  };
  for (const auto& [name, value, highest] : choices)
  {
    if (value < Keep || value > highest)
    {
      Fail(name, " has the unknown value ", value, ".");
    }
  }
}
}

void CheckKeptBoundaries(const FlowSettings& settings, const FlowDescription& described,
  const FlowGrid& grid, Messages& warnings)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& before = described.Axes[axis];
    const Axis& now = grid.Axes[axis];
    // A subset's faces are among those that were described.
    if (!before.HasCells() || now.Count() == 1 ||
      std::includes(before.Faces.begin(), before.Faces.end(), now.Faces.begin(), now.Faces.end()))
    {
      continue;
    }
    bool lost = settings.PeriodicAxes == Keep && settings.Period[axis] == 0 && before.Period > 0 &&
      now.Period == 0;
    for (int side = 0; side < 2; ++side)
    {
      lost = lost ||
        (settings.Walls == Keep && described.Boundaries.Ends[axis][side].IsWall &&
          grid.WallCell(axis, side) < 0);
    }
    if (lost)
    {
      warnings.Add("Along ", AxisName(axis),
        " the grid no longer fits the walls or the period that were described, as after a "
        "Transform that scales or turns it. Set PeriodicAxes, WallNormal and Walls anew, and the "
        "walls' velocities and Viscosity in the new units.");
    }
  }
}

void ApplyFluid(const FlowSettings& settings, FlowDescription& flow)
{
  Validate(settings);
  SetMaterial(settings, flow);
}

FlowDescription ApplySettings(const FlowSettings& stated, const FlowGrid& grid,
  const FlowEvidence& evidence, SeriesFindings& findings, Provenance& origins, Messages& warnings)
{
  Validate(stated);
  const FlowSettings settings =
    grid.Scales.IsRescaled() ? InGridUnits(stated, grid.Scales.GridUnit, origins) : stated;
  const std::array samples{ grid.Axes[0].Centres, grid.Axes[1].Centres, grid.Axes[2].Centres };
  // A rank that once ran alone may remember what the others do not.
  const bool known = findings.Samples == samples && findings.Ranks == grid.Ranks->Size();
  if (grid.Ranks->Any(!known))
  {
    findings = { samples, grid.Ranks->Size(), {}, {}, {}, {}, {}, {} };
  }
  ShownBoundaries& shown = findings.Shown;
  shown.Look(grid, evidence.Velocity, settings);
  // A part of the grid shows nothing of the ends of an axis that it cuts.
  const auto velocityAlong = [&](int axis)
  { return grid.HasWholeLines(axis) ? evidence.Velocity : Field(); };
  FlowDescription flow = grid;
  SetMaterial(settings, flow);
  flow.Boundaries.WallNormal =
    settings.WallNormal != Keep ? settings.WallNormal : FindWallNormal(grid);
  flow.Boundaries.Streamwise =
    settings.Streamwise != Keep ? settings.Streamwise : flow.Boundaries.Streamwise;

  for (int axis = 0; axis < 3; ++axis)
  {
    const double given = settings.Period[axis];
    if (settings.MakesPeriodic(axis))
    {
      RepeatFinding& finding = findings.Repeats[axis];
      if (given == 0 && MayRepeat(grid.Axes[axis]) && (finding.Repeats || grid.HasWholeLines(axis)))
      {
        FindRepeat(grid, axis, velocityAlong(axis), evidence.Others, finding, origins);
      }
      SetPeriod(grid.Axes[axis], axis, given, finding.Repeats.value_or(false), flow, warnings);
    }
    else if (settings.PeriodicAxes != Keep)
    {
      flow.SetPeriod(axis, 0);
    }
  }
  std::array<bool, 3> unplaced{}; // the axes whose walls are those shown
  if (settings.Walls != Keep)
  {
    SetMainWalls(settings, grid, shown, flow, warnings);
  }
  else
  {
    unplaced = SetShownWalls(settings, grid, shown, flow);
  }
  if (flow.Boundaries.WallNormal >= 0 && flow.Boundaries.WallNormal == flow.Boundaries.Streamwise)
  {
    if (settings.Streamwise != Keep)
    {
      Fail("Streamwise and WallNormal are both ", AxisName(flow.Boundaries.WallNormal), ".");
    }
    flow.Boundaries.Streamwise = -1;
  }
  SetWallVelocities(settings, flow, warnings);

  const auto place =
    [&](int axis, bool changed, const char* property, const std::array<double, 2>& given)
  {
    if (axis >= 0 && flow.Boundaries.HasWall(axis) &&
      (std::exchange(unplaced[axis], false) || changed || given[0] != given[1]))
    {
      PlaceWalls(grid, { axis, property, given, velocityAlong(axis), settings.IsDeviation },
        findings.Walls[axis], flow, origins);
    }
    else if (given[0] != given[1])
    {
      warnings.Add(property, " is not used, since there are no such walls.");
    }
  };
  place(
    flow.Boundaries.WallNormal, settings.Walls != Keep, "WallPositions", settings.WallPositions);
  for (const bool ends : { false, true })
  {
    const int sides = ends ? settings.EndWalls : settings.SideWalls;
    const auto& given = ends ? settings.EndWallPositions : settings.SideWallPositions;
    if (sides == Keep && given[0] == given[1])
    {
      continue;
    }
    const int axis = AxisForWalls(grid, flow, evidence.Velocity, ends);
    if (sides > 0)
    {
      SetWalls(axis, sides, ends ? "EndWalls" : "SideWalls", settings, flow);
    }
    flow.Boundaries.Ends[axis] =
      sides == 0 ? std::array<DomainEnd, 2>() : flow.Boundaries.Ends[axis];
    place(axis, sides != Keep, ends ? "EndWallPositions" : "SideWallPositions", given);
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    if (unplaced[axis])
    {
      const int normal = flow.Boundaries.WallNormal;
      const bool areEnds = flow.Boundaries.HasWall(ThirdAxis(normal, axis)) &&
        axis == AxisForWalls(grid, flow, evidence.Velocity, true);
      place(axis, true, areEnds ? "EndWallPositions" : "SideWallPositions", {});
    }
    if (shown.IsPeriodic(axis, settings) && !flow.Boundaries.HasWall(axis))
    {
      SetPeriod(grid.Axes[axis], axis, 0, shown.RepeatsEnd(axis), flow, warnings);
    }
  }
  shown.Report(grid, evidence.Velocity, settings, flow, origins, findings.Missing = {});
  return flow;
}
}
