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

vtkCavitationSites::vtkCavitationSites()
  : vtkWallFlowFilter({ OutputKind::LikeInput, OutputKind::Table, OutputKind::Surface })
{
}

void vtkCavitationSites::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Array: " << this->Array.Name << "\n"
     << indent << "Below: " << this->Below << "\n"
     << indent << "MinimumCells: " << this->MinimumCells << "\n";
}

void vtkCavitationSites::Filter(Request& request, const InputCatalogue& catalogue)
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
  const ArrayEntry& entry =
    automatic ? *margin.Array : this->Array.In(catalogue.Arrays(), "Array", 1);
  FlowInput input(request, catalogue, entry.OnCells);
  const Field field = input.Read(entry);
  std::int32_t* labels = input.NewValues<vtkIntArray>("SiteId", ArrayRecord::Of(Quantity::Label));
  const SiteReport report =
    LabelSites(input.Grid(), field, this->Below, this->MinimumCells, labels);
  SurfaceOutput(request.Output<vtkPolyData>(2), input.Grid(), field, this->Below, labels)
    .AddLabels("SiteId");
  input.PassTo(0, "SiteId");
  request.Publish(report.Sites.Values, 0);
  request.Publish(report.Sites, 1);
  input.WarnOfOutdatedDescription();
  request.WarnOfNonFinite(report.NonFinite, entry.Name, "Those cells belong to no site.");
}
