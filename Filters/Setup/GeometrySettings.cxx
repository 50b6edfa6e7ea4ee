#include "Filters/Setup/GeometrySettings.h"

#include "Common/Core/ArrayNames.h"
#include "Common/Core/Positions.h"

namespace wallflow
{
namespace
{
constexpr int Keep = FlowSettings::Keep;
/// Judgement: the innermost samples of a pipe lie within this many steps of its axis.
constexpr double FurthestFromAxis = 1.2;
/// Judgement: the step that closes a circle of points is within this share of the last one.
constexpr double SeamError = 0.3;

/// Whether the grid ends on the axis, or its innermost points leave no room for another ring.
bool SurroundsAxis(const Axis& radius)
{
  const bool barePoints = radius.Faces[0] >= radius.Centres[0];
  return radius.Count() > 1 &&
    (barePoints ? radius.Centres[0] <= FurthestFromAxis * (radius.Centres[1] - radius.Centres[0])
                : radius.Faces[0] <= PositionTolerance(radius.Width(0), radius.Rounding));
}

bool ClosesCircle(const Axis& angle)
{
  if (angle.Count() < 3)
  {
    return false;
  }
  const double step = angle.Centres[1] - angle.Centres[0];
  const double seam = 2 * Pi - (angle.Centres.back() - angle.Centres[0]);
  return SamePosition(angle.Extent(), 2 * Pi, step, angle.Rounding) ||
    (angle.Faces[0] >= angle.Centres[0] && std::abs(seam - step) < SeamError * step);
}
}

void GeometrySettings::ApplyTo(GridShape& shape) const
{
  if (this->Kind < Automatic || this->Kind > Cartesian ||
    std::min(this->RadialAxis, this->AzimuthalAxis) < Keep ||
    std::max(this->RadialAxis, this->AzimuthalAxis) > 2)
  {
    Fail("Geometry, RadialAxis or AzimuthalAxis has an unknown value.");
  }
  const Vector3& centre = this->PipeCenter;
  if (!(this->PipeRadius >= 0) ||
    !std::isfinite(this->PipeRadius + centre[0] + centre[1] + centre[2]))
  {
    Fail("PipeRadius must be positive, or 0 for automatic, and PipeCenter must be finite.");
  }
  if (this->Kind == Pipe && shape.Cylindrical)
  {
    Fail(
      "Geometry is Pipe, but the input is a polar grid, on which all filters work. Set Geometry to "
      "Cylindrical.");
  }
  if (this->Kind == Cartesian)
  {
    shape = {};
  }
  if (this->Kind != Cylindrical)
  {
    return;
  }
  if (shape.IsBodyFitted())
  {
    Fail("Geometry is Cylindrical, but the input's cells are no boxes along an axis, a radius and "
         "an angle, nor do they lie on rays and circles. Automatic takes them as body-fitted.");
  }
  const int radial = this->RadialAxis != Keep ? this->RadialAxis : shape.RadialAxis;
  const int azimuthal = this->AzimuthalAxis != Keep ? this->AzimuthalAxis : shape.AzimuthalAxis;
  if (radial < 0 || azimuthal < 0 || radial == azimuthal)
  {
    Fail("Geometry is Cylindrical, so RadialAxis and AzimuthalAxis must say which two of the "
         "grid's axes hold the radius and the angle.");
  }
  if (shape.AxisOrigin && (radial != shape.RadialAxis || azimuthal != shape.AzimuthalAxis))
  {
    Fail("The input is a polar grid in space, whose radius is the grid's ",
      AxisName(shape.RadialAxis), " and whose angle is its ", AxisName(shape.AzimuthalAxis),
      ". Set RadialAxis and AzimuthalAxis to Keep.");
  }
  shape.Cylindrical = true;
  shape.RadialAxis = radial;
  shape.AzimuthalAxis = azimuthal;
}

RoleSettings GeometrySettings::WithPolarComponents(RoleSettings roles, const ArrayChoices& choices,
  const GridShape& shape, const ArrayEntries& arrays, Messages& warnings) const
{
  std::set<std::string> scalars;
  bool hasVector = false;
  for (const ArrayEntry& entry : arrays)
  {
    hasVector = hasVector || entry.Record.What == Quantity::Velocity;
    if (entry.Components == 1)
    {
      scalars.insert(entry.Name);
    }
  }
  const auto [axial, radial, azimuthal] = FindPolarComponents(scalars);
  if (radial.empty() || azimuthal.empty() || shape.IsInSpace())
  {
    return roles;
  }
  if (!shape.Cylindrical && this->Kind == Automatic)
  {
    warnings.Add("The arrays '", radial, "' and '", azimuthal,
      "' are named like cylindrical components, but the grid is taken for a Cartesian box. If its "
      "coordinates are a radius and an angle, set Geometry to Cylindrical, with RadialAxis and "
      "AzimuthalAxis. If not, set Geometry to Cartesian.");
  }
  if (shape.Cylindrical && shape.RadialAxis >= 0 && !hasVector &&
    choices[Quantity::Velocity].IsAutomatic())
  {
    for (const auto& [axis, name] : { std::pair(shape.AxialAxis(), axial),
           { shape.RadialAxis, radial }, { shape.AzimuthalAxis, azimuthal } })
    {
      ArrayChoice& choice = roles.Components[axis];
      choice.Name = choice.IsAutomatic() && !name.empty() ? name : choice.Name;
    }
  }
  return roles;
}

FlowSettings ForShape(FlowSettings settings, const FlowGrid& grid, Provenance& origins)
{
  if (!grid.Cylindrical)
  {
    return settings;
  }
  const int radial = grid.RadialAxis;
  const int azimuthal = grid.AzimuthalAxis;
  if (settings.RotationRate[radial] != 0 || settings.RotationRate[azimuthal] != 0)
  {
    Fail("RotationRate must lie along the axis of a cylindrical grid, which is ",
      AxisName(grid.AxialAxis()), ".");
  }
  if (settings.MakesPeriodic(radial))
  {
    Fail("PeriodicAxes includes ", AxisName(radial), ", which is the radius.");
  }
  if (settings.WallNormal == Keep && grid.Boundaries.WallNormal < 0 && settings.Walls > 0)
  {
    settings.WallNormal = radial;
  }
  const int normal = settings.WallNormal != Keep ? settings.WallNormal : grid.Boundaries.WallNormal;
  if (ClosesCircle(grid.Axes[azimuthal]) && normal != azimuthal)
  {
    settings.Period[azimuthal] = 2 * Pi;
    settings.PeriodicAxes |= 1 << azimuthal;
  }
  int& walls = normal == radial ? settings.Walls : settings.SideWalls;
  const auto& places = normal == radial ? settings.WallPositions : settings.SideWallPositions;
  if (walls == 3 && SurroundsAxis(grid.Axes[radial]) && !(places[0] > 0))
  {
    walls = 2;
    origins.Inferred.Add("The grid reaches its axis, so it has no inner wall.");
  }
  return settings;
}

void ReachAxis(const FlowGrid& grid, FlowDescription& flow)
{
  if (!flow.Cylindrical)
  {
    return;
  }
  Axis& radius = flow.Axes[flow.RadialAxis];
  DomainEnd& inner = flow.Boundaries.Ends[flow.RadialAxis][0];
  inner = inner.Position > 0 ? inner : DomainEnd();
  if (!inner.IsWall && SurroundsAxis(grid.Axes[flow.RadialAxis]))
  {
    radius.Faces[0] = radius.Bounds[0] = 0;
  }
}
}
