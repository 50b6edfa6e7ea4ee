#pragma once

#include "Common/Core/Error.h"
#include "Common/Core/FlowDescription.h"
#include "Common/Core/Table.h"
#include "Filters/Walls/WallMeans.h"

namespace wallflow
{
/// What diffuses through a lower and an upper wall, either of which may be absent: momentum or
/// heat.
struct WallFlux
{
  /// From each side's mean d/dn, NaN for none.
  WallFlux(const std::array<double, 2>& slopes, double diffusivity);

  std::array<double, 2> OfSide{}; ///< positive; NaN for none
  std::array<double, 2> Sign{};   ///< makes the field grow away from the wall
  double Global = 0;              ///< the mean of the sides
};

/// The flux of heat, which is exactly 0 at a wall that is adiabatic beside the other.
WallFlux HeatFluxOf(std::array<double, 2> slopes, double diffusivity);

/// The friction velocities, which are the roots of the walls' stresses over their densities. The
/// sides of a duct count by their perimeters.
struct Friction : WallFlux
{
  /// `given` replaces the measured values unless it is 0.
  Friction(const std::array<WallMean, 2>& sides, const FluidProperties& fluid, double given);

  ///@{
  /// At the walls: the kinematic viscosity, and the density over the description's.
  double Viscosity;
  double Density = 1;
  std::array<double, 2> ViscosityOf{};
  std::array<double, 2> DensityOf{};
  ///@}

  /// The single values of wall units. `outerLength` is the length in ReTau.
  Results Values(double outerLength) const;
  /// The friction temperatures. Warns if there are none.
  Results Temperatures(const WallFlux& heat, Messages& warnings) const;

private:
  Results OfFluid; ///< if that is not the description's
};

/// Whether a flow's temperature can be put in wall units. If not, the summary says why.
bool CanScaleTemperature(const FlowGrid& flow, Messages& summary);
}
