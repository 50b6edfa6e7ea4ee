#include "vtkWallFlowArraySource.h"

#include "Common/Arrays.h"
#include "Common/Request.h"
#include "Results/Collection.h"

#include <vtkBase64Utilities.h>
#include <vtkCharArray.h>
#include <vtkCommunicator.h>
#include <vtkDataSetAttributes.h>
#include <vtkObjectFactory.h>
#include <vtkRectilinearGrid.h>

#include <cstring>

using namespace wallflow;

vtkStandardNewMacro(vtkWallFlowArraySource);

vtkWallFlowArraySource::vtkWallFlowArraySource()
{
  this->SetNumberOfInputPorts(0);
}

void vtkWallFlowArraySource::AddPart(const char* text)
{
  const std::size_t length = text ? std::strlen(text) : 0;
  const std::size_t before = this->Received.size();
  if (length > 0)
  {
    this->Received.resize(before + length);
    this->Received.resize(before +
      vtkBase64Utilities::DecodeSafely(
        reinterpret_cast<const unsigned char*>(text), length, &this->Received[before], length));
  }
  else if (before > 0)
  {
    vtkNew<vtkCharArray> buffer;
    buffer->SetArray(reinterpret_cast<char*>(this->Received.data()), Length(this->Received), 1);
    this->GetInformation()->Set(
      vtkDataObject::DATA_OBJECT(), vtkCommunicator::UnMarshalDataObject(buffer));
    this->Received = std::vector<unsigned char>();
    this->Modified();
  }
}

int vtkWallFlowArraySource::RequestInformation(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputs)
{
  vtkRectilinearGrid* grid = vtkRectilinearGrid::GetData(this->GetInformation());
  vtkInformation* output = outputs->GetInformationObject(0);
  output->Set(Pipeline::WHOLE_EXTENT(), grid ? grid->GetExtent() : ExtentOf(Box()).data(), 6);
  output->Set(CAN_PRODUCE_SUB_EXTENT(), 1);
  return 1;
}

int vtkWallFlowArraySource::RequestData(
  vtkInformation*, vtkInformationVector**, vtkInformationVector* outputs)
{
  vtkRectilinearGrid* grid = vtkRectilinearGrid::GetData(this->GetInformation());
  vtkRectilinearGrid* output = vtkRectilinearGrid::GetData(outputs);
  if (!grid)
  {
    vtkErrorMacro("A state file does not hold the arrays of wallflow.grid. Run the script again, "
                  "or save the grid as a .vtr file and open that.");
    return 1;
  }
  const Box whole = PointsOf(grid->GetExtent());
  const Box piece =
    PointsOf(outputs->GetInformationObject(0)->Get(Pipeline::UPDATE_EXTENT())).Intersect(whole);
  if (piece == whole)
  {
    output->ShallowCopy(grid);
    return 1;
  }
  // VTK's own Crop loses the cells of a flat grid.
  output->SetExtent(ExtentOf(piece.Empty() ? Box() : piece).data());
  for (int axis = 0; axis < 3 && !piece.Empty(); ++axis)
  {
    vtkDataArray* line = CoordinatesOf(grid, axis);
    const vtkSmartPointer<vtkAbstractArray> part = NewLike(line, 0);
    part->InsertTuples(0, piece.Size(axis), piece.Begin[axis], line);
    (output
        ->*std::array{ &vtkRectilinearGrid::SetXCoordinates, &vtkRectilinearGrid::SetYCoordinates, &vtkRectilinearGrid::SetZCoordinates }[axis])(
      vtkDataArray::SafeDownCast(part));
  }
  for (const bool onCells : { false, true })
  {
    const Box all = onCells ? CellsOf(whole) : whole;
    Box samples = onCells && !piece.Empty() ? CellsOf(piece) : piece;
    for (int axis = 0; axis < 3 && !samples.Empty(); ++axis)
    {
      // The last plane of points takes the cells before it.
      const Index beyond = std::max<Index>(0, samples.End[axis] - all.End[axis]);
      samples = samples.With(axis, samples.Begin[axis] - beyond, samples.End[axis] - beyond);
    }
    vtkDataSetAttributes* arrays = AttributesOf(grid, onCells);
    for (int n = 0; n < arrays->GetNumberOfArrays(); ++n)
    {
      const vtkSmartPointer<vtkAbstractArray> part = NewLike(arrays->GetArray(n), samples.Count());
      CopyTuples(samples, arrays->GetArray(n), all, part, samples);
      AttributesOf(output, onCells)->AddArray(part);
    }
  }
  return 1;
}
