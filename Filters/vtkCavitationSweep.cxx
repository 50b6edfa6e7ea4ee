#include "vtkCavitationSweep.h"

#include "Filters/Input/FlowInput.h"

#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkCavitationSweep);

void vtkCavitationSweep::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Vary", this->Options.Vary);
  PrintLine(os, indent, "Range", this->Options.Range);
  PrintLine(os, indent, "NumberOfValues", this->Options.Count);
}

vtkCavitationSweep::vtkCavitationSweep()
  : vtkWallFlowFilter({ OutputKind::Table })
{
}

void vtkCavitationSweep::Filter(Request& request, const InputCatalogue& catalogue)
{
  const Metadata& test = catalogue.FieldData();
  const CavitationModel model = CavitationModel::FromList(test.List("CavitationSettings"));
  const ArrayEntry* tested = ArrayChoice{ test.Text("CavitationArray") }.FindIn(catalogue.Arrays());
  const std::vector<double> scale = test.List("CavitationScale");
  if (!tested || tested->Components != 1 || scale.size() != 2)
  {
    Fail("The input lacks '", test.Text("CavitationArray"),
      "', the array that CavitationThreshold tested.");
  }
  if (tested->Record.IsComputed() && test.Number("CavitationComputed", 0) == 0)
  {
    Fail("'", tested->Name,
      "' was computed anew after CavitationThreshold tested it. Put that filter directly before "
      "this one.");
  }
  if (tested->Record.AveragedOver != test.Number("CavitationKind", tested->Record.AveragedOver))
  {
    Fail("'", tested->Name,
      "' was averaged after CavitationThreshold tested it. Put this filter before the average.");
  }
  FlowInput input(request, catalogue, tested->OnCells);
  request.Publish(SweepThreshold(input.Grid(), input.Read(*tested), { scale[0], scale[1] },
    test.Number("MinimumCp", 0), model, this->Options, request.Warnings));
}
