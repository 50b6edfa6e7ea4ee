#include "Readers/Nek/RoundSection.h"

#include "Common/Core/Positions.h"
#include "Readers/Nek/ElementShapes.h"

#include <cmath>

namespace wallflow::nek
{
namespace
{
/// Error that matters: a wall that is off its circle by this share of its elements' thickness is as
/// far off as the second sample is from it.
constexpr double MostWaviness = 0.02;
/// Judgement: far less than an element's share of the area or of a turn.
constexpr double ClosingError = 1e-4;
/// Judgement: how far into a ring to look for its elements, in thicknesses of the ring before.
constexpr double DepthOfLook = 0.1;

double Distance(const Vector2& a, const Vector2& b)
{
  return std::hypot(a[0] - b[0], a[1] - b[1]);
}

/// Returns the area.
double FindCentroid(const Section& section, Vector2& centre)
{
  const Quadrature rule = GaussRule(2 * section.Polynomials().Count());
  double area = 0;
  for (Index element = 0; element < section.Count(); ++element)
  {
    for (std::size_t j = 0; j < rule.Points.size(); ++j)
    {
      for (std::size_t i = 0; i < rule.Points.size(); ++i)
      {
        const auto [at, first, second] =
          section.Map({ element, { rule.Points[i], rule.Points[j] } });
        const double part =
          rule.Weights[i] * rule.Weights[j] * std::abs(first[0] * second[1] - first[1] * second[0]);
        area += part;
        centre = { centre[0] + part * at[0], centre[1] + part * at[1] };
      }
    }
  }
  for (double& position : centre)
  {
    position /= area;
    position = std::abs(position) < RoundingOf(std::sqrt(area), Precision::Single) ? 0 : position;
  }
  return area;
}

/// The least and the greatest radius of each element's nodes.
std::vector<Vector2> RadialRanges(const Section& section, const Vector2& centre)
{
  std::vector<Vector2> ranges(section.Count(), { Infinity, 0 });
  const int nodes = section.Polynomials().Count();
  for (Index element = 0; element < section.Count(); ++element)
  {
    for (int n = 0; n < nodes * nodes; ++n)
    {
      const double radius = Distance(section.Node(element, n % nodes, n / nodes), centre);
      ranges[element] = { std::min(ranges[element][0], radius),
        std::max(ranges[element][1], radius) };
    }
  }
  return ranges;
}

struct Circle
{
  double Radius = 0;          ///< of the circle with the same area
  std::vector<double> Angles; ///< where each side starts
};

/// The sides of elements that follow a circle of about this radius, if they go all round.
std::optional<Circle> FindCircle(
  const Section& section, const std::vector<Vector2>& ranges, const Vector2& centre, double radius)
{
  const Quadrature rule = GaussRule(2 * section.Polynomials().Count());
  Circle circle;
  double turn = 0;
  double swept = 0;
  for (Index side = 0; side < 4 * section.Count(); ++side)
  {
    const Vector2& range = ranges[side / 4];
    const double tolerance = MostWaviness * (range[1] - range[0]);
    const int along = side % 2 == 0 ? 0 : 1;
    const auto map = [&](double place)
    {
      SectionPlace on{ side / 4, {} };
      on.Local[along] = place;
      on.Local[1 - along] = side % 4 < 2 ? -1 : 1;
      const std::array<Vector2, 3> found = section.Map(on);
      return std::pair(
        Vector2{ found[0][0] - centre[0], found[0][1] - centre[1] }, found[1 + along]);
    };
    const auto isOn = [&](double place)
    { return std::abs(Distance(map(place).first, {}) - radius) <= tolerance; };
    if (!std::all_of(rule.Points.begin(), rule.Points.end(), isOn))
    {
      continue;
    }
    double area = 0;
    for (std::size_t n = 0; n < rule.Points.size(); ++n)
    {
      const auto [at, tangent] = map(rule.Points[n]);
      area += rule.Weights[n] * (at[0] * tangent[1] - at[1] * tangent[0]) / 2;
    }
    const Vector2 from = map(area > 0 ? -1 : 1).first;
    const Vector2 to = map(area > 0 ? 1 : -1).first;
    const double start = std::atan2(from[1], from[0]);
    turn += std::fmod(std::atan2(to[1], to[0]) - start + 2 * Pi, 2 * Pi);
    swept += std::abs(area);
    circle.Angles.push_back(
      std::abs(start) < SingleRounding ? 0 : std::fmod(start + 2 * Pi, 2 * Pi));
  }
  circle.Radius = std::sqrt(swept / Pi);
  std::sort(circle.Angles.begin(), circle.Angles.end());
  const bool closes = std::abs(turn / (2 * Pi) - 1) < ClosingError &&
    std::adjacent_find(circle.Angles.begin(), circle.Angles.end()) == circle.Angles.end();
  return closes ? std::optional(circle) : std::nullopt;
}
}

RoundSection::RoundSection(const Section& section)
{
  const double area = FindCentroid(section, this->Centre);
  const std::vector<Vector2> ranges = RadialRanges(section, this->Centre);
  Vector2 whole{ Infinity, 0 };
  for (const Vector2& range : ranges)
  {
    whole = { std::min(whole[0], range[0]), std::max(whole[1], range[1]) };
  }
  const std::optional<Circle> outer = FindCircle(section, ranges, this->Centre, whole[1]);
  if (!outer)
  {
    throw Misfit("the outline of its cross-section is no circle");
  }
  const auto fills = [&](double hole) {
    return std::abs(Pi * (outer->Radius * outer->Radius - hole * hole) / area - 1) < ClosingError;
  };
  const double inner =
    fills(0) ? 0 : FindCircle(section, ranges, this->Centre, whole[0]).value_or(Circle()).Radius;
  if (!fills(inner))
  {
    throw Misfit("its cross-section is neither a whole disc nor a ring");
  }
  this->Angles = outer->Angles;
  this->Angles.push_back(this->Angles[0] + 2 * Pi);

  this->Radii = { outer->Radius };
  for (double look = whole[1]; Length(this->Radii) <= section.Count();)
  {
    double thinnest = Infinity;
    for (const Vector2& range : ranges)
    {
      const double slack = look == whole[1] ? MostWaviness * (range[1] - range[0]) : 0;
      if (range[0] < look && range[1] + slack >= look)
      {
        thinnest = std::min(thinnest, range[1] - range[0]);
      }
    }
    const double next = this->Radii.back() - thinnest;
    if (!(next - inner > thinnest / 4 && next < this->Radii.back()))
    {
      break;
    }
    this->Radii.push_back(next);
    look = next - DepthOfLook * thinnest;
  }
  this->Radii.push_back(inner);
  std::reverse(this->Radii.begin(), this->Radii.end());
}
}
