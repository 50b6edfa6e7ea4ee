#include "Common/RecordStorage.h"

#include "Common/Arrays.h"
#include "Common/Core/Error.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkInformation.h>
#include <vtkInformationStringKey.h>
#include <vtkInformationVariantKey.h>

namespace wallflow
{
namespace
{
constexpr const char* ListName = "ArrayRecords";

/// Writers pass over a key of this type. Of any other key of our own, a ParaView without the plugin
/// would warn for every array in a saved file.
vtkInformationVariantKey* UnsavedKey()
{
  static auto* key = vtkInformationVariantKey::MakeKey("RECORD", "WallFlow");
  return key;
}

std::string LabelOrRecord(vtkDataArray* array)
{
  const char* text =
    array->HasInformation() ? array->GetInformation()->Get(vtkDataArray::UNITS_LABEL()) : nullptr;
  return text ? text : "";
}

std::string LineStart(const std::string& name, bool onCells)
{
  return Concat(onCells ? "cells " : "points ", name, "\t");
}
}

std::string UnitsLabelOf(vtkDataArray* array)
{
  return ArrayRecord::FromText(LabelOrRecord(array), false) ? "" : LabelOrRecord(array);
}

std::string RecordTextOn(vtkDataArray* array)
{
  return UnitsLabelOf(array).empty() ? LabelOrRecord(array)
                                     : array->GetInformation()->Get(UnsavedKey()).ToString();
}

void PutRecord(
  vtkDataArray* array, const ArrayRecord& record, bool onCells, const std::string& label)
{
  const std::string text =
    record.WithOrigin(record.Origin.empty() ? array->GetName() : record.Origin).ToText(onCells);
  array->GetInformation()->Set(vtkDataArray::UNITS_LABEL(), (label.empty() ? text : label).c_str());
  array->GetInformation()->Set(UnsavedKey(), vtkVariant(text));
}

vtkSmartPointer<vtkDataArray> Alias(vtkDataArray* array)
{
  auto alias = vtk::TakeSmartPointer(vtkDataArray::CreateDataArray(array->GetDataType()));
  alias->ShallowCopy(array);
  alias->SetName(array->GetName());
  if (array->HasInformation())
  {
    alias->CopyInformation(array->GetInformation());
  }
  return alias;
}

void ListRecords(vtkDataSet* data)
{
  Metadata list;
  std::string& text = list.Texts[ListName] = "Records of WallFlow's arrays";
  for (const bool onCells : { false, true })
  {
    vtkDataSetAttributes* attributes = AttributesOf(data, onCells);
    for (int index = 0; index < attributes->GetNumberOfArrays(); ++index)
    {
      vtkDataArray* array = attributes->GetArray(index);
      if (array && array->GetName() && !RecordTextOn(array).empty())
      {
        text += "\n" + LineStart(array->GetName(), onCells) + RecordTextOn(array);
      }
    }
  }
  WriteMetadata(list, data->GetFieldData());
}

bool HasRecordList(const Metadata& fieldData)
{
  return !fieldData.Text(ListName).empty();
}

std::optional<ArrayRecord> ListedRecord(
  const Metadata& fieldData, const std::string& name, bool onCells)
{
  const std::string text = fieldData.Text(ListName);
  const std::string start = "\n" + LineStart(name, onCells);
  const std::size_t at = text.find(start);
  return at == std::string::npos ? std::nullopt
                                 : ArrayRecord::FromText(text.substr(at + start.size()), onCells);
}
}
