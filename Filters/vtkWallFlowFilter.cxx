#include "vtkWallFlowFilter.h"

#include "Common/Request.h"

#include <vtkDataSet.h>

using namespace wallflow;

vtkWallFlowFilter::vtkWallFlowFilter(std::vector<OutputKind> outputs)
  : vtkWallFlowAlgorithm(1, std::move(outputs))
{
}

int vtkWallFlowFilter::FillInputPortInformation(int, vtkInformation* information)
{
  information->Remove(INPUT_REQUIRED_DATA_TYPE());
  information->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkRectilinearGrid");
  information->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkImageData");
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
  const InputCatalogue catalogue(vtkDataSet::GetData(request.Input), request.Ranks);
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
  return this->Velocity.In(catalogue, "Velocity", 3, catalogue.DefaultVelocity());
}
