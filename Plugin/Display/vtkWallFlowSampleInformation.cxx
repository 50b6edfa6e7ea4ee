#include "vtkWallFlowSampleInformation.h"

#include <vtkAlgorithm.h>
#include <vtkClientServerStream.h>
#include <vtkDataArray.h>
#include <vtkDataObject.h>
#include <vtkFieldData.h>
#include <vtkMultiProcessStream.h>
#include <vtkObjectFactory.h>

#include <cmath>

vtkStandardNewMacro(vtkWallFlowSampleInformation);

namespace
{
/// From each rank. Some 80 then lie beyond a 99th percentile, which places it to a tenth of that.
constexpr vtkIdType MostSamples = 8192;
}

void vtkWallFlowSampleInformation::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << this->Values.size() << " values of " << this->Name << "\n";
}

void vtkWallFlowSampleInformation::Select(
  int port, int association, const char* name, int component)
{
  this->Port = port;
  this->Association = association;
  this->Name = name;
  this->Component = component;
}

void vtkWallFlowSampleInformation::CopyFromObject(vtkObject* stage)
{
  this->Values.clear();
  auto* algorithm = vtkAlgorithm::SafeDownCast(stage);
  vtkDataObject* data = algorithm ? algorithm->GetOutputDataObject(this->Port) : nullptr;
  vtkFieldData* arrays = data ? data->GetAttributesAsFieldData(this->Association) : nullptr;
  vtkDataArray* array = arrays ? arrays->GetArray(this->Name.c_str()) : nullptr;
  if (!array || this->Component >= array->GetNumberOfComponents())
  {
    return;
  }
  vtkDataArray* ghosts = arrays->GetArray("vtkGhostType");
  vtkDataArray* fluid = arrays->GetArray("Fluid");
  const vtkIdType count = array->GetNumberOfTuples();
  for (vtkIdType n = 0; n < std::min(count, MostSamples); ++n)
  {
    // Steps of the golden ratio cannot fall in with a grid's rows.
    const double place = std::fmod(0.6180339887498949 * static_cast<double>(n), 1.0);
    const auto at =
      count > MostSamples ? static_cast<vtkIdType>(place * static_cast<double>(count)) : n;
    double value = this->Component >= 0 ? array->GetComponent(at, this->Component) : 0;
    for (int c = 0; this->Component < 0 && c < array->GetNumberOfComponents(); ++c)
    {
      value = std::hypot(value, array->GetComponent(at, c));
    }
    if (std::isfinite(value) && (!ghosts || ghosts->GetComponent(at, 0) == 0) &&
      (!fluid || fluid == array || fluid->GetComponent(at, 0) != 0))
    {
      this->Values.push_back(value);
    }
  }
}

void vtkWallFlowSampleInformation::AddInformation(vtkPVInformation* other)
{
  if (const auto* sample = vtkWallFlowSampleInformation::SafeDownCast(other))
  {
    this->Values.insert(this->Values.end(), sample->Values.begin(), sample->Values.end());
  }
}

void vtkWallFlowSampleInformation::CopyToStream(vtkClientServerStream* stream)
{
  stream->Reset();
  *stream << vtkClientServerStream::Reply
          << vtkClientServerStream::InsertArray(
               this->Values.data(), static_cast<int>(this->Values.size()))
          << vtkClientServerStream::End;
}

void vtkWallFlowSampleInformation::CopyFromStream(const vtkClientServerStream* stream)
{
  vtkTypeUInt32 count = 0;
  stream->GetArgumentLength(0, 0, &count);
  this->Values.resize(count);
  if (count > 0)
  {
    stream->GetArgument(0, 0, this->Values.data(), count);
  }
}

void vtkWallFlowSampleInformation::CopyParametersToStream(vtkMultiProcessStream& stream)
{
  stream << this->Port << this->Association << this->Name << this->Component;
}

void vtkWallFlowSampleInformation::CopyParametersFromStream(vtkMultiProcessStream& stream)
{
  stream >> this->Port >> this->Association >> this->Name >> this->Component;
}
