#include "Filters/Walls/Nusselt.h"

#include <cmath>
#include <iomanip>

namespace wallflow
{
namespace
{
/// Fact: with this share of the flow's magnitude as net flow, the bulk temperature stays within the
/// difference between the walls. With less, it is a quotient of two remainders.
constexpr double LeastNetShare = 0.5;
/// Judgement: one snapshot of a small box differs by up to half as much.
constexpr double MostFluxAsymmetry = 0.2;

double FluidTemperature(const Profile& speeds, const Profile& temperatures, const Profile& volumes)
{
  double volume = 0;
  double held = 0;
  double flow = 0;
  double gross = 0;
  double carried = 0;
  for (std::size_t row = 0; row < volumes.size(); ++row)
  {
    if (volumes[row] > 0)
    {
      volume += volumes[row];
      held += volumes[row] * temperatures[row];
      flow += volumes[row] * speeds[row];
      gross += volumes[row] * std::abs(speeds[row]);
      carried += volumes[row] * speeds[row] * temperatures[row];
    }
  }
  return std::abs(flow) > LeastNetShare * gross ? carried / flow : held / volume;
}
}

std::optional<double> NusseltNumber(const WallRows& rows, const Profile& speeds,
  const Profile& temperatures, const Profile& volumes, double diffusivity, bool isPipe,
  bool isRadial, Messages& warnings)
{
  if (!rows.Heat || !(rows.Between.Walls[0] || isPipe) || !rows.Between.Walls[1] ||
    !(rows.Heat->Global > 0))
  {
    return {};
  }
  const std::array<double, 2>& fluxes = rows.Heat->OfSide;
  const std::array walls{ rows.Temperature[0].Value, rows.Temperature[1].Value };
  const double fluid =
    FluidTemperature(rows.HasMeanFlow ? speeds : Profile(speeds.size()), temperatures, volumes);
  const double conduction = diffusivity / (2 * rows.Between.OuterLength);
  if (isPipe || fluxes[0] == 0 || fluxes[1] == 0)
  {
    const int heated = isPipe || fluxes[0] == 0 ? 1 : 0;
    return fluxes[heated] / (conduction * std::abs(walls[heated] - fluid));
  }
  const double across = std::abs(walls[1] - walls[0]);
  const double toFluid = std::abs(fluid - (walls[0] + walls[1]) / 2);
  const bool crosses = !(toFluid > across);
  std::array<double, 2> shares = fluxes;
  if (isRadial)
  {
    // Conduction between cylinders is that of a plane gap with the area of the logarithmic mean.
    const double inner = rows.Between.Walls[0]->Position;
    const double outer = rows.Between.Walls[1]->Position;
    const double radius = crosses ? (outer - inner) / std::log(outer / inner) : (inner + outer) / 2;
    shares = { fluxes[0] * inner / radius, fluxes[1] * outer / radius };
  }
  const std::array<double, 2>& compared = crosses ? shares : fluxes;
  // Folded halves have a warning of their own.
  if (!rows.Halves.JoinsHalves() &&
    std::abs(compared[0] - compared[1]) > MostFluxAsymmetry * (compared[0] + compared[1]) / 2)
  {
    warnings.Add("The walls' heat fluxes differ",
      isRadial && crosses ? ", also times their radii" : "", ": ", std::setprecision(4), fluxes[0],
      " and ", fluxes[1], ". Nusselt is made of their mean, and is that of neither wall.");
  }
  return (shares[0] + shares[1]) / 2 / (conduction * (crosses ? across : toFluid));
}
}
