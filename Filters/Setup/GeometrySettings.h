#pragma once

// What FlowSetup's user says of a grid's shape, and what a shape means for the other settings.

#include "Filters/Roles/RoleAssignment.h"
#include "Filters/Setup/FlowSettings.h"

namespace wallflow
{
struct GeometrySettings
{
  /// State files hold these numbers.
  enum Kinds
  {
    Automatic = 0,
    Cylindrical = 1,
    Pipe = 2,
    Cartesian = 3
  };

  int Kind = Automatic;
  int RadialAxis = FlowSettings::Keep;
  int AzimuthalAxis = FlowSettings::Keep;
  double PipeRadius = 0; ///< 0 for automatic, as is the next
  Vector3 PipeCenter{};

  /// Throws, naming the property, on a contradiction.
  void ApplyTo(GridShape& shape) const;
  /// Takes scalars like ur, utheta and uz for the components on a cylindrical grid, and warns of
  /// them on a plain one.
  RoleSettings WithPolarComponents(RoleSettings roles, const ArrayChoices& choices,
    const GridShape& shape, const ArrayEntries& arrays, Messages& warnings) const;
};

/// On a cylindrical grid, a whole circle is periodic, the walls are normal to the radius unless the
/// user says otherwise, and the axis is no wall. Throws for what cannot hold on such a grid.
FlowSettings ForShape(FlowSettings settings, const FlowGrid& grid, Provenance& origins);

/// Lets the innermost cells of a cylindrical grid reach the axis, if no wall or ring lies between.
void ReachAxis(const FlowGrid& grid, FlowDescription& flow);
}
