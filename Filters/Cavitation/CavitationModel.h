#pragma once

#include "Common/Core/Error.h"
#include "Common/Core/Metadata.h"
#include "Filters/Cavitation/Water.h"

namespace wallflow
{
struct CavitationSetting;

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

  CavitationModel With(const CavitationSetting& setting, double value) const;
  /// The value that gives a threshold; NaN if none does. The threshold is monotonic in each
  /// setting.
  double ValueFor(const CavitationSetting& setting, double threshold) const;

  /// The settings as a list for field data, and back.
  std::vector<double> ToList() const;
  static CavitationModel FromList(const std::vector<double>& list);
};

constexpr const char* AdviceOnConvention =
  " CavitationThreshold's Convention is Kcrit + Kshift, in which a slower flow or more ambient "
  "pressure cavitates more. Set Convention to Kcrit - Kshift to predict how an experiment "
  "responds.";

/// A setting that can be varied, and the range in which ValueFor searches.
struct CavitationSetting
{
  const char* Name;
  double CavitationModel::*Member;
  double Lowest;
  double Highest;
};

inline constexpr CavitationSetting KcritSetting{ "Kcrit", &CavitationModel::Kcrit, -1e30, 1e30 };
inline constexpr CavitationSetting VelocitySetting{ "WallVelocity", &CavitationModel::WallVelocity,
  1e-6, 1e6 };
inline constexpr CavitationSetting AmbientSetting{ "AmbientPressure",
  &CavitationModel::AmbientPressure, -1e30, 1e30 };
inline constexpr CavitationSetting TemperatureSetting{ "WaterTemperature",
  &CavitationModel::WaterTemperature, LowestWaterTemperature, HighestWaterTemperature };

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
