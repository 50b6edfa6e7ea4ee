#include "Filters/Setup/ShownBoundaries.h"

#include "Filters/Checks/SlidingEnds.h"
#include "Filters/Setup/FlowSettings.h"

#include <algorithm>
#include <utility>

namespace wallflow
{
namespace
{
constexpr int Keep = FlowSettings::Keep;
/// Judgement: the sides of a square duct are equal to this factor.
constexpr double SameGap = 1.05;

const char* SideName(int side)
{
  return side == 0 ? "lower" : "upper";
}

bool HasMovingWall(const FlowDescription& flow, int axis)
{
  const auto& ends = flow.Boundaries.Ends[axis];
  return ends[0].Velocity != Vector3{} || ends[1].Velocity != Vector3{};
}

bool IsClosedBox(const FlowGrid& grid, const FlowDescription& flow)
{
  int walled = 0;
  for (int axis = 0; axis < 3; ++axis)
  {
    if (grid.Axes[axis].Count() > 1 && !flow.Boundaries.HasWall(axis))
    {
      return false;
    }
    walled += flow.Boundaries.HasWall(axis) ? 1 : 0;
  }
  return walled > 1;
}
}

void ShownBoundaries::Look(
  const FlowGrid& grid, const Field& velocity, const FlowSettings& settings)
{
  for (int axis = 0; axis < 3 && velocity && settings.LeavesBoundariesOpen(); ++axis)
  {
    if (grid.Axes[axis].Count() == 1 || !grid.HasWholeLines(axis) || settings.MakesPeriodic(axis))
    {
      continue;
    }
    const bool mayBeNormal = settings.WallNormal == Keep || settings.WallNormal == axis;
    const auto positions = mayBeNormal ? settings.WallPositions : std::array<double, 2>{};
    if (!this->Axes[axis])
    {
      this->Axes[axis] = JudgeAxis(grid, velocity, axis, positions);
    }
    else if (std::exchange(this->Reopened[axis], false))
    {
      const AxisEvidence again = JudgeAxis(grid, velocity, axis, positions);
      this->Axes[axis] = again.IsSettled() ? again : this->Axes[axis];
    }
  }
}

bool ShownBoundaries::Reopen(const FlowSettings& settings)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    const bool isStated = settings.Walls != Keep && axis == settings.WallNormal;
    this->Reopened[axis] = this->Axes[axis] && !this->Axes[axis]->IsSettled() && !isStated;
  }
  return std::count(this->Reopened.begin(), this->Reopened.end(), true) > 0;
}

const AxisEvidence* ShownBoundaries::EvidenceOf(int axis, const FlowSettings& settings) const
{
  return this->Axes[axis] && !settings.MakesPeriodic(axis) ? &*this->Axes[axis] : nullptr;
}

bool ShownBoundaries::Develops(int axis) const
{
  return std::any_of(this->Axes.begin(), this->Axes.end(),
    [axis](const std::optional<AxisEvidence>& other)
    {
      return other &&
        (other->Ends[0].DevelopsAlong == axis || other->Ends[1].DevelopsAlong == axis);
    });
}

bool ShownBoundaries::IsPeriodic(int axis, const FlowSettings& settings) const
{
  const AxisEvidence* shown = this->EvidenceOf(axis, settings);
  return shown && shown->Seam == AxisEvidence::Periodic && settings.PeriodicAxes == Keep &&
    axis != settings.WallNormal && !this->Develops(axis);
}

int ShownBoundaries::Walls(int axis, const FlowSettings& settings) const
{
  for (int other = 0; other < 3; ++other)
  {
    if (const AxisEvidence* shown = this->EvidenceOf(other, settings);
        shown && (shown->HasLoneWall() || shown->HasNodes))
    {
      return 0;
    }
  }
  const AxisEvidence* shown = this->EvidenceOf(axis, settings);
  return shown && !settings.HasRoundWall ? shown->Walls() : 0;
}

