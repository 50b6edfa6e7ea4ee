#include "Filters/Input/CurvedGeometry.h"

#include "Common/Arrays.h"
#include "Common/Core/Positions.h"
#include "Filters/Grid/Sampling.h"
#include "Filters/Input/InputGeometry.h"

#include <vtkStructuredGrid.h>

#include <numeric>

namespace wallflow
{
namespace
{
/// Judgement: enough to see that a grid has been bent or turned.
constexpr Index CheckedPoints = 4096;
/// Judgement: an angle may pass the whole circle by some halo planes, of which FlowSetup warns. One
/// that spans more is in degrees, or no angle.
constexpr double WidestAngle = 4 * Pi;

Vector3 PointOf(vtkDataSet* grid, Index point)
{
  Vector3 place{};
  grid->GetPoint(point, place.data());
  return place;
}

/// Gives every rank the places in a box of the whole grid. NaN where no piece has one.
std::vector<Vector3> Gather(
  vtkDataSet* input, const std::vector<Box>& held, const Box& box, Communicator& ranks)
{
  const Box& mine = held[ranks.Rank()];
  std::vector<Vector3> own;
  own.reserve(mine.Intersect(box).Count());
  ForEachSample(
    mine.Intersect(box), [&](const Index3& at) { own.push_back(PointOf(input, mine.Offset(at))); });
  const std::vector<Vector3> parts = ranks.AllGather(own);
  std::vector<Vector3> places(box.Count(), { NotANumber, NotANumber, NotANumber });
  auto next = parts.begin();
  for (const Box& piece : held)
  {
    ForEachSample(
      piece.Intersect(box), [&](const Index3& at) { places[box.Offset(at)] = *next++; });
  }
  return places;
}

/// Whether some of this rank's points lie where the plane and the levels put them.
bool IsStraight(vtkDataSet* input, const Box& whole, const CurvedGeometry& grid)
{
  const PlaneNodes& nodes = grid.Nodes;
  const std::array<int, 2> axes = AxesAcross(nodes.Straight);
  const std::vector<double>& levels = grid.Lines[nodes.Straight];
  const Box mine = PointsOf(input);
  const double size = std::max(Norm(nodes.Points[nodes.Points.size() / 2] - nodes.Points[0]),
    Norm(nodes.Points.back() - nodes.Points[0]));
  const double cell = size / static_cast<double>(std::max(nodes.Size[0], nodes.Size[1]));
  bool straight = true;
  ForOneOfEach(1 + mine.Count() / CheckedPoints, mine.Count(),
    [&](Index n)
    {
      const Index row = n / mine.Size(0);
      Index3 at{ n % mine.Size(0), row % mine.Size(1), row / mine.Size(1) };
      for (int axis = 0; axis < 3; ++axis)
      {
        at[axis] += mine.Begin[axis] - whole.Begin[axis];
      }
      const Vector3 place = PointOf(input, n);
      const double miss = std::abs(place[nodes.Straight] - levels[at[nodes.Straight]]) +
        Norm(Across(nodes.Straight, place) - nodes.At({ at[axes[0]], at[axes[1]] }));
      straight =
        straight && miss <= MeshTolerance(cell, Norm(place)) + SingleRounding * Norm(place);
    });
  return straight;
}

/// The parameters that were described for these nodes along an axis; none if there are none.
std::vector<double> DescribedParameters(
  const Geometry& described, int axis, const Box& whole, bool onCells)
{
  const Axis& along = described.Axes[axis];
  if (!described.FirstNode || !along.HasCells())
  {
    return {};
  }
  const std::vector<double> all =
    onCells ? along.Faces : (along.Centres.empty() ? Midpoints(along.Faces) : along.Centres);
  const Index first = whole.Begin[axis] - (*described.FirstNode)[axis];
  return first < 0 || first + whole.Size(axis) > Length(all)
    ? std::vector<double>()
    : std::vector<double>(all.begin() + first, all.begin() + first + whole.Size(axis));
}

std::optional<CurvedGeometry> Read(
  vtkDataSet* input, const Geometry& described, Communicator& ranks)
{
  if (!described.IsInSpace())
  {
    return {};
  }
  const int straight = described.Cylindrical ? described.AxialAxis() : described.StraightAxis;
  const std::array<int, 2> axes = AxesAcross(straight);
  const std::vector<Box> held = ranks.AllGather(std::vector<Box>{ PointsOf(input) });
  const Box whole = std::accumulate(held.begin(), held.end(), Box(), Around);
  if (whole.Empty() || ranks.Any(input->GetNumberOfPoints() != held[ranks.Rank()].Count()))
  {
    return {};
  }
  const auto first = [&](const Box& box, int axis)
  { return box.With(axis, whole.Begin[axis], whole.Begin[axis] + 1); };

  CurvedGeometry grid;
  grid.Nodes = { straight, { whole.Size(axes[0]), whole.Size(axes[1]) }, {} };
  bool single = true;
  double largest = 0;
  for (const Vector3& place : Gather(input, held, first(whole, straight), ranks))
  {
    const Point2& node = grid.Nodes.Points.emplace_back(Across(straight, place));
    single = single && node.real() == static_cast<float>(node.real()) &&
      node.imag() == static_cast<float>(node.imag());
    largest = std::max({ largest, std::abs(node.real()), std::abs(node.imag()) });
  }
  for (const Vector3& place : Gather(input, held, first(first(whole, axes[0]), axes[1]), ranks))
  {
    grid.Lines[straight].push_back(place[straight]);
  }
  if (ranks.Any(!IsStraight(input, whole, grid)))
  {
    return {};
  }
  grid.Rounding[axes[0]] = grid.Rounding[axes[1]] =
    RoundingOf(largest, single ? Precision::Single : Precision::Double);

  if (described.Cylindrical)
  {
    const std::array<double, 2>& bounds = described.Axes[described.AzimuthalAxis].Bounds;
    const auto lines = grid.Nodes.PolarLines(
      described, bounds[0] < bounds[1] ? (bounds[0] + bounds[1]) / 2 : Pi / 2);
    if (!lines)
    {
      return {};
    }
    grid.Lines[axes[0]] = (*lines)[0];
    grid.Lines[axes[1]] = (*lines)[1];
    const std::vector<double>& radii = grid.Lines[described.RadialAxis];
    const double outer = std::max(radii.front(), radii.back());
    grid.Rounding[described.AzimuthalAxis] /= outer > 0 ? outer : 1;
    return grid;
  }
  if (std::min(grid.Nodes.Size[0], grid.Nodes.Size[1]) < 2)
  {
    Fail("The body-fitted grid has one point along ",
      AxisName(axes[grid.Nodes.Size[0] < 2 ? 0 : 1]),
      ", which tells nothing of its shape. Keep at least two in the subset.");
  }
  return grid.Nodes.IsRightHanded() ? std::optional(grid) : std::nullopt;
}
}

CurvedGeometry CurvedGeometry::Require(
  vtkDataSet* input, const Geometry& described, bool onCells, Communicator& ranks)
{
  std::optional<CurvedGeometry> grid = Read(input, described, ranks);
  if (!grid)
  {
    Fail("Input is a vtkStructuredGrid",
      described.IsInSpace() ? " that has been moved or bent" : "",
      ", but this filter needs a grid along x, y and z, or a curved one as FlowSetup describes "
      "it. ",
      HowToFindLattice);
  }
  if (described.IsBodyFitted())
  {
    const std::vector<Box> held = ranks.AllGather(std::vector<Box>{ PointsOf(input) });
    const Box whole = std::accumulate(held.begin(), held.end(), Box(), Around);
    for (int index = 0; index < 2; ++index)
    {
      const int axis = AxesAcross(described.StraightAxis)[index];
      std::vector<double>& lines = grid->Lines[axis];
      lines = DescribedParameters(described, axis, whole, onCells);
      lines = lines.empty() ? grid->Nodes.Parameter(index) : lines;
    }
  }
  return std::move(*grid);
}

bool CurvedGeometry::IsAsDescribed(vtkDataObject* input, Communicator& ranks)
{
  auto* grid = vtkStructuredGrid::SafeDownCast(input);
  if (ranks.Any(!grid))
  {
    return false;
  }
  const double source = ranks.Minimum(grid->GetNumberOfPoints() > 0 ? ranks.Rank() : Infinity);
  if (source == Infinity)
  {
    return false;
  }
  Metadata fieldData = ReadMetadata(grid->GetFieldData());
  fieldData.Broadcast(ranks, static_cast<int>(source));
  return Read(grid, FlowDescription::From(fieldData), ranks).has_value();
}

void FitCylindrical(FlowDescription& flow, Messages& warnings)
{
  constexpr const char* howToSay =
    "Set FlowSetup's Geometry to Cylindrical, with RadialAxis and AzimuthalAxis.";
  if (flow.RadialAxis < 0)
  {
    flow.RadialAxis = 0;
    flow.AzimuthalAxis = 1;
    warnings.Add("The grid is cylindrical, and its axes are taken to be the radius, the angle and "
                 "the length along the axis. ",
      howToSay);
  }
  Axis& radius = flow.Axes[flow.RadialAxis];
  Axis& angle = flow.Axes[flow.AzimuthalAxis];
  if (radius.Centres[0] < -PositionTolerance(radius.Width(0), radius.Rounding))
  {
    Fail("The grid is cylindrical, but its ", AxisName(flow.RadialAxis), " starts at ",
      radius.Centres[0], ", which is no radius. ", howToSay,
      " Of a grid across the whole diameter, keep one half with Extract Subset.");
  }
  if (angle.Centres.back() - angle.Centres[0] > WidestAngle)
  {
    Fail("The grid is cylindrical, but its ", AxisName(flow.AzimuthalAxis), " spans ",
      angle.Centres.back() - angle.Centres[0], ", which is no angle in radians. ", howToSay,
      " Transform turns degrees into radians, with a Scale of 0.0174532925199433 along ",
      AxisName(flow.AzimuthalAxis),
      ". Turn its TransformAllInputVectors off, or it scales the azimuthal velocity too. It scales "
      "a file's active vectors even then: if that component's range has shrunk, multiply it by "
      "57.2957795130823 in a Calculator.");
  }
  if (SamePosition(radius.Centres[0], 0, radius.Width(0), radius.Rounding))
  {
    radius.Centres[0] = 0;
  }
  if (!radius.Flat && SamePosition(radius.Faces[0], 0, radius.Width(0), radius.Rounding))
  {
    radius.Faces[0] = radius.Bounds[0] = 0;
  }
  angle.Homogeneous = angle.Homogeneous || (angle.Count() == 1 && !angle.Sliced);
}
}
