#include "vtkReferenceProfileReader.h"

#include "Common/Request.h"
#include "Readers/Formats/ReferenceProfile.h"

#include <vtkCharArray.h>
#include <vtkFieldData.h>
#include <vtkObjectFactory.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

using namespace wallflow;

namespace
{
/// A chart gives up its logarithmic axis for a point at y+ = 0, unless this column hides the point.
void HideWallFromCharts(const Column* yPlus, vtkTable* table)
{
  if (!yPlus || table->GetNumberOfRows() == 0 ||
    std::all_of(yPlus->Values.begin(), yPlus->Values.end(), [](double y) { return y > 0; }))
  {
    return;
  }
  vtkNew<vtkCharArray> mask;
  mask->SetName("vtkValidPointMask");
  for (const double y : yPlus->Values)
  {
    mask->InsertNextValue(y > 0 ? 1 : 0);
  }
  table->AddColumn(mask);
}
}

vtkStandardNewMacro(vtkReferenceProfileReader);

vtkReferenceProfileReader::vtkReferenceProfileReader()
  : vtkWallFlowAlgorithm(0, { OutputKind::Table })
{
}

int vtkReferenceProfileReader::CanReadFile(const char* path)
{
  return path && LooksLikeReferenceProfile(path);
}

void vtkReferenceProfileReader::Execute(Request& request)
{
  if (this->FileName.empty())
  {
    Fail("FileName is not set.");
  }
  const ReferenceProfile profile = ReferenceProfile::Parse(
    TextFile::Read(this->FileName), { this->ColumnMapping, this->ReTau, this->TableNumber });
  request.Publish(profile.Contents);
  request.Summary.Append(profile.Mapping);
  request.Warnings.Append(profile.Warnings);
  HideWallFromCharts(profile.Contents.Find("YPlus"), request.Output<vtkTable>());

  vtkNew<vtkStringArray> mapping;
  mapping->SetName("Mapping");
  mapping->InsertNextValue(Join(profile.Mapping.Lines(), "\n"));
  request.Output()->GetFieldData()->AddArray(mapping);
}
