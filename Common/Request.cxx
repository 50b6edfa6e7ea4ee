#include "Common/Request.h"

#include "Common/Arrays.h"

#include <vtkFieldData.h>
#include <vtkTable.h>

#include <iomanip>

namespace wallflow
{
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
  }
  this->Publish(table.Values, port);
}

void Request::WarnOfNonFinite(
  Index count, const std::string& source, const std::string& consequence)
{
  if (count > 0)
  {
    this->Warnings.Add(
      source, " is NaN or infinite in ", count, count == 1 ? " cell. " : " cells. ", consequence);
  }
}
}
