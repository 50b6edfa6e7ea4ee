#pragma once

#include "Common/Core/Error.h"
#include "Common/Core/Table.h"

#include <array>

class vtkDataObject;

namespace wallflow
{
/// Whether data is a table, or blocks without a mesh, as ParaView's plots over time are.
bool HoldsTables(vtkDataObject* data);
/// Whether any of its tables has rows.
bool HasRows(vtkDataObject* data);

/// The columns of tables over time.
struct TableSignals
{
  /**
   * Takes the rows within `range`. An empty `timeColumn` goes by the usual names, and an empty
   * `chosen` takes all columns of numbers but counters and VTK's own. Rows that VTK marks as
   * invalid become NaN. The columns of several blocks get their blocks' names.
   */
  TableSignals(vtkDataObject* data, const std::string& timeColumn, const std::string& chosen,
    const std::array<double, 2>& range, Messages& summary);

  std::vector<double> Times; ///< increasing
  std::vector<Column> Columns;
};
}
