#include "Filters/Input/WallInput.h"

#include "Filters/Input/PressureChecks.h"
#include "Filters/Statistics/ScalarMeans.h"

namespace wallflow
{
WallPressure ReadWallPressure(
  FlowInput& input, const Roles& roles, bool roughOnly, Request& request)
{
  const FlowGrid& grid = input.Grid();
  const Finding& role = roles.Of.at(Quantity::Pressure);
  const bool hasFormDrag = grid.HasMask || grid.IsBodyFitted();
  const bool mayBeRough = hasFormDrag &&
    std::any_of(grid.Axes.begin(), grid.Axes.end(), [](const Axis& a) { return a.Homogeneous; });
  // The shear is worth having without a pressure that nobody has asked for.
  if (!role.Array || (roughOnly && !mayBeRough) ||
    (!role.Failure.empty() && !role.Array->Record.Chosen))
  {
    return {};
  }
  const ArrayEntry entry = Take(role, request).value();
  WallPressure pressure{ input.Read(entry), entry.Record.FactorTo(grid),
    entry.Record.What == Quantity::KinematicPressure };
  if (hasFormDrag)
  {
    CheckPressureUnit(
      input, entry, roles.Of.at(Quantity::Velocity).Array.value(), request.Warnings);
    for (int axis = 0; axis < 3; ++axis)
    {
      pressure.Gradient[axis] = MeanGradientOf(grid, pressure.Values, axis);
    }
  }
  return pressure;
}
}
