#include "Filters/Cavitation/CavitationModel.h"

#include "Filters/Grid/Bisect.h"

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

CavitationModel CavitationModel::With(const CavitationSetting& setting, double value) const
{
  CavitationModel changed = *this;
  changed.*setting.Member = value;
  return changed;
}

double CavitationModel::ValueFor(const CavitationSetting& setting, double threshold) const
{
  const auto above = [&](double value)
  { return this->With(setting, value).Threshold() > threshold; };
  const bool aboveAtEnd = above(setting.Highest);
  if (above(setting.Lowest) == aboveAtEnd)
  {
    return NotANumber;
  }
  return Bisect(
    setting.Lowest, setting.Highest, [&](double value) { return above(value) == aboveAtEnd; });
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
