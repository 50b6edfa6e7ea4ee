#include "vtkCavitationThreshold.h"

#include "Filters/Cavitation/CavitationField.h"
#include "Filters/Checks/PressureLevel.h"
#include "Filters/Grid/VolumeMean.h"
#include "Filters/Input/PressureChecks.h"
#include "Filters/Input/UnusedArrays.h"

#include <vtkObjectFactory.h>
#include <vtkUnsignedCharArray.h>

#include <cmath>

using namespace wallflow;

vtkStandardNewMacro(vtkCavitationThreshold);

void vtkCavitationThreshold::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "ReferencePressureFrom", this->ReferencePressureFrom);
  PrintLine(os, indent, "ReferencePressure", this->ReferencePressure);
  PrintLine(os, indent, "DynamicPressure", this->DynamicPressure);
  PrintLine(os, indent, "Kcrit", this->Model.Kcrit);
  PrintLine(os, indent, "Convention", this->Model.Convention);
  PrintLine(os, indent, "KshiftFrom", this->Model.KshiftFrom);
  PrintLine(os, indent, "Kshift", this->Model.KshiftValue);
  PrintLine(os, indent, "AmbientPressure", this->Model.AmbientPressure);
  PrintLine(os, indent, "CavityPressure", this->Model.CavityPressure);
  PrintLine(os, indent, "WaterTemperature", this->Model.WaterTemperature);
  PrintLine(os, indent, "WallVelocity", this->Model.WallVelocity);
  PrintLine(os, indent, "Density", this->Model.Density);
  PrintLine(os, indent, "Criterion", this->Criterion);
  PrintLine(os, indent, "Order", this->Method.Order);
  PrintLine(os, indent, "Scheme", this->Method.Scheme);
}

PressureScale vtkCavitationThreshold::ScaleOf(
  Request& request, FlowInput& input, const Roles& roles) const
{
  const ArrayEntry& pressure = roles.Of.at(Quantity::Pressure).Array.value();
  const ArrayRecord& record = pressure.Record;
  if (record.What == Quantity::PressureCoefficient)
  {
    return {};
  }
  if (!(this->DynamicPressure > 0) || !std::isfinite(this->DynamicPressure))
  {
    Fail("DynamicPressure must be greater than 0; it is ", this->DynamicPressure, ".");
  }
  if (!std::isfinite(this->ReferencePressure))
  {
    Fail("ReferencePressure must be a finite number.");
  }
  const PressureScale scale{ this->ReferencePressure, this->DynamicPressure };
  // Settings made for a chosen array are in its unit. Otherwise they are in the data's own.
  if (record.IsScaled() && this->Choices[Quantity::Pressure].IsGiven() &&
    scale.Dynamic != UnitDynamicPressure)
  {
    return scale;
  }
  if (scale.Dynamic == UnitDynamicPressure)
  {
    CheckDynamicPressure(input, pressure, roles.Of.at(Quantity::Velocity).Array, request.Warnings);
  }
  if (scale.Reference == 0 && this->ReferencePressureFrom == VALUE &&
    !HasArbitraryPressureLevel(input.Grid()))
  {
    CheckZeroReference(input, pressure, scale.Dynamic, request.Warnings);
  }
  const double unit = std::pow(record.Unit.Velocity, 2) *
    (record.What == Quantity::KinematicPressure ? input.Grid().Fluid.DensityOrOne() : 1);
  return { scale.Reference / unit, scale.Dynamic / unit };
}

