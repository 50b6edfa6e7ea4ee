#include "Readers/Sunfluidh/SunfluidhFlow.h"

#include "Common/Core/ArrayNames.h"
#include "Common/Core/Axis.h"
#include "Common/Core/Positions.h"
#include "Readers/Sunfluidh/SunfluidhGhosts.h"

#include <cmath>

namespace wallflow::sunfluidh
{
namespace
{
/// Judgement: a set-up has no cells to compare positions by, so this share of its range stands in.
constexpr double NominalCell = 0.1;
/// Judgement: files that span this share of the stated range reach both of its ends.
constexpr double WholeRange = 0.99;

/// One direction of the whole run, of which the files may hold a part.
struct Direction
{
  std::optional<Interval> Range;
  GhostEvidence Ends;
};
using Directions = std::array<Direction, 3>;

std::optional<Interval> RangeOf(const MeshAxis& line)
{
  return line.Faces.empty() ? std::nullopt
                            : std::optional(Interval{ line.Faces.front(), line.Faces.back() });
}

bool SameEdge(double first, double second, const Interval& range)
{
  return SamePosition(first, second, NominalCell * (range[1] - range[0]), 0);
}

bool LiesOn(const Opening& area, int axis, const Interval& range, int side)
{
  return area.Axis == axis && SameEdge(area.Lower[axis], range[side], range);
}

/// Whether inlets and outlets together replace all of an end.
bool IsWhollyOpen(const Setup& setup, const Directions& directions, int axis, int side)
{
  std::vector<Opening> areas;
  for (const Setup::Port& port : setup.Ports)
  {
    if (LiesOn(port.Area, axis, *directions[axis].Range, side))
    {
      areas.push_back(port.Area);
    }
  }
  // The edges of the openings cut the end into rectangles, each wholly open or not at all.
  const auto middles = [&](int along)
  {
    if (!directions[along].Range)
    {
      return std::vector<double>{ NotANumber };
    }
    const Interval& range = *directions[along].Range;
    std::vector<double> edges{ range[0], range[1] };
    for (const Opening& area : areas)
    {
      edges.push_back(std::clamp(area.Lower[along], range[0], range[1]));
      edges.push_back(std::clamp(area.Upper[along], range[0], range[1]));
    }
    std::sort(edges.begin(), edges.end());
    edges.erase(std::unique(edges.begin(), edges.end(),
                  [&](double a, double b) { return SameEdge(a, b, range); }),
      edges.end());
    return Midpoints(edges);
  };
  const int first = (axis + 1) % 3;
  const int second = (axis + 2) % 3;
  const std::vector<double> seconds = middles(second);
  for (const double a : middles(first))
  {
    for (const double b : seconds)
    {
      const auto misses = [&](const Opening& area)
      {
        return a < area.Lower[first] || a > area.Upper[first] || b < area.Lower[second] ||
          b > area.Upper[second];
      };
      if (std::all_of(areas.begin(), areas.end(), misses))
      {
        return false;
      }
    }
  }
  return !areas.empty();
}

/// The filters take a property that varies from its field, if the file has one.
void ReportVariations(const Run& run, Provenance& origins)
{
  const std::vector<std::string>& names = run.Own.Headers[0].Names;
  for (const Setup::Variation& variation : run.Stated->Variations)
  {
    const auto field = std::find_if(names.begin(), names.end(),
      [&](const std::string& name)
      {
        return std::string_view(InfoOf(RoleOf(InterpretName(name, 1, {}).What)).Word) ==
          variation.Property;
      });
    if (field != names.end())
    {
      origins.Inferred.Add("The ", variation.Property, " varies, and is the field '", *field, "'.");
      continue;
    }
    origins.Assumed.Add("The fluid has its reference ", variation.Property,
      " everywhere, although ", variation.Key,
      " lets it vary, since the file has no such field. For wall units, give FlowSetup the values "
      "at the wall.");
  }
}

Directions FromSetup(const Run& run, FlowDescription& flow, Provenance& origins)
{
  const Setup& setup = *run.Stated;
  origins.Read.Add("set-up from ", setup.Path);
  origins.Assumed.Append(setup.Assumed);
  ReportVariations(run, origins);
  flow.Fluid.Viscosity = setup.Viscosity;
  flow.Fluid.Density = setup.Density;
  flow.Fluid.Diffusivity = setup.Diffusivity;
  Directions directions;
  for (int axis = 0; axis < (run.TwoDimensional ? 2 : 3); ++axis)
  {
    const auto& range = setup.Directions[axis].Range;
    directions[axis].Range =
      range ? range : RangeOf((run.Snapshot ? run.Snapshot->Grid : run.Own.Grid).Axes[axis]);
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    const Setup::Direction& stated = setup.Directions[axis];
    GhostEvidence& ends = directions[axis].Ends;
    ends.Periodic = stated.Borders[0] == Setup::Border::Periodic;
    for (int side = 0; side < 2 && directions[axis].Range; ++side)
    {
      if (stated.Borders[side] == Setup::Border::Wall &&
        !IsWhollyOpen(setup, directions, axis, side))
      {
        ends.WallVelocities[side] = stated.WallVelocities[side];
      }
    }
  }
  for (Setup::Port port : setup.Ports)
  {
    if (run.TwoDimensional)
    {
      port.Area.Lower[2] = -Setup::Unbounded;
      port.Area.Upper[2] = Setup::Unbounded;
    }
    // Filters may compare the plane with a wall's position.
    const std::optional<Interval>& range = directions[port.Area.Axis].Range;
    for (int side = 0; side < 2 && range; ++side)
    {
      if (LiesOn(port.Area, port.Area.Axis, *range, side))
      {
        port.Area.Lower[port.Area.Axis] = port.Area.Upper[port.Area.Axis] = (*range)[side];
      }
    }
    if (range || !run.TwoDimensional)
    {
      flow.Boundaries.Openings.push_back(port.Area);
      flow.Boundaries.Streamwise = flow.Boundaries.Streamwise < 0 && port.IsInlet
        ? port.Area.Axis
        : flow.Boundaries.Streamwise;
    }
  }
  return directions;
}

Directions FromGhosts(const std::vector<Header>& headers, const Mesh& mesh, Messages& assumed)
{
  Directions directions;
  for (int axis = 0; axis < 3; ++axis)
  {
    directions[axis] = { RangeOf(mesh.Axes[axis]), ExamineGhosts(headers, mesh, axis) };
    const GhostEvidence& ends = directions[axis].Ends;
    if (ends.Periodic)
    {
      assumed.Add(AxisName(axis), " is periodic, since its ghosts copy the far end.");
    }
    for (int side = 0; side < 2 && !ends.Periodic && !mesh.Axes[axis].Flat; ++side)
    {
      const auto& velocity = ends.WallVelocities[side];
      assumed.Add(EndText(axis, side, velocity),
        velocity ? ", as its ghosts show." : ", since its ghosts show none.");
    }
  }
  return directions;
}

void SetEnds(const Run& run, int axis, const Direction& direction, bool allSubdomains,
  FlowDescription& flow, Messages& assumed)
{
  const bool sliced = flow.Axes[axis].Sliced;
  if (!direction.Range || (run.Own.Grid.Axes[axis].Flat && !sliced))
  {
    return;
  }
  const Interval& range = *direction.Range;
  std::vector<double>& faces = flow.Axes[axis].Faces;
  if (sliced && !faces.empty() && !(run.EndsAt(axis, 0, range[0]) && run.EndsAt(axis, 1, range[1])))
  {
    faces.clear();
  }
  bool whole = true;
  for (int side = 0; side < 2; ++side)
  {
    const bool reaches = sliced || run.EndsAt(axis, side, range[side]);
    whole = whole && reaches;
    const std::optional<Vector3>& velocity = direction.Ends.WallVelocities[side];
    // A wall beyond the files still gives the wall distance and the gap.
    if (velocity && (!reaches || faces.empty()))
    {
      flow.Boundaries.Ends[axis][side] = { true, range[side], *velocity };
    }
    else if (velocity)
    {
      flow.SetWall(axis, side, *velocity);
    }
  }
  if (direction.Ends.Periodic)
  {
    const double length = faces.empty() ? range[1] - range[0] : faces.back() - faces.front();
    flow.SetPeriod(axis, whole ? length : 0);
    flow.Axes[axis].Homogeneous = true;
  }
  if (!whole && allSubdomains)
  {
    assumed.Add("The files hold only a part of the run, whose ", AxisName(axis), " spans ",
      range[0], " to ", range[1], "; they span ", faces.front(), " to ", faces.back(),
      ". Subdomains may be missing.");
  }
}

void GuessAxes(const Directions& directions, FlowDescription& flow)
{
  int bestScore = 0;
  double fastest = 0;
  int motion = -1;
  // In a tie, y is the usual wall-normal axis of this solver.
  for (const int axis : { 1, 2, 0 })
  {
    int score = 0;
    for (const std::optional<Vector3>& velocity : directions[axis].Ends.WallVelocities)
    {
      bool moves = false;
      for (int c = 0; velocity && c < 3; ++c)
      {
        const double speed = c == axis ? 0 : std::abs((*velocity)[c]);
        moves = moves || speed > 0;
        motion = speed > fastest ? c : motion;
        fastest = std::max(fastest, speed);
      }
      score = std::max(score, moves ? 2 : velocity ? 1 : 0);
    }
    if (score > bestScore && axis != flow.Boundaries.Streamwise)
    {
      bestScore = score;
      flow.Boundaries.WallNormal = axis;
    }
  }
  if (flow.Boundaries.Streamwise < 0 && motion != flow.Boundaries.WallNormal)
  {
    flow.Boundaries.Streamwise = motion;
  }
}
}

Messages CompareSetupWithGhosts(const Run& run)
{
  Messages doubts;
  const PlacedRecord& record = run.Snapshot ? *run.Snapshot : run.Own;
  if (!run.Stated || run.Cylindrical || record.Headers[0].Kind != FileKind::Snapshot)
  {
    return doubts;
  }
  FlowDescription flow;
  Provenance unused;
  const Directions directions = FromSetup(run, flow, unused);
  for (int axis = 0; axis < 3; ++axis)
  {
    // At the seam with a subdomain that is not read, the ghosts hold the flow beyond.
    const std::optional<Interval> held = RangeOf(record.Grid.Axes[axis]);
    const std::optional<Interval>& whole = run.Stated->Directions[axis].Range;
    if (held && whole && (*held)[1] - (*held)[0] > WholeRange * ((*whole)[1] - (*whole)[0]))
    {
      const bool openings = std::any_of(flow.Boundaries.Openings.begin(),
        flow.Boundaries.Openings.end(), [&](const Opening& area) { return area.Axis == axis; });
      ContradictByGhosts(
        record.Headers, record.Grid, axis, directions[axis].Ends, openings, doubts);
    }
  }
  return doubts;
}

FlowDescription DescribeFlow(
  const Run& run, const std::vector<Header>* wholeSnapshot, bool allSubdomains, Provenance& origins)
{
  FlowDescription flow;
  flow.Cylindrical = run.Cylindrical;
  flow.RadialAxis = run.RadialAxis;
  flow.AzimuthalAxis = run.Cylindrical ? run.RadialAxis + 1 : -1;
  const int normal = run.Own.Headers[0].SliceNormal;
  for (int axis = 0; axis < 3; ++axis)
  {
    flow.Axes[axis].Sliced = axis == normal && !(run.TwoDimensional && normal == 2);
    flow.Axes[axis].Faces = run.Own.Grid.Axes[axis].Faces;
  }

  Directions directions;
  if (run.Stated)
  {
    directions = FromSetup(run, flow, origins);
  }
  else
  {
    origins.Assumed.Add(
      "There are no immersed bodies, and the viscosity is unknown: no input3d.dat "
      "of this run lies beside the file or in DATASETUP.");
    if (run.Snapshot)
    {
      origins.Inferred.Add("ends from the ghosts of ", run.Snapshot->Headers[0].Path);
      directions = FromGhosts(run.Snapshot->Headers, run.Snapshot->Grid, origins.Assumed);
    }
    else if (wholeSnapshot)
    {
      directions = FromGhosts(*wholeSnapshot, run.Own.Grid, origins.Assumed);
    }
    else
    {
      origins.Assumed.Add("There are no walls and no periodic axes; no snapshot shows any.");
    }
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    SetEnds(run, axis, directions[axis], allSubdomains, flow, origins.Assumed);
  }
  GuessAxes(directions, flow);
  if (run.Cylindrical)
  {
    // An end that the setup does not name is a wall, but the axis is none.
    DomainEnd& inner = flow.Boundaries.Ends[run.RadialAxis][0];
    inner = inner.Position > 0 ? inner : DomainEnd();
    if (flow.Boundaries.HasWall(run.RadialAxis) && flow.Boundaries.Streamwise != run.RadialAxis)
    {
      flow.Boundaries.WallNormal = run.RadialAxis;
    }
  }
  return flow;
}
}
