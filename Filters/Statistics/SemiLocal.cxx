#include "Filters/Statistics/SemiLocal.h"

#include "Filters/Grid/Curve.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// The integral of weight(y) dU from the wall to each row; NaN on a row that the curve lacks.
Profile AlongProfile(
  const Curve& speed, const Profile& rows, const std::function<double(double)>& weight)
{
  // Gauss's rule of three points.
  const double offset = std::sqrt(0.15);
  Profile sums(speed.X.size(), 0.0);
  for (Index n = 1; n < speed.Count(); ++n)
  {
    const double step = speed.X[n] - speed.X[n - 1];
    const auto at = [&](double share)
    {
      const double y = speed.X[n - 1] + share * step;
      return weight(y) * speed.At(y, 1);
    };
    sums[n] = sums[n - 1] + step * (5 * at(0.5 - offset) + 8 * at(0.5) + 5 * at(0.5 + offset)) / 18;
  }
  return Apply(rows,
    [&](double y)
    {
      const auto node = std::lower_bound(speed.X.begin(), speed.X.end(), y);
      return node != speed.X.end() && *node == y ? sums[node - speed.X.begin()] : NotANumber;
    });
}
}

void AddSemiLocal(const WallRows& rows, double origin, Table& table)
{
  const Gap& gap = rows.Between;
  const Profile& distances = rows.Halves.Distances();
  const Profile speeds = table.Find("UPlus")->Values;
  const Profile densities = table.Find("DensityRatio")->Values;
  const Profile viscosities = table.Find("ViscosityRatio")->Values;
  const auto ratioOf = [](double rho, double mu) { return std::sqrt(rho) / mu; };
  const Profile ratios = Combine(densities, viscosities, ratioOf);

  // Over the whole gap, the units are those of both walls, but the profile starts at the lower.
  const bool wholeGap = distances.back() > gap.OuterLength && rows.Halves.SideOf(0) == 0 &&
    !rows.Halves.JoinsHalves() && gap.Walls[0];
  const double wallDensity = wholeGap ? rows.WallDensity[0] / rows.Density : 1;
  const double wallViscosity = wholeGap ? rows.WallViscosity[0] / rows.Density / rows.Viscosity : 1;
  const auto curveOf = [&](const Profile& values, double onWall)
  {
    Curve curve;
    curve.Append(0, onWall);
    for (std::size_t row = 0; row < values.size(); ++row)
    {
      if (std::isfinite(speeds[row] + ratios[row]))
      {
        curve.Append(distances[row], values[row]);
      }
    }
    return curve;
  };
  const Curve speed = curveOf(speeds, 0);
  const Curve density = curveOf(densities, wallDensity);
  const Curve viscosity = curveOf(viscosities, wallViscosity);
  const Curve ratio = curveOf(ratios, ratioOf(wallDensity, wallViscosity));

  table.Columns.push_back({ "YStar",
    1 / rows.ViscousLength() * ratios * (distances - Profile(distances.size(), origin)) });
  table.Columns.push_back({ "UVanDriestPlus",
    AlongProfile(speed, distances, [&](double y) { return std::sqrt(density.At(y)); }) });
  table.Columns.push_back({ "UTrettelLarssonPlus",
    AlongProfile(speed, distances,
      [&](double y) { return viscosity.At(y) * (ratio.At(y) + (y - origin) * ratio.At(y, 1)); }) });
  if (!gap.Partial)
  {
    table.Values.emplace_back(
      "ReTauStar", ratio.At(gap.OuterLength) * (gap.OuterLength - origin) / rows.ViscousLength());
  }
}
}
