#include "vtkWallProfiles.h"

#include "Filters/Input/PipeInput.h"
#include "Filters/Input/SnapshotReading.h"
#include "Filters/Statistics/Profiles.h"

#include <vtkDataSet.h>
#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkWallProfiles);

void vtkWallProfiles::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Order", this->Method.Order);
  PrintLine(os, indent, "Scheme", this->Method.Scheme);
  PrintLine(os, indent, "Half", this->Half);
  PrintLine(os, indent, "Station", this->Station);
  PrintLine(os, indent, "Span", this->Span);
  PrintLine(os, indent, "StressBudgets", this->StressBudgets);
  PrintLine(os, indent, "Decomposition", this->Decomposition);
  PrintLine(os, indent, "VirtualOrigin", this->VirtualOrigin);
  PrintLine(os, indent, "Units", this->Units);
  PrintLine(os, indent, "LengthScale", this->LengthScale);
  PrintLine(os, indent, "VelocityScale", this->VelocityScale);
}

vtkWallProfiles::vtkWallProfiles()
  : vtkTimeAveragingFilter({ OutputKind::Table })
{
}

vtkWallProfiles::~vtkWallProfiles() = default;

vtkSmartPointer<vtkDataSet> vtkWallProfiles::GridOf(Request& request)
{
  const auto rings = RingGridOf(request, this->Choices, this->Station, this->Pipe);
  return rings ? rings : this->Superclass::GridOf(request);
}

SnapshotNeeds vtkWallProfiles::Needs() const
{
  SnapshotNeeds needs{ Need::WholeFlow, true, true, true };
  needs.Cavitating = true;
  needs.Fluid = true;
  return needs;
}

auto vtkWallProfiles::NeedsOfParts() const -> std::optional<PartNeeds>
{
  // The double average of a series keeps a mean for every sample, which would not fit either.
  return this->Decomposition == 1 && this->GetAverageOverTime()
    ? std::nullopt
    : std::optional(ForDerivatives(this->Method));
}

RunningStatistics& vtkWallProfiles::Start(
  Request& request, FlowInput& input, const Snapshot& snapshot)
{
  for (const auto& [name, value] :
    { std::pair("Decomposition", this->Decomposition), { "Units", this->Units } })
  {
    if (value != 0 && value != 1)
    {
      Fail(name, " has the unknown value ", value, ".");
    }
  }
  for (const auto& [name, value] :
    { std::pair("LengthScale", this->LengthScale), { "VelocityScale", this->VelocityScale } })
  {
    if (!(value >= 0 && value < Infinity))
    {
      Fail(name, " must be positive, or 0 for automatic; it is ", value, ".");
    }
  }
  ProfileOptions options{ { static_cast<wallflow::Half>(this->Half),
                            snapshot.Rings ? std::vector<double>() : this->Station, this->Span,
                            this->Method },
    this->StressBudgets, this->GetAverageOverTime(), this->Decomposition == 1,
    request.ExpectsMissing, this->VirtualOrigin };
  if (this->Units == 1)
  {
    options.Outer = { this->LengthScale, this->VelocityScale };
    options.Selection.MayLackShear = true;
  }
  this->Sums =
    std::make_unique<Profiles>(input.Grid(), snapshot, options, request.Summary, request.Warnings);
  return *this->Sums;
}

void vtkWallProfiles::Finish(Request& request, const FlowGrid& grid, int snapshots)
{
  const std::unique_ptr<Profiles> profiles = std::move(this->Sums);
  ReportDerivatives(grid, this->Method, request.Summary, request.Warnings);
  Table table = profiles->Finish(grid, request.Summary, request.Warnings);
  table.Values.emplace_back("Snapshots", snapshots);
  request.Publish(table);
  request.WarnOfNonFinite(profiles->NonFinite(), "The input",
    "Those cells are left out, and so are the derivatives that need them.");
}
