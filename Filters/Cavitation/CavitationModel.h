#pragma once

#include "Common/Core/Error.h"
#include "Common/Core/Metadata.h"

namespace wallflow
{
/// The saturation pressure of water in Pa at a temperature in degrees Celsius, by equation 30 of
/// IAPWS-IF97. Throws, naming WaterTemperature, outside its range.
double SaturationPressure(double celsius);
constexpr double LowestWaterTemperature = 0;
constexpr double HighestWaterTemperature = 373.946;

/// The settings that decide the value of Cp below which a flow cavitates.
struct CavitationModel
{
  enum Conventions
  {
    Plus,
    Minus
  };
  enum KshiftSources
  {
    Conditions,
    Value,
    Temperature
  };

  double Kcrit = -0.030;
  int Convention = Plus;
  int KshiftFrom = Conditions;
  double KshiftValue = 0;
  double AmbientPressure = 101325;
  double CavityPressure = 101146;
  double WaterTemperature = 99.95;
  double WallVelocity = 5;
  double Density = 1000;

  /// Throws, naming the property, if a setting in use is out of range.
  double Kshift() const;
  double Threshold() const;
  /// Whether the pressure in a cavity is above the ambient one, so that the liquid boils at rest.
  bool Boils() const { return this->KshiftFrom != Value && this->Kshift() < 0; }
  void CheckBoiling(Messages& warnings) const;

  /// The settings as a list for field data, and back.
  std::vector<double> ToList() const;
  static CavitationModel FromList(const std::vector<double>& list);
};

/// How an array becomes a pressure coefficient.
struct PressureScale
{
  double Reference = 0;
  double Dynamic = 1;

  double Coefficient(double pressure) const
  {
    return (pressure - this->Reference) * (1 / this->Dynamic);
  }
};
}
