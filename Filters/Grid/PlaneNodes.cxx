#include "Filters/Grid/PlaneNodes.h"

#include "Common/Core/Positions.h"

#include <numeric>

namespace wallflow
{
namespace
{
/// Rounding bound: meshes are written as text with six digits, as OpenFOAM's by default. That may
/// count for at most the second share of a cell, or thin cells far from the origin would merge.
constexpr double MeshRounding = 1e-5;
constexpr double MostRoundingShare = 0.05;
/// Judgement: x, y or z serves as the parameter of lines that run within 60 degrees of it.
constexpr double LeastAdvance = 0.5;
/// Judgement: rays that fan out by less than a degree or so give no centre to speak of.
constexpr double LeastFan = 1e-5;

/// Where the lines along an index meet, by least squares; none if they are parallel.
std::optional<Point2> CentreOfRays(const PlaneNodes& nodes, int index)
{
  std::array<double, 3> matrix{};
  Point2 right;
  const Index lines = nodes.Size[1 - index];
  for (Index line = 0; line < lines; ++line)
  {
    const Point2 start = nodes.On(index, 0, line);
    const Point2 ray = nodes.On(index, nodes.Size[index] - 1, line) - start;
    const Point2 normal = Point2(0, 1) * ray / Norm(ray);
    matrix[0] += normal.real() * normal.real();
    matrix[1] += normal.real() * normal.imag();
    matrix[2] += normal.imag() * normal.imag();
    right += normal * Dot(normal, start);
  }
  const double determinant = matrix[0] * matrix[2] - matrix[1] * matrix[1];
  if (!(determinant > LeastFan * static_cast<double>(lines * lines)))
  {
    return {};
  }
  const Point2 centre = Point2(matrix[2] * right.real() - matrix[1] * right.imag(),
                          matrix[0] * right.imag() - matrix[1] * right.real()) /
    determinant;
  return Norm(centre) < SingleRounding * Norm(nodes.Points.back()) ? Point2() : centre;
}
}

double MeshTolerance(double size, double magnitude)
{
  return NegligibleShareOfCell * size +
    std::min(MeshRounding * magnitude, MostRoundingShare * size);
}

std::vector<double> PlaneNodes::Parameter(int index) const
{
  const Index lines = this->Size[1 - index];
  const auto mean = [&](const auto& of)
  {
    // About the first line's, so that equal values keep their bits.
    double sum = 0;
    for (Index line = 1; line < lines; ++line)
    {
      sum += of(line) - of(0);
    }
    return of(0) + sum / static_cast<double>(lines);
  };
  std::vector<double> coordinates;
  std::vector<double> lengths{ 0 };
  bool advances = true;
  for (Index n = 0; n < this->Size[index]; ++n)
  {
    coordinates.push_back(mean([&](Index line)
      { return index == 0 ? this->On(0, n, line).real() : this->On(1, n, line).imag(); }));
    if (n > 0)
    {
      const double step = mean(
        [&](Index line) { return Norm(this->On(index, n, line) - this->On(index, n - 1, line)); });
      lengths.push_back(lengths.back() + step);
      advances = advances && coordinates[n] - coordinates[n - 1] > LeastAdvance * step;
    }
  }
  return advances ? coordinates : lengths;
}

bool PlaneNodes::IsRightHanded() const
{
  double area = 0;
  for (Index j = 1; j < this->Size[1]; ++j)
  {
    for (Index i = 1; i < this->Size[0]; ++i)
    {
      area += Cross(this->At({ i, j }) - this->At({ i - 1, j - 1 }),
        this->At({ i - 1, j }) - this->At({ i, j - 1 }));
    }
  }
  return area > 0;
}

std::optional<std::array<std::vector<double>, 2>> PlaneNodes::PolarLines(
  const GridShape& shape, double typicalAngle) const
{
  const int radial = shape.RadialAxis < shape.AzimuthalAxis ? 0 : 1;
  const Point2 centre = Across(this->Straight, shape.AxisOrigin.value_or(Vector3{}));
  // The angle runs from the radial axis towards the azimuthal one.
  const auto relative = [&](Index ring, Index ray)
  {
    const Point2 place = this->On(radial, ring, ray) - centre;
    return radial == 0 ? place : Point2(place.imag(), place.real());
  };
  const Index rings = this->Size[radial];
  const Index rays = this->Size[1 - radial];
  std::array<std::vector<double>, 2> lines;
  std::vector<double>& radii = lines[radial];
  std::vector<double>& angles = lines[1 - radial];
  for (Index ring = 0; ring < rings; ++ring)
  {
    const double first = Norm(relative(ring, 0));
    double sum = 0;
    for (Index ray = 1; ray < rays; ++ray)
    {
      sum += Norm(relative(ring, ray)) - first;
    }
    radii.push_back(first + sum / static_cast<double>(rays));
  }
  const Index outermost = radii.back() > radii.front() ? rings - 1 : 0;
  for (Index ray = 0; ray < rays; ++ray)
  {
    const double angle = radii[outermost] > 0 ? std::arg(relative(outermost, ray)) : typicalAngle;
    angles.push_back(
      ray == 0 ? angle : angle + 2 * Pi * std::round((angles.back() - angle) / (2 * Pi)));
  }
  const double turns =
    2 * Pi * std::round((typicalAngle - (angles.front() + angles.back()) / 2) / (2 * Pi));
  std::vector<Point2> directions;
  directions.reserve(angles.size());
  for (double& angle : angles)
  {
    directions.push_back(std::polar(1.0, angle += turns));
  }

  const double magnitude = Norm(centre) + radii[outermost];
  for (Index ring = 0; ring < rings; ++ring)
  {
    const double step =
      rings > 1 ? std::abs(radii[ring] - radii[ring > 0 ? ring - 1 : 1]) : radii[ring];
    const double tolerance = MeshTolerance(step, magnitude) + SingleRounding * magnitude;
    for (Index ray = 0; ray < rays; ++ray)
    {
      if (!(Norm(relative(ring, ray) - radii[ring] * directions[ray]) <= tolerance))
      {
        return {};
      }
    }
    radii[ring] = radii[ring] <= tolerance ? 0 : radii[ring];
  }
  return lines;
}

GridShape PlaneNodes::FindShape() const
{
  const std::array<int, 2> axes = AxesAcross(this->Straight);
  // The two rays of a single cell meet somewhere, whatever the mesh.
  for (int radial = 0; radial < 2; ++radial)
  {
    const auto centre = this->Size[1 - radial] > 2 ? CentreOfRays(*this, radial) : std::nullopt;
    GridShape shape;
    shape.Cylindrical = true;
    shape.RadialAxis = axes[radial];
    shape.AzimuthalAxis = axes[1 - radial];
    shape.AxisOrigin = InSpace(this->Straight, centre.value_or(Point2()), 0);
    if (centre && this->PolarLines(shape, 0))
    {
      return shape;
    }
  }
  GridShape shape;
  shape.StraightAxis = this->Straight;
  return shape;
}
}
