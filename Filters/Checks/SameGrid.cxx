#include "Filters/Checks/SameGrid.h"

#include "Filters/Grid/Section.h"

namespace wallflow
{
namespace
{
/// Rounding bound: a grid or a viscosity that was stored as floats changes by less than this share.
constexpr double LargestChange = 1e-6;
}

bool AreAlike(const FlowGrid& first, const FlowGrid& second)
{
  const auto close = [](double a, double b, double scale)
  { return std::abs(a - b) <= LargestChange * scale; };
  bool alike = close(first.Fluid.Viscosity, second.Fluid.Viscosity, first.Fluid.Viscosity);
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
