#include "Filters/Input/TableSignals.h"

#include "Common/Core/Positions.h"

#include <vtkAOSDataArrayTemplate.h>
#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkDataArray.h>
#include <vtkDataArrayRange.h>
#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkInformation.h>
#include <vtkSmartPointer.h>
#include <vtkTable.h>
#include <vtksys/SystemTools.hxx>

namespace wallflow
{
namespace
{
using NamedTables = std::vector<std::pair<std::string, vtkTable*>>;

/// Those that have rows.
NamedTables TablesIn(vtkDataObject* data)
{
  NamedTables tables;
  const auto add = [&](vtkDataObject* block, const char* name)
  {
    if (auto* table = vtkTable::SafeDownCast(block); table && table->GetNumberOfRows() > 0)
    {
      tables.emplace_back(name ? name : Concat("block ", tables.size()), table);
    }
  };
  add(data, nullptr);
  if (auto* tree = vtkCompositeDataSet::SafeDownCast(data))
  {
    const auto leaf = vtk::TakeSmartPointer(tree->NewIterator());
    for (leaf->InitTraversal(); !leaf->IsDoneWithTraversal(); leaf->GoToNextItem())
    {
      add(leaf->GetCurrentDataObject(),
        leaf->HasCurrentMetaData() ? leaf->GetCurrentMetaData()->Get(vtkCompositeDataSet::NAME())
                                   : nullptr);
    }
  }
  return tables;
}

std::vector<vtkDataArray*> NumbersOf(vtkTable* table)
{
  std::vector<vtkDataArray*> columns;
  for (vtkIdType n = 0; n < table->GetNumberOfColumns(); ++n)
  {
    auto* column = vtkDataArray::SafeDownCast(table->GetColumn(n));
    if (column && column->GetName() && column->GetNumberOfTuples() == table->GetNumberOfRows())
    {
      columns.push_back(column);
    }
  }
  return columns;
}

[[noreturn]] void FailToFind(const char* property, const std::string& what, vtkTable* table)
{
  std::vector<std::string> names;
  for (vtkDataArray* column : NumbersOf(table))
  {
    names.emplace_back(column->GetName());
  }
  Fail(property, ": the input has no column of numbers ", what, ". It has ",
    names.empty() ? "none at all" : Join(names, ", "), ". Set ", property, ".");
}

/// A name without its unit, and without a comment's mark before it.
std::string BareName(const std::string& name)
{
  const std::string word = name.substr(0, name.find_first_of("[(/"));
  const std::size_t first = word.find_first_not_of("#% ");
  return first == std::string::npos ? ""
                                    : word.substr(first, word.find_last_not_of(' ') + 1 - first);
}

vtkDataArray* TimesOf(vtkTable* table, const std::string& given)
{
  // The capital T is a temperature.
  for (const std::string usual : { "time", "timevalue", "times", "t" })
  {
    for (vtkDataArray* column : NumbersOf(table))
    {
      const std::string name = BareName(column->GetName());
      const bool fits = given.empty() ? name != "T" && vtksys::SystemTools::LowerCase(name) == usual
                                      : given == column->GetName();
      if (fits && column->GetNumberOfComponents() == 1)
      {
        return column;
      }
    }
  }
  FailToFind("TimeColumn", given.empty() ? "that is named as a time" : "'" + given + "'", table);
}

/// The tuples of some rows, one after another.
std::vector<double> ValuesIn(vtkDataArray* array, const std::vector<vtkIdType>& rows)
{
  const int components = array->GetNumberOfComponents();
  std::vector<double> values(rows.size() * components);
  const auto copy = [&](const auto& all)
  {
    auto value = values.begin();
    for (const vtkIdType row : rows)
    {
      for (int c = 0; c < components; ++c)
      {
        *value++ = all[row * components + c];
      }
    }
  };
  auto* doubles = vtkAOSDataArrayTemplate<double>::FastDownCast(array);
  doubles ? copy(doubles->GetPointer(0)) : copy(vtk::DataArrayValueRange(array));
  return values;
}

std::vector<vtkIdType> RowsWithin(vtkDataArray* times, const std::array<double, 2>& range)
{
  std::vector<vtkIdType> rows;
  double last = 0;
  for (vtkIdType row = 0; row < times->GetNumberOfTuples(); ++row)
  {
    const double time = times->GetComponent(row, 0);
    const double rounding = RoundingOf(time, Precision::Single);
    if (!std::isfinite(time))
    {
      Fail("TimeColumn: '", times->GetName(), "' is ", time, " in row ", row, ".");
    }
    if (time < range[0] - rounding || time > range[1] + rounding)
    {
      continue;
    }
    if (!rows.empty() && time <= last)
    {
      Fail("TimeColumn: '", times->GetName(), "' does not increase in row ", row, ", where ", time,
        " follows ", last,
        ". Remove the rows that a restart has repeated, or store the times with more digits.");
    }
    rows.push_back(row);
    last = time;
  }
  return rows;
}

/// Whether a column only ever rises, as the number of a step does.
bool Counts(const Column& column)
{
  return column.Components == 1 &&
    std::adjacent_find(column.Values.begin(), column.Values.end(),
      [](double a, double b) { return !(a < b); }) == column.Values.end();
}
}

bool HoldsTables(vtkDataObject* data)
{
  return data &&
    (data->IsA("vtkTable") ||
      (data->IsA("vtkCompositeDataSet") && vtkCompositeDataSet::GetDataSets(data).empty()));
}

bool HasRows(vtkDataObject* data)
{
  return !TablesIn(data).empty();
}

TableSignals::TableSignals(vtkDataObject* data, const std::string& timeColumn,
  const std::string& chosen, const std::array<double, 2>& range, Messages& summary)
{
  const NamedTables tables = TablesIn(data);
  for (const auto& [block, table] : tables)
  {
    vtkDataArray* clock = TimesOf(table, timeColumn);
    const std::vector<vtkIdType> rows = RowsWithin(clock, range);
    std::vector<double> times = ValuesIn(clock, rows);
    if (table != tables[0].second && times != this->Times)
    {
      Fail("The input's blocks '", tables[0].first, "' and '", block,
        "' have different times. Take one with Extract Block.");
    }
    this->Times = std::move(times);
    if (!chosen.empty() && !table->GetRowData()->GetArray(chosen.c_str()))
    {
      FailToFind("Array", "'" + chosen + "'", table);
    }
    vtkDataArray* valid = table->GetRowData()->GetArray("vtkValidPointMask");
    for (vtkDataArray* array : NumbersOf(table))
    {
      const std::string name = array->GetName();
      if (chosen.empty() ? array == clock || name.rfind("vtk", 0) == 0 : name != chosen)
      {
        continue;
      }
      Column column{ tables.size() > 1 ? Concat(name, " (", block, ")") : name,
        ValuesIn(array, rows), array->GetNumberOfComponents() };
      column.Name.insert(0, column.Name == "Frequency" ? "Input" : "");
      for (Index n = 0; valid && n < Length(rows); ++n)
      {
        if (valid->GetComponent(rows[n], 0) == 0)
        {
          std::fill_n(&column.Values[n * column.Components], column.Components, NotANumber);
        }
      }
      if (chosen.empty() && Counts(column))
      {
        summary.Add("'", column.Name, "' only rises, as a counter does, and is left out.");
        continue;
      }
      this->Columns.push_back(std::move(column));
    }
  }
}
}