void vtkCavitationThreshold::Filter(Request& request, const InputCatalogue& catalogue)
{
  if (this->Criterion != PRESSURE && this->Criterion != TENSILE_STRESS)
  {
    Fail("Criterion must be Pressure or Tensile Stress.");
  }
  if (this->ReferencePressureFrom != VALUE && this->ReferencePressureFrom != VOLUME_MEAN)
  {
    Fail("ReferencePressureFrom must be Value or Volume Mean.");
  }
  ArrayChoices choices = this->Choices;
  choices[Quantity::Velocity] = {}; // only the tensile stress has use for it
  const Roles roles = catalogue.RolesFor(choices, Need::Nothing);
  const ArrayEntry pressure = Take(roles.Of.at(Quantity::Pressure), request).value();
  const bool automatic = choices[Quantity::Pressure].IsAutomatic();
  if (automatic && pressure.Record.IsFluctuation())
  {
    Fail("Pressure: '", pressure.Name, "' lacks the pressure's mean, so the input must also keep '",
      pressure.Record.Origin, "'. To test the fluctuation alone, set Pressure to it.");
  }
  if (automatic && pressure.Record.MeanInDoubt)
  {
    request.Warnings.Add("By its name, '", pressure.Name,
      "' is a mean over time, which lacks the snapshots' lowest pressures. To confirm it, set "
      "Pressure to it.");
  }
  FlowInput input(request, catalogue, pressure.OnCells);
  input.UseOwnFrame();
  const FlowDescription& flow = input.Grid();

  CavitationJob job;
  job.Scale = this->ScaleOf(request, input, roles);
  job.Kshift = this->Model.Kshift();
  job.Threshold = this->Model.Threshold();
  job.Pressure = input.Read(pressure);
  this->Model.CheckBoiling(request.Warnings);
  if (this->ReferencePressureFrom == VOLUME_MEAN)
  {
    if (!TellsLevel(flow, pressure.Record))
    {
      request.Warnings.Add("ReferencePressureFrom is Volume Mean, but the input is only a part of "
                           "the domain, whose mean is not the flow's. Put CavitationThreshold on "
                           "the whole domain, or set ReferencePressureFrom to Value.");
    }
    job.Scale.Reference = VolumeMean(input.Grid(), job.Pressure);
    request.Summary.Add(
      "Cp is 0 at the volume mean of '", pressure.Name, "', ", job.Scale.Reference);
  }
  const ArrayRecord number = ArrayRecord::Derived().Averaged(pressure.Record.AveragedOver);
  job.Number = input.NewField("CavitationNumber", number, pressure.Type);
  job.Margin =
    input.NewField("CavitationMargin", number.As(Quantity::CavitationMargin), pressure.Type);
  job.Cavitating =
    input.NewValues<vtkUnsignedCharArray>("Cavitating", ArrayRecord::Of(Quantity::Flag));

  std::optional<GradientOperator> derivative;
  if (this->Criterion == TENSILE_STRESS)
  {
    // The stress 2 nu s1, from the units of the grid to those of the array, and then of Cp.
    job.StressFactor =
      2 * flow.Fluid.RequireViscosity() / pressure.Record.FactorTo(flow) / job.Scale.Dynamic;
    const ArrayEntry velocity = this->VelocityIn(request, catalogue, Need::WholeFlow);
    if (pressure.Record.What == Quantity::PressureCoefficient)
    {
      CheckPressureUnit(input, pressure, velocity, request.Warnings);
    }
    if (pressure.Record.What == Quantity::Pressure && flow.Fluid.Density == 0 &&
      this->DynamicPressure != UnitDynamicPressure)
    {
      request.Warnings.Add("The tensile stress takes '", pressure.Name,
        "' as pressure over density. If it is not, set FlowSetup's Density.");
    }
    job.Derivative = &derivative.emplace(input.Grid(), input.ReadVelocity(velocity), this->Method);
    job.Effective = input.NewField("EffectiveCp", number, pressure.Type);
    input.WarnOfOutdatedDescription();
    CheckUnusedArrays(input, Reliance::ViscousStress, request.Warnings);
    ReportDerivatives(input.Grid(), this->Method, request.Summary, request.Warnings);
  }

  const CavitationTotals totals = MarkCavitation(input.Grid(), job);
  if (this->ReferencePressureFrom == VALUE && HasArbitraryPressureLevel(flow))
  {
    CheckReferencePressure(pressure.Name,
      { totals.CpIntegral / totals.Volume, totals.MinimumCp, job.Threshold,
        pressure.Record.What == Quantity::PressureCoefficient, !TellsLevel(flow, pressure.Record) },
      request.Warnings);
  }
  input.PassTo(0, "CavitationMargin");
  const auto known = [](double minimum) { return minimum < Infinity ? minimum : NotANumber; };
  request.Publish(Results{ { "Kshift", job.Kshift }, { "CpThreshold", job.Threshold },
    { "MinimumCp", known(totals.MinimumCp) } });
  request.Publish(Results{ { "CavitatingFraction", totals.CavitatingVolume / totals.Volume },
    { "CavitatingVolume", totals.CavitatingVolume } });
  request.WarnOfNonFinite(static_cast<Index>(totals.NonFinite),
    derivative ? "EffectiveCp" : pressure.Name,
    "Those cells count as not cavitating, and are left out of the fraction.");

  // CavitationTest reads these.
  const PressureScale scale = derivative ? PressureScale() : job.Scale;
  Metadata test;
  test.Numbers["CavitationSettings"] = this->Model.ToList();
  test.Numbers["CavitationOptions"] = { static_cast<double>(this->ReferencePressureFrom),
    this->ReferencePressure, this->DynamicPressure, static_cast<double>(this->Criterion),
    static_cast<double>(this->Method.Order), static_cast<double>(this->Method.Scheme) };
  test.Numbers["CavitationScale"] = { scale.Reference, scale.Dynamic };
  const double speed =
    SpeedOfScale(input, pressure, roles.Of.at(Quantity::Velocity).Array, job.Scale.Dynamic);
  test.Numbers["CavitationVelocity"].assign(std::isnan(speed) ? 0 : 1, speed);
  test.Texts["CavitationArray"] = derivative ? "EffectiveCp" : pressure.Name;
  test.Numbers["CavitationKind"] = { static_cast<double>(pressure.Record.AveragedOver) };
  test.Numbers["CavitationComputed"].assign(pressure.Record.IsComputed() ? 1 : 0, 1);
  WriteMetadata(test, request.Output()->GetFieldData());
}
