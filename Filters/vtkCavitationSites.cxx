#include "vtkCavitationSites.h"

#include "Filters/Cavitation/Sites.h"
#include "Filters/Input/FlowInput.h"
#include "Filters/Input/SurfaceOutput.h"

#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkPolyData.h>

#include <cmath>

using namespace wallflow;

vtkStandardNewMacro(vtkCavitationSites);

namespace
{
/// Adds a column for each scalar on the sites' samples whose mean tells something.
void AddMeans(FlowInput& input, const ArrayEntry& tested, SiteReport& report)
{
  std::vector<Field> fields;
  std::vector<std::string> names;
  for (const ArrayEntry& entry : input.Catalogue().Arrays())
  {
    const Quantity what = entry.Record.What;
    const bool repeatsTest =
      what == Quantity::Flag && tested.Record.What == Quantity::CavitationMargin;
    if (entry.Components == 1 && entry.OnCells == tested.OnCells && !entry.IsGhostFlags &&
      what != Quantity::Label && !InfoOf(what).MarksSamples && !repeatsTest)
    {
      fields.push_back(input.Read(entry));
      names.push_back(entry.Name + "Mean");
    }
  }
  std::vector<std::vector<double>> means = MeansInSites(input.Grid(), report, fields);
  for (std::size_t n = 0; n < names.size(); ++n)
  {
    report.Sites.Columns.push_back({ names[n], std::move(means[n]) });
  }
}
}

vtkCavitationSites::vtkCavitationSites(std::vector<OutputKind> outputs)
  : vtkWallFlowFilter(std::move(outputs))
{
}

void vtkCavitationSites::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Array: " << this->Array.Name << "\n"
     << indent << "Below: " << this->Below << "\n"
     << indent << "MinimumCells: " << this->MinimumCells << "\n";
}

ArrayEntry vtkCavitationSites::ArrayIn(Request& request, const InputCatalogue& catalogue) const
{
  if (std::isnan(this->Below))
  {
    Fail("Below must be a number.");
  }
  const Finding margin = catalogue.RolesFor({}, Need::Nothing).Of[Quantity::CavitationMargin];
  const bool automatic = this->Array.IsAutomatic();
  if (automatic && !margin.Array)
  {
    Fail("Array: the input has no CavitationMargin. Add a CavitationThreshold filter upstream, or "
         "choose another array.");
  }
  request.Warnings.Append(automatic ? margin.Rivalry : Messages());
  return automatic ? *margin.Array : this->Array.In(catalogue.Arrays(), "Array", 1);
}

void vtkCavitationSites::Filter(Request& request, const InputCatalogue& catalogue)
{
  const ArrayEntry entry = this->ArrayIn(request, catalogue);
  FlowInput input(request, catalogue, entry.OnCells);
  const Field field = input.Read(entry);
  std::int32_t* labels = input.NewValues<vtkIntArray>("SiteId", ArrayRecord::Of(Quantity::Label));
  SiteReport report = LabelSites(input.Grid(), field, this->Below, this->MinimumCells, labels);
  AddMeans(input, entry, report);
  SurfaceOutput(request.Output<vtkPolyData>(2), input.Grid(), field, this->Below, labels)
    .AddLabels("SiteId");
  input.PassTo(0, "SiteId");
  request.Publish(report.Sites.Values, 0);
  request.Publish(report.Sites, 1);
  input.WarnOfOutdatedDescription();
  request.WarnOfNonFinite(report.NonFinite, entry.Name, "Those cells belong to no site.");
}
