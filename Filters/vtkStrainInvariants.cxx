#include "vtkStrainInvariants.h"

#include "Filters/Derivatives/Invariants.h"
#include "Filters/Input/FlowInput.h"
#include "Filters/Input/UnusedArrays.h"

#include <vtkObjectFactory.h>

#include <set>

using namespace wallflow;

vtkStandardNewMacro(vtkStrainInvariants);

vtkStrainInvariants::vtkStrainInvariants()
{
  this->ClearOutputArrays();
  for (const char* name : { "StrainII", "StrainIII", "Q" })
  {
    this->Outputs->EnableArray(name);
  }
}

vtkMTimeType vtkStrainInvariants::GetMTime()
{
  return std::max(this->Superclass::GetMTime(), this->Outputs->GetMTime());
}

void vtkStrainInvariants::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Order", this->Method.Order);
  PrintLine(os, indent, "Scheme", this->Method.Scheme);
  PrintLine(os, indent, "RemoveTrace", this->RemoveTrace);
  PrintLine(os, indent, "Outputs");
  this->Outputs->PrintSelf(os, indent.GetNextIndent());
}

void vtkStrainInvariants::ClearOutputArrays()
{
  this->Outputs->RemoveAllArrays();
  for (const InvariantInfo& invariant : InvariantTable)
  {
    this->Outputs->AddArray(invariant.Name, false);
  }
}

int vtkStrainInvariants::GetOutputArrayStatus(const char* name)
{
  return name && this->Outputs->ArrayIsEnabled(name);
}

void vtkStrainInvariants::SetOutputArrayStatus(const char* name, int status)
{
  if (name)
  {
    this->Outputs->SetArraySetting(name, status != 0);
  }
}

void vtkStrainInvariants::Filter(Request& request, const InputCatalogue& catalogue)
{
  const ArrayEntry entry = this->VelocityIn(request, catalogue, Need::AnyField);
  FlowInput input(request, catalogue, entry.OnCells);
  input.UseOwnFrame();
  const Field velocity = input.ReadVelocity(entry);

  std::vector<std::pair<Invariant, Field>> outputs;
  std::set<std::string> selected;
  for (int index = 0; index < this->Outputs->GetNumberOfArrays(); ++index)
  {
    if (this->Outputs->GetArraySetting(index))
    {
      selected.insert(this->Outputs->GetArrayName(index));
    }
  }
  const char* shown = selected.count("Q") > 0 ? "Q" : nullptr;
  for (const std::string& name : selected)
  {
    const auto* info = std::find_if(InvariantTable.begin(), InvariantTable.end(),
      [&](const InvariantInfo& known) { return name == known.Name; });
    if (info == InvariantTable.end())
    {
      Fail("Outputs names '", name, "', which this filter does not compute.");
    }
    const auto invariant = static_cast<Invariant>(info - InvariantTable.begin());
    if (invariant == Invariant::Dissipation)
    {
      input.Grid().Fluid.RequireViscosity();
      CheckUnusedArrays(input, Reliance::ViscousStress, request.Warnings);
    }
    const int viscosityPower = invariant == Invariant::Dissipation ? 1 : 0;
    const ArrayRecord record = ArrayRecord::Derived(viscosityPower - info->TimePower,
      viscosityPower + info->TimePower, input.Grid().Scales.GridUnit)
                                 .Averaged(entry.Record.AveragedOver);
    outputs.emplace_back(invariant, input.NewField(name, record, velocity.Type, info->Components));
    shown = !shown && info->Components <= 3 ? info->Name : shown;
  }

  const Index nonFinite =
    ComputeInvariants(input.Grid(), velocity, { this->Method, this->RemoveTrace }, outputs);
  request.WarnOfNonFinite(nonFinite, entry.Name,
    "The outputs are NaN, or infinite, wherever a derivative needs such a cell.");
  input.WarnOfOutdatedDescription();
  ReportDerivatives(input.Grid(), this->Method, request.Summary, request.Warnings);
  input.PassTo(0, shown);
}
