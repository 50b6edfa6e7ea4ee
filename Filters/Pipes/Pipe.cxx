#include "Filters/Pipes/Pipe.h"

#include "Common/Core/Positions.h"

#include <cmath>
#include <complex>
#include <iomanip>

namespace wallflow
{
namespace
{
using Point = std::complex<double>;

/// Judgement: the outermost point in each of so many directions is enough to fix a circle.
constexpr Index Sectors = 1024;
/// Judgement: fewer corners make a duct, and no pipe.
constexpr Index FewestCorners = 8;
/// Error that matters: a radius that varies by this share changes Re_tau by as much.
constexpr double MostScatter = 0.01;
/// Rounding bound: three points of floats that span less of the section's area lie on a line.
constexpr double LeastCorner = 1e-6;
/// Geometry: in cells. A mask that marks the cells which a circle cuts overlaps it by less.
constexpr double MostOverlap = 0.75;
/// Geometry: in cells. A square of this half-width or more overlaps any circle by more than 0.1.
constexpr double LeastRoundRadius = 4;
constexpr double RoundOverlap = 0.1;
/// Judgement: the search for a mask's centre ends at this share of a cell.
constexpr double FinestStep = 1e-4;

/// Anticlockwise, without the points on its edges.
std::vector<Point> ConvexHull(std::vector<Point> points, double leastArea)
{
  std::sort(points.begin(), points.end(),
    [](Point a, Point b) { return std::pair(a.real(), a.imag()) < std::pair(b.real(), b.imag()); });
  std::vector<Point> hull;
  for (int half = 0; half < 2 && !points.empty(); ++half)
  {
    const Index first = Length(hull);
    for (const Point point : points)
    {
      while (Length(hull) >= first + 2 &&
        (std::conj(hull.back() - hull.rbegin()[1]) * (point - hull.back())).imag() <= leastArea)
      {
        hull.pop_back();
      }
      hull.push_back(point);
    }
    hull.pop_back();
    std::reverse(points.begin(), points.end());
  }
  return hull;
}

/// The centre about which the squares of the points' radii vary least.
Point CentreOf(const std::vector<Point>& points)
{
  const Point mean =
    std::accumulate(points.begin(), points.end(), Point()) / static_cast<double>(points.size());
  double size = 0;
  Point square;
  Point cube;
  for (const Point point : points)
  {
    const Point z = point - mean;
    size += std::norm(z);
    square += z * z;
    cube += z * std::norm(z);
  }
  return mean + (size * cube - square * std::conj(cube)) / (size * size - std::norm(square));
}

struct RoundMask
{
  Pipe Fitted;
  double Cell = 0;    ///< the widest that the wall cuts
  double Overlap = 0; ///< of the fluid's radii and the solid's, in such cells
};

/// The circle that parts the fluid from the solid best, in the first plane across an axis.
std::optional<RoundMask> FitMask(const FlowGrid& grid, int along)
{
  RoundMask mask{ { along } };
  const std::array across{ mask.Fitted.Radial(), mask.Fitted.Azimuthal() };
  const Box plane = grid.Whole().With(along, 0, 1);
  std::vector<double> fluid(plane.Count(), 0.0);
  ForEachSample(plane.Intersect(grid.Owned()),
    [&](const Index3& at) { fluid[plane.Offset(at)] = grid.IsFluid(grid.Held().Offset(at)); });
  grid.Ranks->Sum(fluid);

  double area = 0;
  Point centre;
  bool fillsCorner = false;
  std::array<std::vector<Point>, 2> edges; // of the solid, and of the fluid
  ForEachSample(plane,
    [&](const Index3& at)
    {
      const double own = fluid[plane.Offset(at)];
      const Point place(grid.Centre(at)[across[0]], grid.Centre(at)[across[1]]);
      double cell = own;
      int ends = 0;
      for (const int axis : across)
      {
        cell *= grid.Axes[axis].Width(at[axis]);
        for (const Index step : { -1, 1 })
        {
          Index3 next = at;
          next[axis] += step;
          const bool outside = next[axis] < 0 || next[axis] >= plane.End[axis];
          ends += outside ? 1 : 0;
          if (outside ? own != 0 : fluid[plane.Offset(next)] != own)
          {
            edges[own != 0 ? 1 : 0].push_back(place);
            mask.Cell = std::max(mask.Cell, grid.Axes[axis].Width(at[axis]));
          }
        }
      }
      fillsCorner = fillsCorner || (ends > 1 && own != 0);
      area += cell;
      centre += cell * place;
    });
  if (fillsCorner || edges[0].empty() || !(area > 0))
  {
    return {};
  }
  const auto radii = [&](Point middle)
  {
    std::array<double, 2> extremes{ Infinity, 0 };
    for (const Point solid : edges[0])
    {
      extremes[0] = std::min(extremes[0], std::norm(solid - middle));
    }
    for (const Point wet : edges[1])
    {
      extremes[1] = std::max(extremes[1], std::norm(wet - middle));
    }
    return std::array{ std::sqrt(extremes[0]), std::sqrt(extremes[1]) };
  };
  const auto overlap = [&](Point middle)
  {
    const auto [solid, wet] = radii(middle);
    return (wet - solid) / mask.Cell;
  };
  centre /= area;
  mask.Overlap = overlap(centre);
  for (double step = 0.25; step > FinestStep && mask.Overlap < 2 * MostOverlap;)
  {
    const Point from = centre;
    for (int direction = 0; direction < 16; ++direction)
    {
      const Point trial = from + std::polar(step * mask.Cell, direction * Pi / 8);
      if (const double less = overlap(trial); less < mask.Overlap - FinestStep * step)
      {
        mask.Overlap = less;
        centre = trial;
      }
    }
    step /= centre == from ? 2 : 1;
  }
  mask.Fitted.Centre[across[0]] = centre.real();
  mask.Fitted.Centre[across[1]] = centre.imag();
  mask.Fitted.Radius = (radii(centre)[0] + radii(centre)[1]) / 2;
  mask.Fitted.Slack = mask.Cell / 2;
  return mask.Overlap <= MostOverlap ? std::optional(mask) : std::nullopt;
}

std::string Describe(const Pipe& pipe)
{
  // What is rounding error beside the radius is shown as 0.
  const auto at = [&](int axis)
  {
    const bool isZero = std::abs(pipe.Centre[axis]) < SingleRounding * pipe.Radius;
    return Concat(std::setprecision(6), AxisName(axis), " = ", isZero ? 0 : pipe.Centre[axis]);
  };
  return Concat(std::setprecision(6), "a pipe along ", AxisName(pipe.Along), " of radius ",
    pipe.Radius, ", about ", at(std::min(pipe.Radial(), pipe.Azimuthal())), " and ",
    at(std::max(pipe.Radial(), pipe.Azimuthal())));
}
}

double Pipe::RadiusAt(const Vector3& place) const
{
  return std::sqrt(std::norm(Point(place[this->Radial()] - this->Centre[this->Radial()],
    place[this->Azimuthal()] - this->Centre[this->Azimuthal()])));
}

Turn Pipe::TurnAt(const Vector3& place) const
{
  const double radius = this->RadiusAt(place);
  const auto share = [&](int axis) { return (place[axis] - this->Centre[axis]) / radius; };
  return { this->Radial(), this->Azimuthal(), radius > 0 ? share(this->Radial()) : 1,
    radius > 0 ? share(this->Azimuthal()) : 0 };
}

Vector3 Pipe::Place(double along, double radius, double angle) const
{
  Vector3 place = this->Centre;
  place[this->Along] = along;
  place[this->Radial()] += radius * std::cos(angle);
  place[this->Azimuthal()] += radius * std::sin(angle);
  return place;
}

std::optional<Pipe> Pipe::From(const Metadata& fieldData)
{
  if (fieldData.List("PipeRadius").empty())
  {
    return {};
  }
  const double along = fieldData.Number("PipeAxis", -1);
  const double radius = fieldData.Number("PipeRadius", 0);
  const double slack = fieldData.Number("PipeSlack", 0);
  const std::vector<double> centre = fieldData.List("PipeCenter");
  const std::vector<double> wall = fieldData.List("PipeWallVelocity");
  if ((along != 0 && along != 1 && along != 2) || !(radius > 0) || !(slack >= 0) ||
    centre.size() != 3 || wall.size() != 3 ||
    !std::isfinite(radius + slack + centre[0] + centre[1] + centre[2]))
  {
    Fail("The field data 'PipeAxis', 'PipeRadius' and 'PipeCenter' describe no pipe.");
  }
  return Pipe{ static_cast<int>(along), { centre[0], centre[1], centre[2] }, radius, slack,
    { wall[0], wall[1], wall[2] } };
}

Metadata Pipe::ToMetadata() const
{
  const auto list = [&](const Vector3& values, Index count)
  { return std::vector<double>(values.begin(), values.begin() + (this->Radius > 0 ? count : 0)); };
  return { { { "PipeAxis", list({ static_cast<double>(this->Along) }, 1) },
             { "PipeRadius", list({ this->Radius }, 1) }, { "PipeSlack", list({ this->Slack }, 1) },
             { "PipeCenter", list(this->Centre, 3) },
             { "PipeWallVelocity", list(this->WallVelocity, 3) } },
    {} };
}

std::optional<Outline> FindOutline(
  const std::function<void(const PointVisitor&)>& forEachPoint, int along, Communicator& ranks)
{
  Outline outline{ { along } };
  Pipe& pipe = outline.Fitted;
  const auto seen = [&](const Vector3& p) { return Point(p[pipe.Radial()], p[pipe.Azimuthal()]); };
  std::array least{ Infinity, Infinity, Infinity, Infinity };
  forEachPoint(
    [&](const Vector3& place)
    {
      const Point z = seen(place);
      least = { std::min(least[0], z.real()), std::min(least[1], z.imag()),
        std::min(least[2], -z.real()), std::min(least[3], -z.imag()) };
    });
  std::for_each(least.begin(), least.end(), [&](double& value) { value = ranks.Minimum(value); });
  const Point middle((least[0] - least[2]) / 2, (least[1] - least[3]) / 2);
  const double inner = -std::max(least[0] + least[2], least[1] + least[3]) / 2;
  if (!(inner > 0 && inner < Infinity))
  {
    return {};
  }
  std::vector<Point> outermost(Sectors);
  const auto offer = [&](Point z)
  {
    if (std::norm(z) > inner * inner / 2)
    {
      const auto sector = static_cast<Index>((std::arg(z) / Pi + 1) * Sectors / 2) % Sectors;
      outermost[sector] = std::norm(z) > std::norm(outermost[sector]) ? z : outermost[sector];
    }
  };
  forEachPoint([&](const Vector3& place) { offer(seen(place) - middle); });
  for (const Point z : ranks.AllGather(outermost))
  {
    offer(z);
  }
  const std::vector<Point> hull = ConvexHull(outermost, LeastCorner * inner * inner);
  if (Length(hull) < FewestCorners)
  {
    return {};
  }
  const Point centre = CentreOf(hull);
  pipe.Centre[pipe.Radial()] = (middle + centre).real();
  pipe.Centre[pipe.Azimuthal()] = (middle + centre).imag();
  for (const Point corner : hull)
  {
    pipe.Radius += std::abs(corner - centre) / static_cast<double>(hull.size());
  }
  for (const Point corner : hull)
  {
    outline.Scatter = std::max(outline.Scatter, std::abs(std::abs(corner - centre) - pipe.Radius));
  }
  return outline.Scatter <= MostScatter * pipe.Radius ? std::optional(outline) : std::nullopt;
}

Pipe WithSettings(Pipe found, double tolerance, const GeometrySettings& shape,
  const FlowSettings& settings, Provenance& origins)
{
  Pipe pipe = found;
  // The checks of a wall advise WallPositions, and a pipe's wall is an upper one.
  const auto& [lower, upper] = settings.WallPositions;
  const double given = shape.PipeRadius == 0 && lower != upper ? upper : shape.PipeRadius;
  pipe.Radius = given > 0 ? given : found.Radius;
  pipe.Slack = given > 0 ? 0 : found.Slack;
  pipe.Centre = shape.PipeCenter != Vector3{} ? shape.PipeCenter : found.Centre;
  pipe.Centre[pipe.Along] = 0;
  const bool moved = found.RadiusAt(pipe.Centre) > tolerance;
  if (moved || std::abs(pipe.Radius - found.Radius) > tolerance)
  {
    Fail(moved ? "PipeCenter" : (shape.PipeRadius > 0 ? "PipeRadius" : "WallPositions"),
      " does not fit the input, which is ", Describe(found), ". Set it to 0 to use that.");
  }
  pipe.WallVelocity = settings.WallVelocity[1];
  if (settings.WallVelocity[0] != Vector3{} || pipe.WallVelocity[pipe.Radial()] != 0)
  {
    Fail("A pipe's one wall takes UpperWallVelocity. Its ", AxisName(pipe.Along),
      " is the speed along the axis, its ", AxisName(pipe.Azimuthal()), " that around it, and its ",
      AxisName(pipe.Radial()), " must be 0.");
  }
  origins.Inferred.Add("The input is ", Describe(pipe), ".");
  return pipe;
}

Pipe PipeInBox(const FlowGrid& grid, const GeometrySettings& shape, const FlowSettings& settings,
  Provenance& origins)
{
  for (int along = 0; along < 3 && grid.HasMask; ++along)
  {
    if (const auto mask = FitMask(grid, along))
    {
      return WithSettings(mask->Fitted, mask->Cell, shape, settings, origins);
    }
  }
  if (grid.HasMask)
  {
    Fail("Geometry is Pipe, but the fluid that the mask leaves is not round, seen along x, y or z. "
         "Check Mask and MaskSense, or set Geometry to Automatic.");
  }
  if (shape.PipeRadius == 0 || settings.Streamwise == FlowSettings::Keep)
  {
    Fail("Geometry is Pipe, but the input is a box without a mask. Set Mask; or else PipeRadius, "
         "PipeCenter and Streamwise. For coordinates that are a radius and an angle, set Geometry "
         "to Cylindrical.");
  }
  return WithSettings(
    { settings.Streamwise, shape.PipeCenter, shape.PipeRadius }, 0, shape, settings, origins);
}

FlowSettings AroundPipe(FlowSettings settings)
{
  settings.Walls = settings.SideWalls = settings.WallNormal = FlowSettings::Keep;
  settings.WallVelocity = {};
  settings.WallPositions = {};
  return settings;
}

void WarnOfRoundMask(const FlowGrid& grid, Messages& warnings)
{
  for (int along = 0; along < 3 && grid.HasMask && !grid.IsCurved(); ++along)
  {
    if (const auto mask = FitMask(grid, along);
        mask && mask->Overlap < RoundOverlap && mask->Fitted.Radius > LeastRoundRadius * mask->Cell)
    {
      warnings.Add("The mask is round, as of ", Describe(mask->Fitted),
        ", but its wall is taken as the steps of its cells. Set Geometry to Pipe for the true wall "
        "and for profiles over the radius, or to Cartesian to keep the steps.");
    }
  }
}

void RefusePipe(const Metadata& fieldData, const std::string& what)
{
  if (Pipe::From(fieldData))
  {
    Fail(what,
      " needs a lattice that follows the wall, but FlowSetup's Geometry is Pipe. WallProfiles, "
      "WallShear and FlowReport work on a pipe in any mesh, and all filters on a polar grid.");
  }
}
}
