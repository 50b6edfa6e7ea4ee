#include "Filters/Input/Upstream.h"

#include "Common/Arrays.h"

#include <vtkAlgorithm.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkExecutive.h>
#include <vtkInformation.h>
#include <vtkInformationExecutivePortKey.h>

namespace wallflow
{
namespace
{
vtkAlgorithm* MakerOf(vtkInformation* port)
{
  return vtkExecutive::PRODUCER()->GetExecutive(port)->GetAlgorithm();
}

/// The input of the filter whose output this is; null for a source's, or if it holds no data.
vtkInformation* PortBefore(vtkInformation* port)
{
  vtkAlgorithm* maker = MakerOf(port);
  const bool fed = maker->GetNumberOfInputPorts() > 0 && maker->GetNumberOfInputConnections(0) > 0;
  return fed && maker->GetInputDataObject(0, 0) ? maker->GetInputInformation() : nullptr;
}

/// The data set, or a composite's first block; null if there is none.
vtkDataSet* MeshAt(vtkInformation* port)
{
  const auto blocks = vtkCompositeDataSet::GetDataSets(vtkDataObject::GetData(port));
  return blocks.empty() ? nullptr : blocks[0];
}
}

bool HasDescription(const Metadata& fieldData)
{
  return fieldData.Numbers.count("HomogeneousAxes") > 0;
}

Metadata DroppedDescription(vtkInformation* input)
{
  for (vtkInformation* port = input; vtkInformation* before = PortBefore(port); port = before)
  {
    Metadata data = ReadMetadata(vtkDataObject::GetData(before)->GetFieldData());
    if (HasDescription(data))
    {
      data.Texts[DroppedBy] = MakerOf(port)->GetClassName();
      return data;
    }
  }
  return {};
}

bool GivesSubExtents(vtkInformation* input)
{
  vtkInformation* port = input;
  for (; vtkInformation* before = PortBefore(port); port = before)
  {
    // A filter that looks at a sample's neighbours, or at all samples, would be wrong on a part.
    const std::initializer_list<const char*> bySample{ "vtkPVPostFilter", "vtkFlowSetup",
      "vtkArrayCalculator", "vtkPassSelectedArrays", "vtkTemporalShiftScale" };
    vtkAlgorithm* maker = MakerOf(port);
    if (std::none_of(
          bySample.begin(), bySample.end(), [&](const char* type) { return maker->IsA(type); }))
    {
      return false;
    }
  }
  return port->Has(vtkAlgorithm::CAN_PRODUCE_SUB_EXTENT());
}

void ReleaseUpstream(vtkInformation* input)
{
  for (vtkInformation* port = input; port; port = PortBefore(port))
  {
    vtkDataObject::GetData(port)->ReleaseData();
  }
}

ArrayHistory HistoryOf(vtkInformation* input, const std::string& name, bool onCells)
{
  const auto arrayAt = [&](vtkInformation* port, bool cells)
  { return MeshAt(port) ? AttributesOf(MeshAt(port), cells)->GetArray(name.c_str()) : nullptr; };
  ArrayHistory history;
  for (vtkInformation* port = input; vtkInformation* before = PortBefore(port); port = before)
  {
    if (!arrayAt(port, onCells) || arrayAt(port, onCells) == arrayAt(before, onCells))
    {
      continue;
    }
    // The data cannot tell a formula's result from one that is interpolated in time, say.
    vtkAlgorithm* maker = MakerOf(port);
    const bool formula = maker->IsA("vtkArrayCalculator") || maker->IsA("vtkProgrammableFilter");
    const bool twin = arrayAt(before, !onCells) != nullptr;
    history.MadeOnRequest |= maker->IsA("vtkPVPostFilter") && !history.Calculated &&
      !history.Converted && (!twin || arrayAt(input, !onCells));
    history.Calculated |= formula;
    // On the same mesh, it has taken the place of its twin, or has come to stand beside it.
    history.Converted |= !formula && twin &&
      (!arrayAt(before, onCells) || !arrayAt(port, !onCells)) &&
      MeshAt(before)->GetNumberOfPoints() == MeshAt(port)->GetNumberOfPoints();
  }
  return history;
}
}
