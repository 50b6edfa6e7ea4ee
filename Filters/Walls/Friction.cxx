#include "Filters/Walls/Friction.h"

namespace wallflow
{
namespace
{
/// Error that matters: with less than this share of the other wall's flux, a wall changes the
/// other's Nusselt number by under 1 %, and its own flux is mostly the error of the slope.
constexpr double AdiabaticShare = 0.02;

Results WithSides(const std::string& name, double global, const std::array<double, 2>& sides)
{
  Results values{ { name, global } };
  for (int side = 0; side < 2; ++side)
  {
    if (!std::isnan(sides[side]))
    {
      values.emplace_back(name + (side == 0 ? "Lower" : "Upper"), sides[side]);
    }
  }
  return values;
}
}

WallFlux::WallFlux(const std::array<double, 2>& slopes, double diffusivity)
{
  double walls = 0;
  for (int side = 0; side < 2; ++side)
  {
    this->OfSide[side] = diffusivity * std::abs(slopes[side]);
    this->Sign[side] = slopes[side] < 0 ? -1 : 1;
    this->Global += std::isnan(slopes[side]) ? 0 : this->OfSide[side];
    walls += std::isnan(slopes[side]) ? 0 : 1;
  }
  this->Global /= walls > 0 ? walls : NotANumber;
}

WallFlux HeatFluxOf(std::array<double, 2> slopes, double diffusivity)
{
  for (int side = 0; side < 2; ++side)
  {
    slopes[side] =
      std::abs(slopes[side]) < AdiabaticShare * std::abs(slopes[1 - side]) ? 0 : slopes[side];
  }
  return { slopes, diffusivity };
}

Friction::Friction(const std::array<WallMean, 2>& sides, const FluidProperties& fluid, double given)
  : WallFlux({ sides[0].WholeSlope(), sides[1].WholeSlope() }, fluid.Viscosity)
  , Viscosity(fluid.Viscosity)
{
  double area = 0;
  double force = 0;
  double mass = 0;
  double viscosity = 0;
  for (int side = 0; side < 2; ++side)
  {
    const WallMean& wall = sides[side];
    const double stress = this->OfSide[side] * wall.Viscosity;
    this->OfSide[side] = given > 0 ? given : std::sqrt(stress / wall.Density);
    this->DensityOf[side] = wall.Density;
    this->ViscosityOf[side] = fluid.Viscosity * wall.Viscosity / wall.Density;
    if (!std::isnan(stress))
    {
      const double weight = sides[0].Perimeter > 0 && sides[1].Perimeter > 0 ? wall.Perimeter : 1;
      area += weight;
      force += weight * stress;
      mass += weight * wall.Density;
      viscosity += weight * wall.Viscosity;
    }
  }
  this->Global = given > 0 ? given : std::sqrt(force / mass);
  if (mass != area || viscosity != area)
  {
    this->Density = mass / area;
    this->Viscosity *= viscosity / mass;
    this->OfFluid = { { "WallDensity", this->Density * fluid.DensityOrOne() },
      { "WallViscosity", this->Viscosity } };
  }
}

Results Friction::Values(double outerLength) const
{
  Results values = WithSides("FrictionVelocity", this->Global, this->OfSide);
  values.insert(values.end(),
    { { "ReTau", this->Global * outerLength / this->Viscosity },
      { "ViscousLength", this->Viscosity / this->Global }, { "OuterLength", outerLength } });
  values.insert(values.end(), this->OfFluid.begin(), this->OfFluid.end());
  return values;
}

Results Friction::Temperatures(const WallFlux& heat, Messages& warnings) const
{
  if (std::isnan(heat.Global))
  {
    warnings.Add("The grid has no temperature next to a wall, so the heat flux cannot be measured. "
                 "The temperature has no wall units, and is NaN.");
  }
  else if (heat.Global == 0)
  {
    warnings.Add("No heat passes the wall, so the temperature has no wall units, and is NaN.");
  }
  return WithSides("FrictionTemperature", heat.Global / this->Global,
    { heat.OfSide[0] / this->OfSide[0], heat.OfSide[1] / this->OfSide[1] });
}

bool CanScaleTemperature(const FlowGrid& flow, Messages& summary)
{
  if (flow.Material.Varies())
  {
    summary.Add("The temperature is not put in wall units, since the fluid's properties vary.");
    return false;
  }
  if (flow.Fluid.Diffusivity <= 0)
  {
    summary.Add("The temperature is not put in wall units: set Diffusivity in FlowSetup.");
  }
  return flow.Fluid.Diffusivity > 0;
}
}
