#include "Filters/Checks/SameGrid.h"

#include "Filters/Grid/Section.h"

namespace wallflow
{
namespace
{
/// Rounding bound: a grid or a viscosity that was stored as floats changes by less than this share.
constexpr double LargestChange = 1e-6;

bool HaveOneGrid(const FlowGrid& first, const FlowGrid& second)
{
  const auto close = [](double a, double b, double scale)
  { return std::abs(a - b) <= LargestChange * scale; };
  bool alike = true;
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& a = first.Axes[axis];
    const Axis& b = second.Axes[axis];
    alike = alike && a.RepeatsEnd == b.RepeatsEnd && close(a.Period, b.Period, a.Period) &&
      std::equal(a.Centres.begin(), a.Centres.end(), b.Centres.begin(), b.Centres.end(),
        [&](double x, double y) { return close(x, y, a.Extent()); });
  }
  return alike && first.RadialAxis == second.RadialAxis &&
    (first.Plane && second.Plane ? first.Plane->IsLike(*second.Plane)
                                 : first.Plane == second.Plane);
}
}

bool AreAlike(const FlowGrid& first, const FlowGrid& second)
{
  return HaveOneGrid(first, second) &&
    std::abs(first.Fluid.Viscosity - second.Fluid.Viscosity) <=
    LargestChange * first.Fluid.Viscosity;
}

std::string HowToMakeAlike(const FlowGrid& first, const FlowGrid& second)
{
  if (!HaveOneGrid(first, second))
  {
    return first.Scales.IsRescaled()
      ? "After WallUnits, turn RescaleCoordinates off or give it a FrictionVelocity."
      : "Narrow TimeRange to the snapshots of one grid.";
  }
  return Concat("The viscosity is ", second.Fluid.Viscosity, " for ", first.Fluid.Viscosity,
    ". If the run starts from a uniform fluid, leave that start out of TimeRange. If a uniform "
    "fluid drifts, set FlowSetup's Viscosity and Density to the values that are to hold for all "
    "times.");
}
}