int ShownBoundaries::WallNormal(const FlowGrid& grid, const FlowSettings& settings) const
{
  int normal = -1;
  double narrowest = Infinity;
  for (const int axis : { 1, 2, 0 })
  {
    const int walls = this->Walls(axis, settings);
    const bool mayBeNormal = settings.WallNormal != Keep
      ? axis == settings.WallNormal
      : axis != settings.Streamwise && axis != grid.StraightAxis && axis != grid.AzimuthalAxis;
    if (walls == 0 || !mayBeNormal)
    {
      continue;
    }
    const bool moves =
      this->WallVelocity(axis, 0) != Vector3{} || this->WallVelocity(axis, 1) != Vector3{};
    // An open end is the middle of a gap.
    const double gap = moves ? 0 : grid.Axes[axis].Extent() * (walls == 3 ? 1 : 2);
    if (SameGap * gap < narrowest)
    {
      normal = axis;
      narrowest = gap;
    }
  }
  return normal;
}

void ShownBoundaries::ReportWalls(
  int axis, const FlowSettings& settings, const FlowDescription& flow, Provenance& origins) const
{
  const int walls = this->Walls(axis, settings);
  const auto& ends = flow.Boundaries.Ends[axis];
  if (walls == 0 || walls != (ends[0].IsWall ? 1 : 0) + (ends[1].IsWall ? 2 : 0))
  {
    return;
  }
  const bool isMain = axis == flow.Boundaries.WallNormal;
  const bool mayBeCut = walls != 3 && this->Axes[axis].value().Ends[2 - walls].MayBeCut;
  origins.Inferred.Add("The velocity shows ",
    walls == 3 ? Concat("walls at both ends in ", AxisName(axis), ".")
               : Concat("a wall at the ", SideName(walls - 1), " end in ", AxisName(axis), ", and ",
                   mayBeCut ? "none" : "a slip lid or a free stream", " at the ",
                   SideName(2 - walls), " end, which is taken as open."));
  if (mayBeCut && isMain && settings.WallPositions[0] == settings.WallPositions[1])
  {
    origins.Assumed.Add("The ", SideName(2 - walls), " end in ", AxisName(axis),
      " is neither clearly a slip lid nor a free stream, but ReTau is based on the height up to "
      "it. "
      "If the grid is a part of a channel, set WallPositions to the wall and the channel's middle, "
      "the lower first. If the flow does end there, set Walls to ",
      walls == 1 ? "Lower." : "Upper.");
  }
  for (int side = 0; side < 2; ++side)
  {
    if (this->Axes[axis].value().Ends[side].Estimated &&
      !(isMain && settings.WallVelocity[side] != Vector3{}))
    {
      const Vector3& velocity = this->WallVelocity(axis, side);
      origins.Assumed.Add("The ", SideName(side), " wall in ", AxisName(axis),
        " is taken to move at (", velocity[0], ", ", velocity[1], ", ", velocity[2],
        "). No samples lie on it, so that is an estimate, and the wall shear depends on it. Set ",
        isMain ? "" : Concat("WallNormal to ", "XYZ"[axis], ", and then "),
        side == 0 ? "LowerWallVelocity" : "UpperWallVelocity",
        ". For a wall at rest, set Walls, since (0, 0, 0) alone keeps the estimate.");
    }
  }
}

std::string ShownBoundaries::WhyNoWalls(const FlowSettings& settings) const
{
  for (int axis = 0; axis < 3; ++axis)
  {
    if (const AxisEvidence* shown = this->EvidenceOf(axis, settings); shown && shown->HasLoneWall())
    {
      return Concat("The ", SideName(shown->Walls() - 1), " end in ", AxisName(axis),
        " looks like a wall, but the other end is neither clearly a wall nor clearly open, so no "
        "wall is taken.");
    }
    if (const AxisEvidence* shown = this->EvidenceOf(axis, settings); shown && shown->HasNodes)
    {
      return Concat("The ends in ", AxisName(axis),
        " may be walls or the nodes of a periodic wave, so no wall is taken.");
    }
  }
  return Concat("The velocity shows no wall clearly",
    settings.WallNormal == Keep ? "." : Concat(" in ", AxisName(settings.WallNormal), "."));
}

