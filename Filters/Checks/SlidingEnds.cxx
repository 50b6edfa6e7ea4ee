#include "Filters/Checks/SlidingEnds.h"

#include "Common/Core/Error.h"
#include "Common/Core/Stencil.h"
#include "Filters/Checks/WallProfile.h"
#include "Filters/Grid/Sampling.h"

#include <cmath>
#include <iomanip>

namespace wallflow
{
namespace
{
/// Judgement: so many lines show whether an end moves as one.
constexpr Index LinesJudged = 256;
constexpr int Depth = 3;
/// Judgement: the shear at a sliding wall, as a share of that of laminar Couette flow.
constexpr double LeastShear = 0.5;
/// Judgements, in differences of the two ends' velocities: the scatter on a wall and the flow
/// through it, and a component that is worth showing.
constexpr double MostScatter = 0.02;
constexpr double ShownShare = 1e-4;

struct EndMotion
{
  Vector3 Velocity{};
  double Scatter = 0;
  double Shear = 0;
};

/// The mean motion on an end face, by parabolas along some lines. NaN if none is in the fluid.
EndMotion MotionOf(const FlowGrid& grid, const Field& velocity, int normal, int side)
{
  const Axis& axis = grid.Axes[normal];
  const auto plane = [&](Index n) { return side == 0 ? n : axis.Count() - 1 - n; };
  const std::array<double, Depth> places{ axis.Centres[plane(0)], axis.Centres[plane(1)],
    axis.Centres[plane(2)] };
  const double face = axis.Faces[plane(0) + side];
  const StencilWeights forValue = PolynomialWeights(places.data(), Depth, face, 0);
  const StencilWeights forSlope = PolynomialWeights(places.data(), Depth, face, 1);

  // For each plane: the velocity, its square, and the number of samples.
  std::vector<double> sums(std::size_t{ 5 } * Depth, 0.0);
  const int first = (normal + 1) % 3;
  const int second = (normal + 2) % 3;
  const Index across = grid.Axes[first].Count();
  const Index lines = across * grid.Axes[second].Count();
  ForOneOfEach(1 + (lines - 1) / LinesJudged, lines,
    [&](Index line)
    {
      Index3 at{};
      at[first] = line % across;
      at[second] = line / across;
      for (Index n = 0; n < Depth; ++n)
      {
        at[normal] = plane(n);
        if (!grid.Owned().Contains(at) || !grid.IsFluid(grid.Held().Offset(at)))
        {
          continue;
        }
        const auto part = [&](int c) { return velocity.Get(grid.Held().Offset(at), c); };
        const Vector3 value{ part(0), part(1), part(2) };
        const std::array<double, 5> terms{ value[0], value[1], value[2], Dot(value, value), 1 };
        for (Index term = 0; term < 5 && std::isfinite(terms[3]); ++term)
        {
          sums[5 * n + term] += terms[term];
        }
      }
    });
  grid.Ranks->Sum(sums);

  EndMotion motion;
  Vector3 slope{};
  for (Index n = 0; n < Depth; ++n)
  {
    for (int c = 0; c < 3; ++c)
    {
      motion.Velocity[c] += forValue[n] * sums[5 * n + c] / sums[5 * n + 4];
      slope[c] += forSlope[n] * sums[5 * n + c] / sums[5 * n + 4];
    }
  }
  const Vector3 nearest{ sums[0] / sums[4], sums[1] / sums[4], sums[2] / sums[4] };
  motion.Scatter = std::sqrt(std::abs(sums[3] / sums[4] - Dot(nearest, nearest)));
  motion.Shear = Norm(slope);
  return motion;
}
}

std::string HowToAddSlidingWalls(const FlowGrid& grid, const Field& velocity)
{
  for (int axis = 0; axis < 3 && velocity && !grid.IsBodyFitted(); ++axis)
  {
    const Axis& along = grid.Axes[axis];
    if (along.Count() < Depth || along.Periodic() || !grid.HasWholeLines(axis))
    {
      continue;
    }
    const std::array ends{ MotionOf(grid, velocity, axis, 0), MotionOf(grid, velocity, axis, 1) };
    const double speed = DistanceBetween(ends[0].Velocity, ends[1].Velocity);
    const auto slides = [&](const EndMotion& end)
    {
      return end.Shear > LeastShear * speed / along.Extent() &&
        end.Scatter + std::abs(end.Velocity[axis]) < MostScatter * speed;
    };
    const auto shown = [&](const EndMotion& end)
    {
      const auto part = [&](int c)
      { return c != axis && std::abs(end.Velocity[c]) > ShownShare * speed ? end.Velocity[c] : 0; };
      return Concat(std::setprecision(7), "(", part(0), ", ", part(1), ", ", part(2), ")");
    };
    // Between walls at rest the two velocities differ by rounding alone.
    const bool differ = speed > ShownShare * ends[0].Shear * along.Extent();
    if (differ && slides(ends[0]) && slides(ends[1]))
    {
      return Concat(" The ends in ", AxisName(axis),
        " slide past each other, as in Couette flow. If they are walls, set WallNormal to ",
        "XYZ"[axis], ", Walls to Both, LowerWallVelocity to ", shown(ends[0]),
        " and UpperWallVelocity to ", shown(ends[1]),
        ". If the grid stops short of the walls, give the walls' own velocities instead.");
    }
  }
  return {};
}
}
