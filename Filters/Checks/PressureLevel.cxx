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
/// Judgement: a flow's own pressure keeps the mean Cp of any part within that of a stagnation
/// point.
constexpr double FarthestMeanOfPart = 1;
/// Geometry: a resampled grid may stop short of the domain's ends by half a cell, or a little more.
constexpr double ShortOfEnd = 0.99;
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

bool TellsLevel(const FlowDescription& flow, const ArrayRecord& array)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& along = flow.Axes[axis];
    const auto reachesEnds = [&]
    {
      return along.Faces.front() - along.Bounds[0] < ShortOfEnd * along.Width(0) &&
        along.Bounds[1] - along.Faces.back() < ShortOfEnd * along.Width(along.Count() - 1);
    };
    const bool whole = along.Count() == 1 ? !along.Sliced : along.Periodic() || reachesEnds();
    if (!whole && (array.AveragedOver >> axis & 1) == 0)
    {
      return false;
    }
  }
  return true;
}

bool IsLevelled(const FlowDescription& flow, const ArrayRecord& array)
{
  return array.IsPressure() && HasArbitraryPressureLevel(flow) && TellsLevel(flow, array);
}

void ReportLevel(const FlowDescription& flow, const std::string& name, const ArrayRecord& array,
  Messages& summary, Messages& warnings)
{
  if (IsLevelled(flow, array))
  {
    summary.Add("The level of '", name,
      "' is arbitrary, so each snapshot is taken about its own volume mean. FlowSetup's "
      "PressureLevel settles it.");
  }
  else if (array.IsPressure() && HasArbitraryPressureLevel(flow))
  {
    (flow.Fluid.PressureLevel == PressureLevels::Arbitrary ? warnings : summary)
      .Add("The level of '", name,
        "' is arbitrary, but a part of the domain cannot tell it, so the array is taken as stored. "
        "If the solver lets the level drift, take the whole domain. If it does not, set "
        "FlowSetup's PressureLevel to Physical.");
  }
}

void CheckReferencePressure(const std::string& array, const CpLevels& cp, Messages& warnings)
{
  if (cp.OfPart && std::abs(cp.Mean) > FarthestMeanOfPart)
  {
    warnings.Add("The level of '", array,
      "' is arbitrary, and the mean Cp in this part of the domain is ", std::setprecision(3),
      cp.Mean,
      ". Put CavitationThreshold on the whole domain, with ReferencePressureFrom on Volume Mean, "
      "or "
      "set ReferencePressure. If the level has a meaning, set FlowSetup's PressureLevel to "
      "Physical.");
  }
  if (!cp.OfPart &&
    std::abs(cp.Mean) > (cp.IsStored ? ChosenLevelError : LevelError) *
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
