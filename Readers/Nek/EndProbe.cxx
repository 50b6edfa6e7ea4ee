#include "Readers/Nek/EndProbe.h"

#include "Common/Core/Positions.h"
#include "Readers/Nek/GridLines.h"

#include <cmath>
#include <numeric>

namespace wallflow::nek
{
namespace
{
/// Rounding bound, as a share of the largest value: floats, on walls that are only nearly round.
constexpr double SameValue = 2e-5;
// Judgements.
constexpr double DepthBesideEnd = 0.1; ///< as a share of the element there
/// A moving wall's slope, times the distance to the other end, is at least this share of the speed.
/// A free stream's is less.
constexpr double LeastShear = 0.1;
constexpr double LeastTurning = 0.1;      ///< of a cylinder, as a share of the speed
constexpr double MostTranspiration = 0.1; ///< as a share of the speed; more is an inlet

std::vector<double> PlanesAlong(const std::vector<double>& edges)
{
  const std::size_t last = edges.size() - 1;
  return { edges[0], edges[0] + DepthBesideEnd * (edges[1] - edges[0]),
    Scattered(edges[0], edges[last], 1)[0],
    edges[last] - DepthBesideEnd * (edges[last] - edges[last - 1]), edges[last] };
}

GridPositions PositionsOf(const Layout& layout, int axis, Index lines)
{
  GridPositions positions;
  for (int other = 0; other < 3; ++other)
  {
    // A corner between a lid and a wall spoils the elements at it.
    const std::vector<double>& edges = layout.Edges[other];
    const std::size_t margin = edges.size() > 3 ? 1 : 0;
    positions[other] = other == axis
      ? PlanesAlong(edges)
      : Scattered(edges[margin], edges[edges.size() - 1 - margin], lines);
  }
  return positions;
}

double Largest(const std::vector<double>& values)
{
  return std::accumulate(values.begin(), values.end(), 0.0,
    [](double most, double value) { return std::max(most, std::abs(value)); });
}

double LargestDifference(std::vector<double> first, const std::vector<double>& second)
{
  std::transform(first.begin(), first.end(), second.begin(), first.begin(), std::minus<>());
  return Largest(first);
}

/// The mean, which is 0 if rounding explains it, and whether all values are that.
std::pair<double, bool> Level(const std::vector<double>& values, double rounding)
{
  const double mean =
    std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  return { std::abs(mean) <= rounding ? 0 : mean,
    LargestDifference(values, std::vector(values.size(), mean)) <= rounding };
}
}

EndProbe::EndProbe(const Layout& layout, int axis, Index lines)
  : Normal(axis)
  , Around(axis == layout.Radial ? layout.Azimuthal : -1)
  , Planes(PlanesAlong(layout.Edges[axis]))
  , StartsOnAxis(axis == layout.Radial && this->Planes[0] == 0)
  , Grid(layout, PositionsOf(layout, axis, lines))
{
}

std::vector<double> EndProbe::Plane(
  const std::vector<double>& values, Index plane, int component) const
{
  const Box& points = this->Grid.Points;
  std::vector<double> found;
  ForEachSample(points.With(this->Normal, plane, plane + 1),
    [&](const Index3& at) {
      found.push_back(values[points.Offset(at) * (Length(values) / points.Count()) + component]);
    });
  return found;
}

std::optional<Ends> EndProbe::Look(const Step& step) const
{
  const std::vector<double> velocity = this->Grid.Read(step, Velocity);
  const double speed = Largest(velocity);
  if (speed == 0)
  {
    return std::nullopt;
  }
  const std::vector<double> temperature = this->Grid.Read(step, Temperature);
  Ends ends;
  ends.Repeats = true;
  for (int side = this->StartsOnAxis ? 1 : 0; side < 2; ++side)
  {
    const Index end = side == 0 ? 0 : 4;
    const Index beside = side == 0 ? 1 : 3;
    bool uniform = true;
    double rise = 0;
    for (int c = 0; c < 3; ++c)
    {
      const std::vector<double> values = this->Plane(velocity, end, c);
      const auto [mean, isLevel] = Level(values, SameValue * speed);
      ends.Velocities[side][c] = mean;
      uniform = uniform && isLevel;
      rise = std::max(
        rise, c == this->Normal ? 0 : LargestDifference(values, this->Plane(velocity, beside, c)));
      ends.Repeats = ends.Repeats &&
        LargestDifference(values, this->Plane(velocity, 4 - end, c)) <= SameValue * speed;
    }
    const bool shears = rise * (this->Planes[4] - this->Planes[0]) >
      LeastShear * speed * std::abs(this->Planes[beside] - this->Planes[end]);
    // Cylinders that turn the same way may have any slope between them, also none.
    const bool turns =
      this->Around >= 0 && std::abs(ends.Velocities[side][this->Around]) > LeastTurning * speed;
    const bool lets = std::abs(ends.Velocities[side][this->Normal]) > MostTranspiration * speed;
    ends.IsWall[side] =
      uniform && (ends.Velocities[side] == Vector3{} || ((shears || turns) && !lets));
    if (!temperature.empty())
    {
      // A temperature's level is arbitrary, so its range is the measure.
      const auto [lowest, highest] = std::minmax_element(temperature.begin(), temperature.end());
      const auto [mean, isLevel] = Level(this->Plane(temperature, end, 0),
        SameValue * (*highest - *lowest) + RoundingOf(Largest(temperature), step.First().Type));
      ends.Temperatures[side] = isLevel ? std::optional(mean) : std::nullopt;
    }
  }
  ends.Repeats = ends.Repeats && !ends.IsWall[0] && !ends.IsWall[1];
  return ends;
}
}
