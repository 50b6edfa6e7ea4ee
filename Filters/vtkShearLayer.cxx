#include "vtkShearLayer.h"

#include "Filters/Input/FlowInput.h"
#include "Filters/Input/UnusedArrays.h"
#include "Filters/Pipes/Pipe.h"

#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkShearLayer);

void vtkShearLayer::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Kind", this->Options.Kind);
  PrintLine(os, indent, "JetShape", this->Options.JetShape);
  PrintLine(os, indent, "AmbientVelocity", this->Options.AmbientVelocity);
  PrintLine(os, indent, "ExitVelocity", this->Options.ExitVelocity);
  PrintLine(os, indent, "NozzleSize", this->Options.NozzleSize);
  PrintLine(os, indent, "FitRange", this->Options.FitRange);
}

vtkShearLayer::vtkShearLayer()
  : vtkWallFlowFilter({ OutputKind::Table, OutputKind::Table })
{
}

void vtkShearLayer::Filter(Request& request, const InputCatalogue& catalogue)
{
  RefusePipe(catalogue.FieldData());
  if (this->Options.Kind < LayerOptions::Boundary || this->Options.Kind > LayerOptions::Jet)
  {
    Fail("Kind must be Boundary Layer, Mixing Layer or Jet.");
  }
  if (this->Options.Kind == LayerOptions::Jet &&
    !(this->Options.ExitVelocity > 0 && this->Options.NozzleSize > 0))
  {
    Fail("ExitVelocity and NozzleSize must be greater than 0.");
  }
  const ArrayEntry entry = this->VelocityIn(request, catalogue, Need::WholeFlow);
  FlowInput input(request, catalogue, entry.OnCells);
  input.Grid().RequireCartesian("ShearLayer");
  const LayerReport report =
    MeasureLayer(input.Grid(), input.ReadVelocity(entry), this->Options, request.Warnings);
  request.Publish(report.Stations, 0);
  request.Publish(report.Similarity, 1);
  input.WarnOfOutdatedDescription();
  CheckUnusedArrays(input, Reliance::WallStress, request.Warnings);
  request.WarnOfNonFinite(report.NonFinite, entry.Name, "Those cells are left out of the means.");
}
