#pragma once

// The quantities that an array may hold. A row here is all that a new quantity needs to be stored,
// known by its name, put in wall units, found for its role and chosen in FlowSetup.

#include <array>

namespace wallflow
{
/// In the order of the table below. Saved files spell these out, so that order is free.
enum class Quantity
{
  Unknown,
  Velocity,
  /// Of a staggered velocity: each component on its cell's upper face, less its mean over both. The
  /// Origin is the velocity's, followed by FaceDifferenceSuffix.
  FaceDifference,
  Pressure, ///< includes the description's density
  KinematicPressure,
  PressureCoefficient,
  Temperature,
  ReynoldsStress,
  KineticEnergy,
  TurbulentDissipation,
  HeatFlux,
  Momentum, ///< the density times the velocity
  Density,
  Viscosity, ///< dynamic
  KinematicViscosity,
  EddyViscosity, ///< kinematic
  DynamicEddyViscosity,
  ModelledEnergy,
  Mask,       ///< 0 in solids
  FluidShare, ///< the part of an averaged cell that was fluid
  Flag,       ///< 0 or 1, so that its mean is a fraction
  Label,      ///< a number whose mean has no meaning
  CavitationMargin,
  Derived
};

constexpr const char* FaceDifferenceSuffix = "FaceDifference";

struct QuantityInfo
{
  Quantity What;
  const char* Word; ///< in saved files
  int Components = 1;
  int LengthPower = 0;
  int VelocityPower = 0;
  /// The name of its role, which is that of the property that chooses it. Null if it has none.
  const char* Role = nullptr;
  /// Its usual names, the likeliest first, for ArrayNames to read. Those in lower case stand for
  /// any case, with any marks between the letters.
  const char* Names = "";
  /// For a second moment, the quantity whose mean it is about. That has an earlier row.
  Quantity About = Quantity::Unknown;
  /// It says which samples count, and so serves snapshots and means alike.
  bool MarksSamples = false;

  constexpr bool IsMoment() const { return this->About != Quantity::Unknown; }
};

inline constexpr std::array<QuantityInfo, static_cast<int>(Quantity::Derived) + 1> Quantities{ {
  { Quantity::Unknown, "unknown" },
  { Quantity::Velocity, "velocity", 3, 0, 1, "Velocity",
    "velocity u vel velocityvector velocityfield v" },
  { Quantity::FaceDifference, "face-difference", 3, 0, 1, nullptr, "VelocityFaceDifference" },
  { Quantity::Pressure, "pressure", 1, 0, 2, "Pressure",
    "pressure staticpressure pressurep p press pres pre pp pr" },
  { Quantity::KinematicPressure, "kinematic-pressure", 1, 0, 2 },
  { Quantity::PressureCoefficient, "pressure-coefficient", 1, 0, 2, nullptr,
    "pressurecoefficient coefpressure cp" },
  { Quantity::Temperature, "temperature", 1, 0, 0, "Temperature",
    "temperature temp t theta scalars001 phi01" },
  { Quantity::ReynoldsStress, "reynolds-stress", 6, 0, 2, "ReynoldsStress",
    "reynoldsstress reynoldsstresses", Quantity::Velocity },
  { Quantity::KineticEnergy, "kinetic-energy", 1, 0, 2, nullptr, "turbulentkineticenergy",
    Quantity::Velocity },
  { Quantity::TurbulentDissipation, "turbulent-dissipation", 1, -1, 3, nullptr, "Dissipation",
    Quantity::Velocity },
  { Quantity::HeatFlux, "heat-flux", 3, 0, 1, "HeatFlux", "", Quantity::Temperature },
  { Quantity::Momentum, "momentum", 3, 0, 1, nullptr, "momentum rhou rhov rhovelocity" },
  { Quantity::Density, "density", 1, 0, 0, "DensityArray",
    "rho density dens fluiddensity massdensity thermorho" },
  { Quantity::Viscosity, "viscosity", 1, 1, 1, "ViscosityArray",
    "mu dynamicviscosity molecularviscosity laminarviscosity viscositymolecular viscositylam mulam "
    "thermomu viscosity visc" },
  { Quantity::KinematicViscosity, "kinematic-viscosity", 1, 1, 1, nullptr,
    "nu kinematicviscosity strainrateviscositymodelnu" },
  { Quantity::EddyViscosity, "eddy-viscosity", 1, 1, 1, "EddyViscosity",
    "nut nusgs nuturb visct eddyviscosity turbulentviscosity turbviscosity sgsviscosity" },
  { Quantity::DynamicEddyViscosity, "dynamic-eddy-viscosity", 1, 1, 1, nullptr,
    "mut musgs muturb viscosityeddy viscosityturb" },
  { Quantity::ModelledEnergy, "modelled-energy", 1, 0, 2, "ModelledEnergy",
    "k ksgs tke turbkineticenergy turbulentenergy" },
  { Quantity::Mask, "mask", 1, 0, 0, "Mask", "fluid isfluid fluidmask", Quantity::Unknown, true },
  { Quantity::FluidShare, "fluid-share", 1, 0, 0, "FluidShare", "", Quantity::Unknown, true },
  { Quantity::Flag, "flag", 1, 0, 0, nullptr, "cavitating" },
  { Quantity::Label, "label", 1, 0, 0, nullptr, "siteid" },
  { Quantity::CavitationMargin, "cavitation-margin", 1, 0, 0, "Array", "cavitationmargin" },
  { Quantity::Derived, "derived", 1, 0, 0, nullptr,
    "cavitationnumber effectivecp strainstate yplus uplus localfrictionvelocity" },
} };

constexpr const QuantityInfo& InfoOf(Quantity quantity)
{
  return Quantities[static_cast<int>(quantity)];
}

/// The quantity whose role this one can fill: a pressure or a viscosity has several forms.
constexpr Quantity RoleOf(Quantity quantity)
{
  switch (quantity)
  {
    case Quantity::KinematicPressure:
    case Quantity::PressureCoefficient:
      return Quantity::Pressure;
    case Quantity::KinematicViscosity:
      return Quantity::Viscosity;
    case Quantity::DynamicEddyViscosity:
      return Quantity::EddyViscosity;
    default:
      return quantity;
  }
}

/// Whether it is a property of the fluid, or a field of a turbulence model.
constexpr bool IsOfFluid(Quantity quantity)
{
  return quantity >= Quantity::Density && quantity <= Quantity::ModelledEnergy;
}

/// Whether it has a density as a factor, which wall units do not take out.
constexpr bool IsPerVolume(Quantity quantity)
{
  return quantity == Quantity::Momentum || quantity == Quantity::Viscosity ||
    quantity == Quantity::DynamicEddyViscosity;
}
}
