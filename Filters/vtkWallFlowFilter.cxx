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
}

void vtkWallFlowFilter::Execute(Request& request)
{
  const InputCatalogue catalogue(vtkDataSet::GetData(request.Input), request.Ranks);
  if (catalogue.HasSamples())
  {
    this->Filter(request, catalogue);
  }
}

const ArrayEntry& vtkWallFlowFilter::VelocityIn(const InputCatalogue& catalogue) const
{
  return this->Velocity.In(catalogue, "Velocity", 3, catalogue.DefaultVelocity());
}
