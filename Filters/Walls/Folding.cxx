#include "Filters/Walls/Folding.h"

#include "Common/Core/Positions.h"
#include "Filters/Grid/Curve.h"

namespace wallflow
{
Folding::Folding(const Gap& gap, const Axis& normal, Half half)
  : Joins(half == Half::Folded && gap.Walls[0] && gap.Walls[1])
  , Sides(gap.End - gap.First, -1)
{
  // The distance and the row of each sample, from either wall.
  std::array<Curve, 2> from;
  for (int side = 0; side < 2; ++side)
  {
    for (Index n = 0; gap.Walls[side] && n < gap.End - gap.First; ++n)
    {
      const Index row = side == 0 ? gap.First + n : gap.End - 1 - n;
      from[side].X.push_back(std::abs(normal.Centres[row] - gap.Walls[side]->Position));
      from[side].Y.push_back(static_cast<double>(row - gap.First));
    }
  }
  int side = half == Half::Upper || (half != Half::Lower && !gap.Walls[0]) ? 1 : 0;
  if (!gap.Walls[side])
  {
    Fail("Half asks for the ", side == 0 ? "lower" : "upper",
      " wall, but the flow has none there. Set Walls in FlowSetup.");
  }
  const auto isBeyond = [&](double distance, double limit, double row)
  {
    const double width = normal.Width(gap.First + static_cast<Index>(row));
    return distance > limit && !SamePosition(distance, limit, width, normal.Rounding);
  };
  const auto rowsFrom = [&](int wall)
  {
    Index count = 0;
    for (; count < from[wall].Count(); ++count)
    {
      if (half != Half::WholeGap &&
        isBeyond(from[wall].X[count], gap.OuterLength, from[wall].Y[count]))
      {
        break;
      }
      this->Sides[static_cast<Index>(from[wall].Y[count])] = wall;
    }
    return count;
  };
  std::array<Index, 2> rows{};
  for (const int wall : { 1, 0 })
  {
    rows[wall] = this->Joins || wall == side ? rowsFrom(wall) : 0;
  }
  // The half that is coarser at its wall gives the rows, so that the other is never extrapolated.
  side = this->Joins && isBeyond(from[1].X[0], from[0].X[0], 0) ? 1 : side;

  const Curve& other = from[1 - side];
  for (Index n = 0; n < rows[side]; ++n)
  {
    const double distance = this->Distance.emplace_back(from[side].X[n]);
    this->Shares.push_back({ n, static_cast<Index>(from[side].Y[n]), side, this->Joins ? 0.5 : 1 });
    if (!this->Joins)
    {
      continue;
    }
    // Interpolation would be exact too, but would spread a row that is NaN.
    if (std::abs(other.X[n] - distance) <= (TieBreak - 1) * gap.OuterLength + normal.Rounding)
    {
      this->Shares.push_back({ n, static_cast<Index>(other.Y[n]), 1 - side, 0.5 });
      continue;
    }
    const auto [first, weights] = other.WeightsAt(distance, 0);
    for (Index node = 0; node < std::min<Index>(other.Nodes, other.Count()); ++node)
    {
      this->Shares.push_back(
        { n, static_cast<Index>(other.Y[first + node]), 1 - side, weights[node] / 2 });
    }
  }
}

Profile Folding::Apply(const std::array<Profile, 2>& sides) const
{
  Profile folded(this->Distance.size(), 0.0);
  for (const Share& share : this->Shares)
  {
    folded[share.Target] += share.Weight * sides[share.Side][share.Row];
  }
  return folded;
}
}
