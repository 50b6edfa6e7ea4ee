#include "Filters/Setup/WallPlacement.h"

#include "Common/Core/Faces.h"
#include "Common/Core/Positions.h"
#include "Filters/Checks/WallPlace.h"
#include "Filters/Checks/WallProfile.h"
#include "Filters/Grid/Bisect.h"
#include "Filters/Grid/Curve.h"

#include <iomanip>

namespace wallflow
{
namespace
{
// Judgements. The first sample is on the wall if it has this share of the second one's speed:
constexpr double SpeedOnWall = 5e-3;
// In steps of the grid: how far out the profile is followed, and how far a wall's face may move.
constexpr double FurthestExtrapolation = 1.1;
constexpr double FurthestFace = 1.2;
// A wall lies on a face if it misses that by this share of the first sample's distance: the grid's
// own face, a mirrored face, and a mirrored face from which all the others are to follow.
constexpr double OnOwnFace = 0.25;
constexpr double OnMirroredFace = 0.2;
constexpr double FixesAllFaces = 0.1;
/// Error that matters: a wall that is off by this share of the first sample's distance changes
/// u_tau by 1 %. It is moved if the cubic and the parabola agree on that, to the second share.
constexpr double OffFace = 0.012;
constexpr double AgreedOffset = 0.05;
/// Judgement: a wall model keeps the first sample this close to the law of the wall.
constexpr double ModelTolerance = 0.25;
/// Fact: the viscous sublayer ends at this y+.
constexpr double SublayerEdge = 5;
/// Judgement: from more steps of the grid away, the slope at the wall is that of the samples'
/// noise.
constexpr double FurthestWindow = 5.5;
/// Error that matters: samples beyond the top of the flow add this share to its height.
constexpr double MostBeyondTop = 0.01;

/// The first and the last plane that hold fluid.
std::array<Index, 2> FluidPlanes(const FlowGrid& grid, int axis)
{
  double first = Infinity;
  double last = -Infinity;
  ForEachSample(grid.HasMask ? grid.Owned() : Box(),
    [&](const Index3& at)
    {
      if (grid.IsFluid(grid.Held().Offset(at)))
      {
        first = std::min(first, static_cast<double>(at[axis]));
        last = std::max(last, static_cast<double>(at[axis]));
      }
    });
  first = grid.Ranks->Minimum(first);
  last = -grid.Ranks->Minimum(-last);
  return first <= last ? std::array{ static_cast<Index>(first), static_cast<Index>(last) }
                       : std::array{ Index{ 0 }, grid.Axes[axis].Count() - 1 };
}

/// The means over a plane's fluid of measure(speed along the wall relative to it, velocity across).
template <typename Measure>
double PlaneMean(const FlowGrid& grid, const Field& velocity, int axis, const Vector3& wall,
  Index plane, Measure measure)
{
  std::vector<double> sums(2, 0.0);
  ForEachSample(grid.Owned().Intersect(grid.Whole().With(axis, plane, plane + 1)),
    [&](const Index3& at)
    {
      const Index sample = grid.Held().Offset(at);
      Vector3 relative{};
      for (int c = 0; c < 3; ++c)
      {
        relative[c] = c == axis ? 0 : velocity.Get(sample, c) - wall[c];
      }
      if (grid.IsFluid(sample) && std::isfinite(Norm(relative)))
      {
        sums[0] += 1;
        sums[1] += measure(Norm(relative), velocity.Get(sample, axis));
      }
    });
  grid.Ranks->Sum(sums);
  return sums[1] / sums[0];
}

double Along(double speed, double)
{
  return speed;
}

double Across(double, double velocity)
{
  return velocity;
}

/// The mean speed along the wall, relative to it, over the distance from the first of some planes.
Curve SpeedProfile(const FlowGrid& grid, const Field& velocity, int axis, const Vector3& wall,
  Index first, int step, Index count)
{
  const std::vector<double>& centres = grid.Axes[axis].Centres;
  Curve profile;
  for (Index n = 0; n < count; ++n)
  {
    profile.Append(std::abs(centres[first + step * n] - centres[first]),
      PlaneMean(grid, velocity, axis, wall, first + step * n, Along));
  }
  return profile;
}

/// How far before its first node a profile is 0, by the polynomial through some nodes; else NaN.
double DistanceToRest(Curve profile, int nodes)
{
  const double furthest = -FurthestExtrapolation * profile.X[1];
  profile.Nodes = nodes;
  return profile.At(furthest) < 0
    ? -Bisect(furthest, 0, [&](double y) { return profile.At(y) >= 0; })
    : NotANumber;
}

/// What the mean profile says of one wall; nothing if it does not lead to the wall's velocity.
WallFinding WallFromProfile(const FlowGrid& grid, const WallPlacement& walls,
  const FlowDescription& flow, int side, const std::array<Index, 2>& planes,
  const std::vector<double>& smooth)
{
  const Axis& axis = grid.Axes[walls.Axis];
  const int inward = side == 0 ? 1 : -1;
  const Index first = planes[side];
  const Index count = std::min<Index>(4, (planes[1] - planes[0] + 2) / 2);
  if (!walls.Velocity || count < 3)
  {
    return {};
  }
  const Vector3 wall =
    walls.IsDeviation ? Vector3{} : flow.Boundaries.Ends[walls.Axis][side].Velocity;
  const Curve profile = SpeedProfile(grid, walls.Velocity, walls.Axis, wall, first, inward, count);
  const double face = axis.Faces[first + side];
  const double natural = std::abs(axis.Centres[first] - face);
  if (!(profile.Y[1] > profile.Y[0]))
  {
    return {};
  }
  // Most samples decide, since the nodes in a lid's corners may belong to the walls beside it.
  const double slow = SpeedOnWall * profile.Y[1];
  if (profile.Y[0] <= slow ||
    PlaneMean(grid, walls.Velocity, walls.Axis, wall, first,
      [slow](double speed, double) { return speed <= slow ? 1.0 : 0.0; }) > 0.5)
  {
    return { axis.Centres[first], false, {} };
  }
  // If the samples seem to be the centres of cells, their faces are more exact than the profile.
  const double centred = smooth.empty()
    ? 0
    : std::abs((side == 0 ? smooth.front() : smooth.back()) - axis.Centres[first]);
  // A cubic through the profile may turn round before it reaches the wall, so fewer nodes follow.
  double distance = NotANumber;
  for (int nodes = 4; std::isnan(distance) && nodes > 1; --nodes)
  {
    distance = DistanceToRest(profile, nodes);
  }
  // Under a wall model no polynomial reaches the wall, but the law of the wall does.
  const double friction = flow.Boundaries.FrictionVelocity;
  if (friction > 0 && std::isnan(distance) && natural == 0 &&
    std::abs(profile.Y[0] / friction / LawOfTheWall(centred * friction / flow.Fluid.Viscosity) -
      1) < ModelTolerance)
  {
    distance = centred;
  }
  if (std::isnan(distance))
  {
    return {};
  }
  if (const double offset = std::abs(distance - natural); offset <= OnOwnFace * natural)
  {
    const bool immersed = count > 3 && offset > OffFace * natural &&
      std::abs(DistanceToRest(profile, 3) - distance) < AgreedOffset * offset;
    return { immersed ? axis.Centres[first] - inward * distance : face, immersed, {} };
  }
  distance = std::abs(distance - centred) <= OnMirroredFace * centred ? centred : distance;
  distance =
    natural > 0 ? std::min(distance, 2 * natural) : distance; // no further than the solid sample
  return { axis.Centres[first] - inward * distance, true, {} };
}

/// The mean velocity through a wall; 0 if the planes next to it show none.
double TranspirationAt(const FlowGrid& grid, const WallPlacement& walls, const Vector3& wall,
  int side, const std::array<Index, 2>& planes)
{
  if (walls.IsDeviation || grid.IsBodyFitted() || planes[1] - planes[0] < 5)
  {
    return 0;
  }
  const auto mean = [&](Index n, double (*measure)(double, double))
  {
    return PlaneMean(
      grid, walls.Velocity, walls.Axis, wall, planes[side] + (side == 0 ? n : -n), measure);
  };
  const std::array across{ mean(0, Across), mean(1, Across), mean(2, Across) };
  return ShowsTranspiration(across, mean(1, Along)) ? across[0] : 0;
}

/// Whether the first plane of a window, at a distance from its wall, lies in the viscous sublayer,
/// so that the wall's slope can be measured. The first snapshot that shows it decides.
bool StartsInSublayer(const FlowGrid& grid, const WallPlacement& walls, const FlowDescription& flow,
  int side, Index first, double distance, WallFinding& finding)
{
  if (!walls.Velocity || walls.IsDeviation || grid.IsCurved() || flow.Fluid.Viscosity <= 0 ||
    flow.Boundaries.FrictionVelocity > 0)
  {
    return false;
  }
  const Vector3& wall = flow.Boundaries.Ends[walls.Axis][side].Velocity;
  const double speed = finding.InSublayer
    ? NotANumber
    : PlaneMean(grid, walls.Velocity, walls.Axis, wall, first, Along);
  if (speed > 0)
  {
    finding.InSublayer = std::sqrt(speed * distance / flow.Fluid.Viscosity) < SublayerEdge;
  }
  return finding.InSublayer.value_or(false);
}

/// Ends an open channel at the position that is given for its end without a wall.
void PlaceTop(const FlowGrid& grid, const WallPlacement& walls, int side, bool barePoints,
  FlowDescription& flow, Provenance& origins)
{
  const Axis& axis = grid.Axes[walls.Axis];
  Axis& described = flow.Axes[walls.Axis];
  const Index last = side * (axis.Count() - 1);
  const double top = walls.Given[side];
  const double beyond = (side == 0 ? -1 : 1) * (top - axis.Centres[last]);
  if (axis.Count() < 2)
  {
    return;
  }
  const double step = std::abs(axis.Centres[last] - axis.Centres[last + (side == 0 ? 1 : -1)]);
  const double wall = flow.Boundaries.Ends[walls.Axis][1 - side].Position;
  const double slack = PositionTolerance(axis.Width(last), axis.Rounding);
  if (-beyond > std::min(step, MostBeyondTop * std::abs(top - wall)) &&
    (side == 0 ? top < wall : top > wall))
  {
    origins.Assumed.Add(walls.Property, " has ", top,
      " for the top of the flow, but the samples go on to ", axis.Centres[last],
      ", so the outer length, and with it ReTau, ends with the grid. To end it at the top, cut the "
      "samples beyond it off with an Extract Subset before FlowSetup.");
  }
  else if (beyond > slack && beyond <= FurthestFace * step && barePoints)
  {
    described.Bounds[side] = (side == 0 ? described.Faces.front() : described.Faces.back()) = top;
  }
  else if (beyond > std::abs(axis.Faces[last + side] - axis.Centres[last]) + slack)
  {
    described.Bounds[side] = top;
  }
}

/// The first and the last sample between two positions.
std::array<Index, 2> SamplesWithin(const Axis& axis, const std::array<double, 2>& positions)
{
  std::array<Index, 2> within{ 0, axis.Count() - 1 };
  const auto slack = [&](Index i) { return PositionTolerance(axis.Width(i), axis.Rounding); };
  while (within[0] <= within[1] && axis.Centres[within[0]] < positions[0] - slack(within[0]))
  {
    ++within[0];
  }
  while (within[0] <= within[1] && axis.Centres[within[1]] > positions[1] + slack(within[1]))
  {
    --within[1];
  }
  return within;
}

std::array<Index, 2> SamplesWithinWalls(const FlowGrid& grid, int axis)
{
  const auto& ends = grid.Boundaries.Ends[axis];
  return SamplesWithin(grid.Axes[axis],
    { ends[0].IsWall ? ends[0].Position : -Infinity,
      ends[1].IsWall ? ends[1].Position : Infinity });
}
}

std::vector<double> SmoothFaces(const std::vector<double>& centres)
{
  if (centres.size() < 4)
  {
    return {};
  }
  const double start = centres[0] - (centres[1] - centres[0]) / 2;
  const std::vector<double> zigzags = Zigzags(MirrorFrom(start, centres));
  const double median = (zigzags[zigzags.size() / 2] + zigzags[(zigzags.size() - 1) / 2]) / 2;
  const std::vector<double> faces = MirrorFrom(start - median, centres);
  return Increases(faces) ? faces : std::vector<double>();
}

void PlaceWalls(const FlowGrid& grid, const WallPlacement& walls,
  std::array<WallFinding, 2>& findings, FlowDescription& flow, Provenance& origins)
{
  const Axis& axis = grid.Axes[walls.Axis];
  std::array<DomainEnd, 2>& ends = flow.Boundaries.Ends[walls.Axis];
  const bool given = walls.Given[0] != walls.Given[1];
  const bool barePoints =
    axis.Faces.front() >= axis.Centres.front() || axis.Faces.back() <= axis.Centres.back();
  if (grid.HasWholeLines(walls.Axis))
  {
    const std::array<Index, 2> found = FluidPlanes(grid, walls.Axis);
    findings[0].Plane = found[0];
    findings[1].Plane = found[1];
  }
  std::array planes{ findings[0].Plane.value_or(0), findings[1].Plane.value_or(axis.Count() - 1) };
  if (given)
  {
    const auto within = SamplesWithin(axis,
      { ends[0].IsWall ? walls.Given[0] : -Infinity, ends[1].IsWall ? walls.Given[1] : Infinity });
    if (within[0] > within[1] ||
      !(walls.Given[0] < walls.Given[1] || !ends[0].IsWall || !ends[1].IsWall))
    {
      Fail(walls.Property, " are ", walls.Given[0], " and ", walls.Given[1],
        ", but the samples span ", AxisName(walls.Axis), " = ", axis.Centres.front(), " to ",
        axis.Centres.back(), ". The lower wall comes first.");
    }
    if ((ends[0].IsWall && planes[0] > within[0] + 1) ||
      (ends[1].IsWall && planes[1] < within[1] - 1))
    {
      origins.Assumed.Add(
        walls.Property, " lie within solid layers, whose surfaces are taken as walls at rest.");
    }
    planes = within;
  }
  const std::vector<double> inner(
    axis.Centres.begin() + planes[0], axis.Centres.begin() + planes[1] + 1);
  const std::vector<double> smooth = barePoints ? SmoothFaces(inner) : std::vector<double>();

  std::vector<double> faces = axis.Faces;
  bool centred = !smooth.empty();
  for (int side = 0; side < 2; ++side)
  {
    if (!ends[side].IsWall)
    {
      continue;
    }
    WallFinding& finding = findings[side];
    if (!given && barePoints && !finding.Position)
    {
      const WallFinding shown = WallFromProfile(grid, walls, flow, side, planes, smooth);
      finding.Position = shown.Position;
      finding.Estimated = shown.Estimated;
    }
    if (double& across = ends[side].Velocity[walls.Axis];
        across == 0 && walls.Axis == flow.Boundaries.WallNormal)
    {
      if (!finding.Transpiration && walls.Velocity)
      {
        finding.Transpiration = TranspirationAt(grid, walls, ends[side].Velocity, side, planes);
      }
      across = finding.Transpiration.value_or(0);
      if (across != 0)
      {
        origins.Assumed.Add("Fluid passes through the ", side == 0 ? "lower" : "upper",
          " wall, whose velocity along ", AxisName(walls.Axis), " is taken to be ",
          std::setprecision(6), across, ". Set ",
          side == 0 ? "LowerWallVelocity" : "UpperWallVelocity", ", or if it is no wall, Walls.");
      }
    }
    const Index first = planes[side];
    const double position = given
      ? walls.Given[side]
      : (barePoints ? finding.Position : std::nullopt).value_or(faces[first + side]);
    if (!given && finding.Estimated)
    {
      origins.Assumed.Add("The ", side == 0 ? "lower" : "upper", " wall in ", AxisName(walls.Axis),
        " is put at ", std::setprecision(6),
        SamePosition(position, 0, axis.Width(first), axis.Rounding) ? 0 : position,
        ", where the mean profile meets its velocity; the nearest samples, at ",
        axis.Centres[first], ", are not on it. Set ", walls.Property, ".");
    }
    else if (!given && first != (side == 0 ? 0 : axis.Count() - 1))
    {
      origins.Inferred.Add(
        "The wall at ", AxisName(walls.Axis), " = ", position, " is the surface of solid layers.");
    }
    ends[side].Position = position;
    // A wall much further out lies beyond a subset, whose own faces stay.
    const double distance = std::abs(axis.Centres[first] - position);
    const Index next = std::clamp<Index>(first + (side == 0 ? 1 : -1), 0, axis.Count() - 1);
    const double reach =
      std::max(axis.Width(first), std::abs(axis.Centres[next] - axis.Centres[first]));
    const bool atEnd = first == (side == 0 ? 0 : axis.Count() - 1);
    if (!atEnd || distance <= FurthestFace * reach ||
      (given && distance <= FurthestWindow * reach &&
        StartsInSublayer(grid, walls, flow, side, first, distance, finding)))
    {
      faces[first + side] = position;
    }
    if (!atEnd && barePoints)
    {
      // The end face lay on a solid sample, where the wall may be now.
      (side == 0 ? faces.front() : faces.back()) +=
        side == 0 ? -axis.Width(0) : axis.Width(axis.Count() - 1);
    }
    centred = centred &&
      std::abs((side == 0 ? smooth.front() : smooth.back()) - position) < FixesAllFaces * distance;
  }

  if (centred)
  {
    const double shift = ends[0].IsWall
      ? ends[0].Position - smooth.front()
      : (inner.size() % 2 == 0 ? 1 : -1) * (ends[1].Position - smooth.back());
    std::vector<double> mirrored = MirrorFrom(smooth.front() + shift, inner);
    mirrored.back() = ends[1].IsWall ? ends[1].Position : mirrored.back();
    std::copy(mirrored.begin(), mirrored.end(), faces.begin() + planes[0]);
    origins.Inferred.Add("The points along ", AxisName(walls.Axis),
      " are the centres of cells, whose faces follow from the walls.");
  }
  if (!Increases(faces))
  {
    Fail(walls.Property, ": with walls at ", ends[0].Position, " and ", ends[1].Position,
      ", a cell has no width.");
  }
  flow.Axes[walls.Axis].Faces = faces;
  for (int side = 0; side < 2; ++side)
  {
    double& bound = flow.Axes[walls.Axis].Bounds[side];
    bound = ends[side].IsWall
      ? ends[side].Position
      : (side == 0 ? std::min(bound, faces.front()) : std::max(bound, faces.back()));
  }
  if (given && ends[0].IsWall != ends[1].IsWall)
  {
    PlaceTop(grid, walls, ends[0].IsWall ? 1 : 0, barePoints, flow, origins);
  }
}

bool HasSamplesBeyondWalls(const FlowGrid& grid)
{
  bool any = false;
  for (int axis = 0; axis < 3; ++axis)
  {
    any = any ||
      SamplesWithinWalls(grid, axis) != std::array{ Index{ 0 }, grid.Axes[axis].Count() - 1 };
  }
  return any;
}

void MaskBeyondWalls(const FlowGrid& grid, unsigned char* fluid)
{
  Box inside;
  for (int axis = 0; axis < 3; ++axis)
  {
    const auto [first, last] = SamplesWithinWalls(grid, axis);
    inside = inside.With(axis, first, last + 1);
  }
  ForEachSample(grid.Held(),
    [&](const Index3& at)
    {
      const Index sample = grid.Held().Offset(at);
      fluid[sample] = grid.IsFluid(sample) && inside.Contains(at) ? 1 : 0;
    });
}
}
