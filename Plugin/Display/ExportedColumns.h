#pragma once

// What charts and maps share in Export Scene. A CSV file has no place for a header, so each single
// value, such as ReTau, becomes a column that repeats it.

#include <vtkSmartPointer.h>

#include <string>
#include <vector>

class vtkDataObject;
class vtkDoubleArray;
class vtkTable;

namespace wallflow
{
using ExportedColumn = vtkSmartPointer<vtkDoubleArray>;

ExportedColumn NewColumn(const std::string& name, const std::vector<double>& values);

/// Gives each table in a representation's tree the single values of the stage's output, which
/// ParaView drops when it gathers the tables from the ranks.
void PassSingleValues(vtkDataObject* output, vtkDataObject* tables);

/// A column of some length for each single value of a table.
std::vector<ExportedColumn> SingleValueColumns(vtkTable* table, std::size_t rows);
}
