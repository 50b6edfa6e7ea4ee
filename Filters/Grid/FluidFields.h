#pragma once

#include "Common/Core/Field.h"
#include "Common/Core/FlowDescription.h"

namespace wallflow
{
/// An array of the fluid or of a turbulence model.
struct FluidField
{
  std::string Name;
  Field Values;
  double Factor = 1;    ///< to the units of the grid, and over the reference density
  bool PerMass = false; ///< a viscosity that is kinematic
  double Variation = 0; ///< the range of some samples, over the largest

  explicit operator bool() const { return static_cast<bool>(this->Values); }
  /// Without values it is uniform.
  double At(Index sample) const { return this->Factor * (*this ? this->Values.Get(sample) : 1); }
};

/**
 * What varies in a flow beside its velocity: the fluid's density and viscosity, and the fields of a
 * turbulence model. Each may be absent, as a density or a viscosity is if it is uniform.
 *
 * Densities and dynamic viscosities are over the description's density, as a pressure is. So a
 * viscosity times a rate of strain can be added to a pressure.
 */
struct FluidFields
{
  FluidField Density;
  FluidField Viscosity; ///< where only the density varies, its Factor and PerMass still hold
  FluidField EddyViscosity;
  FluidField ModelledEnergy;

  /// Whether the density or the viscosity does.
  bool Varies() const { return this->Density || this->Viscosity; }

  double DensityAt(Index sample) const { return this->Density.At(sample); }
  ///@{
  /// Dynamic.
  double ViscosityAt(const FluidProperties& fluid, Index sample) const
  {
    return this->Varies() ? this->Dynamic(this->Viscosity, sample) : fluid.Viscosity;
  }
  double EddyViscosityAt(Index sample) const
  {
    return this->EddyViscosity ? this->Dynamic(this->EddyViscosity, sample) : 0;
  }
  ///@}

private:
  double Dynamic(const FluidField& viscosity, Index sample) const
  {
    return viscosity.At(sample) * (viscosity.PerMass ? this->DensityAt(sample) : 1);
  }
};
}
