#pragma once

// Where records are kept. An array carries its own, so that it ends with the array. The field data
// has a copy of all, for the files and filters that keep values but not an array's information.
//
// The record takes the place of the units label, which files keep. On an array that came with a
// label it has a key of its own, which files leave out.

#include "Common/Core/ArrayRecord.h"

#include <vtkSmartPointer.h>

class vtkDataArray;
class vtkDataSet;

namespace wallflow
{
///@{
/// Empty if the array has none.
std::string RecordTextOn(vtkDataArray* array);
std::string UnitsLabelOf(vtkDataArray* array);
///@}
/// Only for an array that no other stage has seen. `label` is the units label of its source.
void PutRecord(
  vtkDataArray* array, const ArrayRecord& record, bool onCells, const std::string& label = "");
/// Another array on the same memory, which may be renamed or given another record.
vtkSmartPointer<vtkDataArray> Alias(vtkDataArray* array);

/// Copies the records of a data set's arrays to its field data.
void ListRecords(vtkDataSet* data);
bool HasRecordList(const Metadata& fieldData);
std::optional<ArrayRecord> ListedRecord(
  const Metadata& fieldData, const std::string& name, bool onCells);
}
