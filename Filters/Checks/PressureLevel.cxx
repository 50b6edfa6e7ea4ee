#include "Filters/Checks/PressureLevel.h"

#include <iomanip>

namespace wallflow
{
namespace
{
/// Error that matters: a level that moves the lowest Cp, and the threshold, by this share.
constexpr double LevelError = 0.01;
/// Judgement: a solver may refer its coefficient to a wall or a point, whose pressure is within
/// this share of the way from the mean to the lowest.
constexpr double ChosenLevelError = 0.5;
}

bool HasArbitraryPressureLevel(const FlowDescription& flow)
{
  if (flow.Fluid.PressureLevel != PressureLevels::Automatic)
  {
    return flow.Fluid.PressureLevel == PressureLevels::Arbitrary;
  }
  const FlowBoundaries& boundaries = flow.Boundaries;
  bool closed = boundaries.Openings.empty();
  bool described = false;
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& along = flow.Axes[axis];
    described = described || along.Homogeneous || boundaries.HasWall(axis);
    // No stream leaves through the top of an open channel.
    closed = closed &&
      (along.Homogeneous || (along.Count() == 1 && !along.Sliced) ||
        (boundaries.Ends[axis][0].IsWall && boundaries.Ends[axis][1].IsWall) ||
        axis == boundaries.WallNormal);
  }
  return closed && described;
}

void CheckReferencePressure(const std::string& array, const CpLevels& cp, Messages& warnings)
{
  if (std::abs(cp.Mean) > (cp.IsStored ? ChosenLevelError : LevelError) *
      std::max(cp.Mean - cp.Minimum, std::abs(cp.Threshold)))
  {
    warnings.Add("The level of '", array,
      "' is arbitrary, as in any flow without an inlet or outlet, but it decides what cavitates: "
      "the mean Cp is ",
      std::setprecision(3), cp.Mean, ", against a threshold of ", cp.Threshold,
      ". Set ReferencePressureFrom to Volume Mean. If the level has a meaning, set FlowSetup's "
      "PressureLevel to Physical.");
  }
}
}
