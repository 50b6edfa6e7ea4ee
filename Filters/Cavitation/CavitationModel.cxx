#include "Filters/Cavitation/CavitationModel.h"

#include <cmath>
#include <iomanip>

namespace wallflow
{
namespace
{
double Finite(const char* name, double value)
{
  if (!std::isfinite(value))
  {
    Fail(name, " must be a finite number; it is ", value, ".");
  }
  return value;
}

double Positive(const char* name, double value)
{
  if (!(Finite(name, value) > 0))
  {
    Fail(name, " must be greater than 0; it is ", value, ".");
  }
  return value;
}
}

double SaturationPressure(double celsius)
{
  if (!(celsius >= LowestWaterTemperature && celsius <= HighestWaterTemperature))
  {
    Fail("WaterTemperature must be from ", LowestWaterTemperature, " to ", HighestWaterTemperature,
      " degrees Celsius, the range of the IAPWS-IF97 saturation equation; it is ", celsius, ".");
  }
  constexpr std::array<double, 10> n{ 0.11670521452767e4, -0.72421316703206e6, -0.17073846940092e2,
    0.12020824702470e5, -0.32325550322333e7, 0.14915108613530e2, -0.48232657361591e4,
    0.40511340542057e6, -0.23855557567849, 0.65017534844798e3 };
  const double kelvin = celsius + 273.15;
  const double theta = kelvin + n[8] / (kelvin - n[9]);
  const double a = (theta + n[0]) * theta + n[1];
  const double b = (n[2] * theta + n[3]) * theta + n[4];
  const double c = (n[5] * theta + n[6]) * theta + n[7];
  return 1e6 * std::pow(2 * c / (-b + std::sqrt(b * b - 4 * a * c)), 4);
}

double CavitationModel::Kshift() const
{
  if (this->KshiftFrom == Value)
  {
    return Finite("Kshift", this->KshiftValue);
  }
  if (this->KshiftFrom != Conditions && this->KshiftFrom != Temperature)
  {
    Fail("KshiftFrom must be Conditions, Value or Water Temperature.");
  }
  const double cavity = this->KshiftFrom == Temperature
    ? SaturationPressure(this->WaterTemperature)
    : Finite("CavityPressure", this->CavityPressure);
  const double speed = Positive("WallVelocity", this->WallVelocity);
  return (Finite("AmbientPressure", this->AmbientPressure) - cavity) /
    (Positive("Density", this->Density) * speed * speed / 2);
}

double CavitationModel::Threshold() const
{
  if (this->Convention != Plus && this->Convention != Minus)
  {
    Fail("Convention must be Kcrit + Kshift or Kcrit - Kshift.");
  }
  return Finite("Kcrit", this->Kcrit) +
    (this->Convention == Plus ? this->Kshift() : -this->Kshift());
}

void CavitationModel::CheckBoiling(Messages& warnings) const
{
  if (!this->Boils())
  {
    return;
  }
  const bool water = this->KshiftFrom == Temperature;
  const char* property = water ? "WaterTemperature" : "CavityPressure";
  warnings.Add("At a ", property, " of ", water ? this->WaterTemperature : this->CavityPressure,
    " the liquid is above its boiling point: its vapour pressure, ", std::setprecision(6),
    water ? SaturationPressure(this->WaterTemperature) : this->CavityPressure,
    " Pa, exceeds the ambient ", this->AmbientPressure, " Pa, so it boils without any flow. Lower ",
    property, ", or raise AmbientPressure.");
}

std::vector<double> CavitationModel::ToList() const
{
  return { this->Kcrit, static_cast<double>(this->Convention),
    static_cast<double>(this->KshiftFrom), this->KshiftValue, this->AmbientPressure,
    this->CavityPressure, this->WaterTemperature, this->WallVelocity, this->Density };
}

CavitationModel CavitationModel::FromList(const std::vector<double>& list)
{
  if (list.size() != CavitationModel().ToList().size())
  {
    Fail("The input must come from a CavitationThreshold filter. Add one before this filter.");
  }
  return { list[0], list[1] == Minus ? Minus : Plus,
    list[2] == Value ? Value : (list[2] == Temperature ? Temperature : Conditions), list[3],
    list[4], list[5], list[6], list[7], list[8] };
}
}
