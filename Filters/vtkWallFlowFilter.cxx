#include "vtkWallFlowFilter.h"

#include "Common/Arrays.h"
#include "Filters/Input/CurvedGeometry.h"
#include "Filters/Input/InputGeometry.h"
#include "Filters/Pipes/Pipe.h"

#include <vtkDataSet.h>

using namespace wallflow;

vtkWallFlowFilter::vtkWallFlowFilter(std::vector<OutputKind> outputs)
  : vtkWallFlowAlgorithm(1, std::move(outputs))
{
}

void vtkWallFlowFilter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Velocity", this->GetVelocityName());
  PrintLine(os, indent, "Pressure", this->GetPressureName());
  PrintLine(os, indent, "PressureKind", this->Choices.PressureKind);
  PrintLine(os, indent, "Temperature", this->GetTemperatureName());
  PrintLine(os, indent, "ReynoldsStress", this->GetReynoldsStressName());
}

int vtkWallFlowFilter::FillInputPortInformation(int, vtkInformation* information)
{
  // GridOf refuses all but grids. Left to itself, the executive would run the filter on
  // each block of a composite input alone, and keep the old output for other types.
  information->Set(INPUT_REQUIRED_DATA_TYPE(), "vtkDataObject");
  return 1;
}

void vtkWallFlowFilter::RequestInput(Request& request)
{
  vtkInformation* input = request.Input;
  if (input->Has(Pipeline::WHOLE_EXTENT()))
  {
    input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
  }
  else
  {
    input->Remove(Pipeline::UPDATE_EXTENT());
  }
  input->Remove(Pipeline::EXACT_EXTENT());
  input->Set(Pipeline::UPDATE_PIECE_NUMBER(), request.Ranks.Rank());
  input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), request.Ranks.Size());
  if (!this->PassesInput(request.Port) || request.IsPreview)
  {
    // ParaView asks tables and surfaces for ghost cells, for which the reader would run again.
    input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  }
}

vtkSmartPointer<vtkDataSet> vtkWallFlowFilter::GridOf(Request& request)
{
  vtkDataObject* data = request.InputData();
  // A FlowSetup that has failed on a pipe leaves an empty mesh.
  if (data && data->IsA("vtkUnstructuredGrid") &&
    !request.Ranks.Any(data->GetNumberOfElements(vtkDataObject::POINT) > 0))
  {
    return nullptr;
  }
  if (data && !IsAlongAxes(data) && !data->IsA("vtkStructuredGrid"))
  {
    RefusePipe(ReadMetadata(data->GetFieldData()));
    Fail("Input is a ", data->GetClassName(),
      IsGrid(data) ? " that is turned by its direction matrix" : "",
      ", but this filter needs one grid along x, y and z. ", HowToFindLattice);
  }
  return vtkDataSet::SafeDownCast(data);
}

void vtkWallFlowFilter::Execute(Request& request)
{
  const vtkSmartPointer<vtkDataSet> grid = this->GridOf(request);
  const InputCatalogue catalogue(grid, request);
  if (const std::string culprit = catalogue.DescriptionDroppedBy();
      !culprit.empty() && this->NeedsDescription())
  {
    request.Warnings.Add("The flow's description was dropped upstream, by a ", culprit,
      ". Its periods, walls, cell faces and viscosity are not used. Put that filter after this "
      "one, or add FlowSetup.");
  }
  request.ExpectsMissing = catalogue.FieldData().Number("HasMissingSamples", 0) != 0;
  if (catalogue.HasSamples() || !this->NeedsPresentInput(request))
  {
    this->Filter(request, catalogue);
  }
  // The executive would record for every output the ghost levels that one of them was asked for.
  for (int port = 0; port < this->GetNumberOfOutputPorts() && request.Ranks.Size() > 1; ++port)
  {
    if (this->PassesInput(port) && port != request.Port)
    {
      vtkInformation* record = request.Output(port)->GetInformation();
      record->Set(vtkDataObject::DATA_PIECE_NUMBER(), request.Ranks.Rank());
      record->Set(vtkDataObject::DATA_NUMBER_OF_PIECES(), request.Ranks.Size());
      record->Set(vtkDataObject::DATA_NUMBER_OF_GHOST_LEVELS(),
        request.Input->Get(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS()));
    }
  }
}
