#include "vtkWallFlowFilter.h"

#include "Common/Request.h"

#include <vtkFieldData.h>

using namespace wallflow;

namespace
{
bool IsDescribed(vtkDataObject* data)
{
  return data && data->GetFieldData()->HasArray("HomogeneousAxes");
}

/// Some of ParaView's filters, such as Gradient, pass on the grid without its field data.
void WarnOfLostDescription(vtkAlgorithm* filter, Messages& warnings)
{
  const auto inputOf = [](vtkAlgorithm* stage)
  {
    const bool connected =
      stage->GetNumberOfInputPorts() > 0 && stage->GetNumberOfInputConnections(0) > 0;
    return connected ? stage->GetInputDataObject(0, 0) : nullptr;
  };
  for (vtkAlgorithm* stage = filter; inputOf(stage); stage = stage->GetInputAlgorithm(0, 0))
  {
    if (IsDescribed(inputOf(stage)))
    {
      if (stage != filter)
      {
        warnings.Add("The flow's description was dropped upstream, by a ", stage->GetClassName(),
          ". Its periods, walls, cell faces and viscosity are not used. Put that filter after this "
          "one, or add FlowSetup.");
      }
      return;
    }
  }
}
}

vtkWallFlowFilter::vtkWallFlowFilter(std::vector<OutputKind> outputs)
  : vtkWallFlowAlgorithm(1, std::move(outputs))
{
}

int vtkWallFlowFilter::FillInputPortInformation(int, vtkInformation* information)
{
  // InputCatalogue refuses all but grids. Left to itself, the executive would run the filter on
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
  input->Remove(Pipeline::EXACT_EXTENT());
  input->Set(Pipeline::UPDATE_PIECE_NUMBER(), request.Ranks.Rank());
  input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), request.Ranks.Size());
  if (!this->PassesInput(request.Port))
  {
    // ParaView asks tables and surfaces for ghost cells, for which the reader would run again.
    input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
  }
}

void vtkWallFlowFilter::Execute(Request& request)
{
  const InputCatalogue catalogue(request);
  if (catalogue.HasSamples() && this->NeedsDescription())
  {
    WarnOfLostDescription(this, request.Warnings);
  }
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

const ArrayEntry& vtkWallFlowFilter::VelocityIn(const InputCatalogue& catalogue) const
{
  if (this->Velocity.Name == "Automatic")
  {
    catalogue.CheckDefaultVelocity();
  }
  return this->Velocity.In(catalogue, "Velocity", 3, catalogue.DefaultVelocity());
}
