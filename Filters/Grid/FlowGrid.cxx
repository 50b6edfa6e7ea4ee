#include "Filters/Grid/FlowGrid.h"

#include "Common/Core/Positions.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Geometry: a grid that was thinned to every second sample still reaches its period.
constexpr double WidestSeam = 2.01;

constexpr const char* WorksWhenCurved = "WallShear, WallUnits, WallProfiles, HomogeneousAverage, "
                                        "StrainInvariants and VortexSurfaces work "
                                        "on it.";

/// The grid lines of cell data. For point data, faces lie midway and on the end points.
std::vector<double> NaturalFaces(const Coordinates& coordinates)
{
  const std::vector<double>& values = coordinates.Values;
  if (values.size() == 1)
  {
    return { values[0] - 0.5, values[0] + 0.5 };
  }
  if (coordinates.AreFaces)
  {
    return values;
  }
  std::vector<double> faces = Midpoints(values);
  faces.insert(faces.begin(), values.front());
  faces.push_back(values.back());
  return faces;
}

/// Where the samples are consecutive cells of `described`, the index of the first; else -1.
Index FindCells(const Axis& axis, bool hasOwnFaces, const std::vector<double>& described,
  const std::vector<double>& centres)
{
  const Index count = axis.Count();
  const Index cells = Length(described) - 1;
  if (count > cells || axis.Centres.front() < described.front() - axis.Rounding ||
    axis.Centres.back() > described.back() + axis.Rounding)
  {
    return -1;
  }
  const Index above =
    std::upper_bound(described.begin(), described.end(), axis.Centres[0]) - described.begin();
  const Index first = std::clamp<Index>(above - 1, 0, cells - count);
  bool centred = true;
  bool midway = !hasOwnFaces;
  bool placed = !centres.empty();
  for (Index i = 0; i < count; ++i)
  {
    const double lower = described[first + i];
    const double upper = described[first + i + 1];
    const double tolerance = PositionTolerance(upper - lower, axis.Rounding);
    centred = centred && std::abs(axis.Centres[i] - (lower + upper) / 2) <= tolerance &&
      (!hasOwnFaces || std::abs(axis.Faces[i] - lower) <= tolerance);
    midway = midway && (i == 0 || std::abs(axis.Faces[i] - lower) <= tolerance);
    placed = placed && std::abs(axis.Centres[i] - centres[first + i]) <= tolerance;
  }
  return centred || midway || placed ? first : -1;
}

/// Moves a description along an axis with its samples, if those have all been moved alike.
void FollowShift(int index, const Coordinates& coordinates, FlowDescription& flow)
{
  Axis& axis = flow.Axes[index];
  if (!axis.HasCells())
  {
    return;
  }
  const std::vector<double>& now = coordinates.Values;
  const std::vector<double> centres = axis.Centres.empty() ? Midpoints(axis.Faces) : axis.Centres;
  const std::vector<double>& before = coordinates.AreFaces ? axis.Faces : centres;
  if (now.size() != before.size() || now.size() == 1)
  {
    return;
  }
  const double shift = (now.front() - before.front() + now.back() - before.back()) / 2;
  bool moved = false;
  for (Index i = 0; i < Length(now); ++i)
  {
    const double width = axis.Width(std::min(i, Length(centres) - 1));
    if (!SamePosition(now[i], before[i] + shift, width, coordinates.Rounding))
    {
      return;
    }
    moved = moved || !SamePosition(now[i], before[i], width, coordinates.Rounding);
  }
  if (!moved)
  {
    return;
  }
  const auto move = [shift](auto& positions)
  { std::for_each(positions.begin(), positions.end(), [shift](double& x) { x += shift; }); };
  move(axis.Faces);
  move(axis.Centres);
  move(axis.Bounds);
  for (DomainEnd& end : flow.Boundaries.Ends[index])
  {
    end.Position += end.IsWall ? shift : 0;
  }
  for (Opening& opening : flow.Boundaries.Openings)
  {
    opening.Lower[index] += shift;
    opening.Upper[index] += shift;
  }
}

/// Keeps the period and the walls of a resampled axis if its samples still come close to them.
void FitResampled(Axis& axis, bool movableEnds, double& period, std::array<DomainEnd, 2>& ends)
{
  const std::vector<double>& centres = axis.Centres;
  const Index last = axis.Count() - 1;
  const std::array<double, 2> steps{ last > 0 ? centres[1] - centres[0] : axis.Extent(),
    last > 0 ? centres[last] - centres[last - 1] : axis.Extent() };
  const double slack = PositionTolerance(std::min(steps[0], steps[1]), axis.Rounding);
  const double seam = period - (centres[last] - centres[0]);
  if (seam < -slack || seam > WidestSeam * std::max(steps[0], steps[1]))
  {
    period = 0;
  }
  else if (period > 0 && movableEnds && seam > slack)
  {
    axis.Faces.front() = centres[0] - seam / 2;
    axis.Faces.back() = centres[last] + seam / 2;
  }
  for (int side = 0; side < 2; ++side)
  {
    const double gap = side == 0 ? centres[0] - ends[0].Position : ends[1].Position - centres[last];
    if (gap < -slack)
    {
      ends[side] = {};
    }
    else if (ends[side].IsWall && movableEnds && gap <= steps[side])
    {
      (side == 0 ? axis.Faces.front() : axis.Faces.back()) = ends[side].Position;
    }
  }
}
}

