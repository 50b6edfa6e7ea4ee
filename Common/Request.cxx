#include "Common/Request.h"

#include "Common/Arrays.h"

#include <vtkCharArray.h>
#include <vtkFieldData.h>
#include <vtkTable.h>

#include <iomanip>

namespace wallflow
{
namespace
{
/// A chart gives up its logarithmic axis for a point at y+ = 0, unless this column hides the point.
void HideWallFromCharts(const Column* yPlus, vtkTable* table)
{
  if (!yPlus ||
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

void Request::Publish(const Results& values, int port)
{
  for (const auto& [name, value] : values)
  {
    this->Output(port)->GetFieldData()->AddArray(NewArrayOf(name, { value }));
    this->Summary.Add(name, " = ", std::setprecision(6), value);
  }
}

void Request::Publish(const Table& table, int port)
{
  if (this->Ranks.Rank() == 0)
  {
    WriteColumns(table.Columns, this->Output<vtkTable>(port));
    HideWallFromCharts(table.Find("YPlus"), this->Output<vtkTable>(port));
  }
  this->Publish(table.Values, port);
}

void Request::WarnOfNonFinite(
  Index count, const std::string& source, const std::string& consequence)
{
  if (count > 0)
  {
    (this->ExpectsMissing ? this->Summary : this->Warnings)
      .Add(
        source, " is NaN or infinite in ", count, count == 1 ? " cell. " : " cells. ", consequence);
  }
}
}
