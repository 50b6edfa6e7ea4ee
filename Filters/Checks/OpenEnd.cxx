#include "Filters/Checks/OpenEnd.h"

#include "Filters/Checks/WallProfile.h"
#include "Filters/Grid/Sampling.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Judgement: so many lines give the mean shear of a turbulent flow to a few per cent.
constexpr Index LinesJudged = 256;
/// Judgement: the outer flank of a wall jet has less than this share of the wall's shear.
constexpr double WallLikeShear = 0.5;
/// Judgements, in speeds at half the height: an open end has more than the first. It has less than
/// the second unless the profile is straight, for which the third is too steep.
constexpr double LeastSpeed = 0.9;
constexpr double MostSpeed = 1.5;
constexpr double Steepening = 1.5;
/// Judgement: a mean below this share of the mean speed is the residual wind of convection.
constexpr double LeastMean = 0.5;
/// Judgement: a top that lies this many cells beyond the last sample is out of the grid's sight.
constexpr double LeastStepsToTop = 4;
}

void CheckOpenEnd(const FlowGrid& grid, const Field& velocity, int normal, Messages& warnings)
{
  const auto& ends = grid.Boundaries.Ends[normal];
  const Axis& axis = grid.Axes[normal];
  const Index last = axis.Count() - 1;
  const int side = ends[0].IsWall ? 0 : 1;
  if (ends[0].IsWall == ends[1].IsWall || last < 4)
  {
    return;
  }
  // A window that ends below the top of the flow shows nothing of that end.
  if (std::abs(axis.Bounds[1 - side] - axis.Centres[side == 0 ? last : 0]) >
    LeastStepsToTop * axis.Width(side == 0 ? last : 0))
  {
    return;
  }
  const Index middle = axis.CellAt((axis.Centres[0] + axis.Centres[last]) / 2);
  const auto fromWall = [&](Index n) { return side == 0 ? n : last - n; };
  const std::array planes{ fromWall(0), fromWall(1), middle, fromWall(last - 1), fromWall(last) };

  // For each plane: the velocity relative to the wall, its size, and the number of samples.
  std::vector<double> sums(5 * planes.size(), 0.0);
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
      for (std::size_t n = 0; n < planes.size(); ++n)
      {
        at[normal] = planes[n];
        if (!grid.Owned().Contains(at) || !grid.IsFluid(grid.Held().Offset(at)))
        {
          continue;
        }
        const auto part = [&](int c)
        { return velocity.Get(grid.Held().Offset(at), c) - ends[side].Velocity[c]; };
        const double speed = Norm({ part(0), part(1), part(2) });
        const std::array<double, 5> terms{ part(0), part(1), part(2), speed, 1 };
        for (std::size_t term = 0; term < terms.size() && std::isfinite(speed); ++term)
        {
          sums[5 * n + term] += terms[term];
        }
      }
    });
  grid.Ranks->Sum(sums);

  const auto mean = [&](Index n)
  {
    const double* sum = &sums[5 * n];
    return Vector3{ sum[0] / sum[4], sum[1] / sum[4], sum[2] / sum[4] };
  };
  const auto shear = [&](Index a, Index b)
  {
    return DistanceBetween(mean(a), mean(b)) /
      std::abs(axis.Centres[planes[a]] - axis.Centres[planes[b]]);
  };
  const double speed = Norm(mean(2));
  const bool falls = Norm(mean(4)) < LeastSpeed * speed;
  const bool steepens = Norm(mean(4)) > MostSpeed * speed && shear(3, 4) > Steepening * shear(2, 4);
  if (speed > LeastMean * sums[13] / sums[14] && shear(3, 4) > WallLikeShear * shear(0, 1) &&
    shear(0, 1) > WallLikeShear * shear(0, 2) && (falls || steepens))
  {
    warnings.Add("Walls is ", side == 0 ? "Lower" : "Upper", ", but at the ",
      side == 0 ? "upper" : "lower", " end in ", AxisName(normal),
      " the flow is sheared as at a wall. With one wall, ReTau is based on the whole height, and "
      "so "
      "is twice a channel's. Set Walls to Both",
      falls ? "" : Concat(", and the ", side == 0 ? "Upper" : "Lower", "WallVelocity"),
      ". For one half of the gap, set Half in the statistics.");
  }
}
}