std::string ShownBoundaries::WhyNoPeriod(const FlowGrid& grid, int axis) const
{
  switch (this->Axes[axis].value().Seam)
  {
    case AxisEvidence::Uniform:
      return "the velocity does not vary";
    case AxisEvidence::Halo:
      return "the last planes repeat the first, as a solver's halo does, which an Extract Subset "
             "must cut off";
    case AxisEvidence::Periodic:
      return "the boundary layer grows";
    case AxisEvidence::Rough:
      return "the velocity changes more from the last plane to the first than between the planes "
             "beside them, as in a cut box, or by chance on a coarse grid";
    case AxisEvidence::Coarse:
      return "the last plane differs from the first almost as distant planes do, so the grid may "
             "be too coarse to show a period";
    case AxisEvidence::Quiet:
      return "the velocity hardly varies at the ends, as in a far field";
    case AxisEvidence::Kinked:
      return "the velocity turns round between the last plane and the first";
    default:
      return Concat("the velocity on ", grid.Axes[axis].Count(), " planes shows no period clearly");
  }
}

void ShownBoundaries::Report(const FlowGrid& grid, const Field& velocity,
  const FlowSettings& settings, const FlowDescription& flow, Provenance& origins,
  Messages& missing) const
{
  const FlowBoundaries& found = flow.Boundaries;
  const bool takesWalls = settings.Walls == Keep && this->WallNormal(grid, settings) >= 0;
  if (settings.Walls == Keep && !settings.HasRoundWall && !found.HasWall(0) && !found.HasWall(1) &&
    !found.HasWall(2))
  {
    missing.Add("Walls. ",
      settings.IsDescribed ? "The input has none." : this->WhyNoWalls(settings),
      " If the flow has walls, set WallNormal and Walls.", HowToAddSlidingWalls(grid, velocity));
  }
  if (takesWalls && settings.WallNormal == Keep && IsClosedBox(grid, flow) &&
    !HasMovingWall(flow, found.WallNormal))
  {
    origins.Assumed.Add("The velocity shows a closed box, but not across which walls the profiles "
                        "are to run. They are taken along ",
      AxisName(found.WallNormal), ". Set WallNormal.");
  }
  if (takesWalls && this->Axes[found.WallNormal].value().AreDraggedApart && !settings.IsDeviation &&
    !IsClosedBox(grid, flow))
  {
    origins.Assumed.Add("The walls in ", AxisName(found.WallNormal),
      " are taken to be at rest, but the flow drags them in opposite directions. If the data is a "
      "deviation from Couette flow, set BaseFlow, LowerWallVelocity and UpperWallVelocity. If not, "
      "set Walls to Both to confirm them.");
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    const AxisEvidence* shown = this->EvidenceOf(axis, settings);
    if (!shown)
    {
      continue;
    }
    if (takesWalls)
    {
      this->ReportWalls(axis, settings, flow, origins);
    }
    if (flow.Axes[axis].Period > 0)
    {
      origins.Inferred.Add("The velocity is periodic along ", AxisName(axis), ".");
    }
    else if (found.HasWall(axis) || axis == found.WallNormal)
    {
      continue;
    }
    else if (shown->Walls() != 0)
    {
      if (settings.Walls > 0 && settings.SideWalls == Keep && settings.EndWalls == Keep)
      {
        missing.Add("SideWalls or EndWalls. The velocity shows a wall in ", AxisName(axis),
          " too, which is not taken, since Walls is set.");
      }
    }
    else if (settings.PeriodicAxes == Keep && shown->Seam == AxisEvidence::Jumps)
    {
      origins.Inferred.Add("The velocity is not periodic along ", AxisName(axis),
        ": it jumps or bends from the last plane to the first.");
    }
    else if (settings.PeriodicAxes == Keep)
    {
      missing.Add("PeriodicAxes. Along ", AxisName(axis), " ", this->WhyNoPeriod(grid, axis),
        ". If the flow repeats along ", AxisName(axis), ", choose all its periodic axes.");
    }
  }
}
}
