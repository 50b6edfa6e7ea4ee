#include "vtkWallFlowGridRepresentation.h"

#include <vtkInformation.h>
#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkWallFlowGridRepresentation);

void vtkWallFlowGridRepresentation::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
}

void vtkWallFlowGridRepresentation::AddRepresentation(const char* key, vtkPVDataRepresentation* way)
{
  if (way->IsA("vtkImageVolumeRepresentation"))
  {
    this->Volume = way;
  }
  this->Superclass::AddRepresentation(key, way);
  if (way->IsA("vtkImageSliceRepresentation"))
  {
    this->Slice = way;
    this->Modified();
  }
}

void vtkWallFlowGridRepresentation::Modified()
{
  this->Superclass::Modified();
  if (this->Slice)
  {
    const bool inUse = this->GetActiveRepresentation() == this->Slice;
    this->Slice->GetInputPortInformation(0)->Set(
      INPUT_REQUIRED_DATA_TYPE(), inUse ? "vtkImageData" : "vtkDataObject");
  }
  if (this->Volume)
  {
    vtkInformation* port = this->Volume->GetInputPortInformation(0);
    const bool inUse = this->GetActiveRepresentation() == this->Volume;
    port->Set(INPUT_REQUIRED_DATA_TYPE(), inUse ? "vtkImageData" : "vtkDataObject");
    port->Append(INPUT_REQUIRED_DATA_TYPE(), "vtkRectilinearGrid");
  }
}