void FitAxis(int index, const Coordinates& coordinates, FlowDescription& flow, Messages& dropped)
{
  const bool flat = coordinates.Values.size() == 1;
  const bool hasOwnFaces = coordinates.AreFaces && !flat;
  FollowShift(index, coordinates, flow);
  Axis& axis = flow.Axes[index];
  const std::vector<double> described = axis.HasCells() ? axis.Faces : std::vector<double>();
  const std::vector<double> centres = OffsetCentres(axis);
  axis.Rounding = coordinates.Rounding;
  axis.Centres = hasOwnFaces ? Midpoints(coordinates.Values) : coordinates.Values;
  axis.Faces = NaturalFaces(coordinates);

  double& period = axis.Period;
  const bool wasPeriodic = period > 0;
  const bool hadWalls = flow.Boundaries.HasWall(index);
  const Index first = FindCells(axis, hasOwnFaces, described, centres);
  if (first >= 0)
  {
    if (hasOwnFaces && !centres.empty())
    {
      axis.Centres.assign(centres.begin() + first, centres.begin() + first + axis.Count());
    }
    axis.Faces.assign(described.begin() + first, described.begin() + first + axis.Count() + 1);
    period = axis.Faces.size() == described.size() ? period : 0;
  }
  else if (!flat)
  {
    FitResampled(axis, !hasOwnFaces, period, flow.Boundaries.Ends[index]);
  }
  axis.Sliced = axis.Count() == 1 && (described.size() > 2 || axis.Sliced);
  axis.Flat = flat && first < 0;
  std::array<double, 2>& bounds = axis.Bounds;
  if (bounds[0] == bounds[1])
  {
    const std::vector<double>& faces = described.empty() ? axis.Faces : described;
    bounds = { faces.front(), faces.back() };
  }
  if (axis.Count() > 1 && axis.Faces != described && (wasPeriodic || hadWalls))
  {
    if (first < 0 && !described.empty())
    {
      dropped.Add("Along ", AxisName(index),
        " the grid is no longer the one that was described. Its ",
        hadWalls ? "walls are" : "period is",
        " used only if the samples still reach the ends. Add a FlowSetup to describe it anew.");
    }
    else if (wasPeriodic && period == 0)
    {
      dropped.Add("The grid covers only part of its period in ", AxisName(index),
        ", so it is not treated as periodic there.");
    }
  }

  axis.RepeatsEnd = axis.Periodic() &&
    period - (axis.Centres.back() - axis.Centres.front()) <=
      PositionTolerance(axis.Centres[1] - axis.Centres[0], axis.Rounding);
}

Index FlowGrid::WallCell(int axis, int side) const
{
  const Axis& along = this->Axes[axis];
  const DomainEnd& end = this->Boundaries.Ends[axis][side];
  if (!end.IsWall || along.Sliced || !along.HasCells())
  {
    return -1;
  }
  const Index near = along.CellAt(end.Position);
  for (Index cell = std::max<Index>(0, near - 1); cell < std::min(along.Count(), near + 2); ++cell)
  {
    if (SamePosition(end.Position, along.Faces[cell + side], along.Width(cell), along.Rounding))
    {
      return cell;
    }
  }
  return -1;
}

double FlowGrid::WallBeside(int axis, Index index, int side) const
{
  const Axis& along = this->Axes[axis];
  return this->Boundaries.BodiesOnSamples && index != this->WallCell(axis, side)
    ? along.Centres[index]
    : along.Faces[index + side];
}

bool FlowGrid::IsOnWall(int axis, Index index, int side) const
{
  const Axis& along = this->Axes[axis];
  return SamePosition(
    along.Centres[index], this->WallBeside(axis, index, side), along.Width(index), along.Rounding);
}

bool FlowGrid::IsOpening(int axis, const Vector3& point) const
{
  return std::any_of(this->Boundaries.Openings.begin(), this->Boundaries.Openings.end(),
    [&](const Opening& opening)
    {
      bool inside = opening.Axis == axis;
      for (int a = 0; a < 3 && inside; ++a)
      {
        const Axis& along = this->Axes[a];
        const double slack =
          a == axis ? along.Width(along.CellAt(point[a])) * DistinctShareOfCell : along.Rounding;
        inside = (point[a] >= opening.Lower[a] - slack && point[a] <= opening.Upper[a] + slack) ||
          (a != axis && along.Count() == 1 && !along.Sliced);
      }
      return inside;
    });
}

void FlowGrid::RequireCartesian(const std::string& what) const
{
  this->RequireNotBodyFitted(what);
  if (this->Cylindrical)
  {
    Fail(what, " needs a Cartesian grid, but the input's is cylindrical. ", WorksWhenCurved);
  }
}

void FlowGrid::RequireNotBodyFitted(const std::string& what) const
{
  if (this->IsBodyFitted())
  {
    Fail(what, " cannot be used on a body-fitted grid. ", WorksWhenCurved);
  }
}

void FlowGrid::RequireOwnFrame() const
{
  if (this->CartesianComponents)
  {
    this->RequireCartesian();
  }
}
}
