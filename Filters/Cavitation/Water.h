#pragma once

// The properties of water, by the releases of IAPWS. Temperatures are in degrees Celsius.

namespace wallflow
{
constexpr double LowestWaterTemperature = 0;
constexpr double HighestWaterTemperature = 373.946;

/// In Pa, by equation 30 of IAPWS-IF97. Throws, naming WaterTemperature, outside its range.
double SaturationPressure(double celsius);
/// Its inverse, or the nearer end of its range.
double BoilingTemperature(double pascals);
/// The kinematic viscosity of the saturated liquid in m^2/s: the formulation of 2008 without its
/// critical enhancement, at the density of the supplementary release on saturation properties.
double WaterViscosity(double celsius);
}
