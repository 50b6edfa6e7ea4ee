#include "vtkReferenceProfileReader.h"

#include "Common/Arrays.h"
#include "Common/Request.h"
#include "Readers/ReferenceProfile/OwnTable.h"
#include "Readers/ReferenceProfile/ReferenceProfile.h"

#include <vtkFieldData.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkStringArray.h>
#include <vtkTable.h>

#include <limits>

using namespace wallflow;

vtkStandardNewMacro(vtkReferenceProfileReader);

namespace
{
/// Fact: the first line of a table of our own is shorter.
constexpr Index FirstLineBytes = 256;

/// A table of our own needs no mapping, so it comes back as it was written.
void PublishOwn(const OwnTable& own, Request& request)
{
  Table table{ own.Columns, {} };
  Metadata others;
  for (const Column& value : own.Values)
  {
    if (value.Values.size() == 1)
    {
      table.Values.emplace_back(value.Name, value.Values[0]);
    }
    others.Numbers[value.Name] = value.Values;
  }
  for (const auto& [name, lines] : own.Notes)
  {
    others.Texts[name] = Join(lines, "\n");
  }
  request.Summary.Add(others.Texts["Mapping"] = "As written by WallFlow " + own.Version);
  request.Publish(table);
  WriteMetadata(others, request.Output()->GetFieldData());
  for (const auto& [name, words] : own.Words)
  {
    vtkNew<vtkStringArray> column;
    column->SetName(name.c_str());
    for (const std::string& word : words)
    {
      column->InsertNextValue(word);
    }
    request.Output<vtkTable>()->AddColumn(column);
  }
}
}

vtkReferenceProfileReader::vtkReferenceProfileReader()
  : vtkWallFlowAlgorithm(0, { OutputKind::Table })
{
}

void vtkReferenceProfileReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
  os << indent << "ColumnMapping: " << this->ColumnMapping << "\n";
  os << indent << "ReTau: " << this->ReTau << "\n";
  os << indent << "TableNumber: " << this->TableNumber << "\n";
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
  if (this->ColumnMapping.empty() && this->ReTau == 0 && this->TableNumber == 0 &&
    OwnTable::Claims(TextFile::ReadStart(this->FileName, FirstLineBytes)))
  {
    const TextFile file = TextFile::Read(this->FileName, std::numeric_limits<Index>::max());
    return PublishOwn(OwnTable::Parse(file, request.Warnings), request);
  }
  const ReferenceProfile profile = ReferenceProfile::Parse(
    TextFile::Read(this->FileName), { this->ColumnMapping, this->ReTau, this->TableNumber });
  request.Publish(profile.Contents);
  request.Summary.Append(profile.Mapping);
  request.Warnings.Append(profile.Warnings);

  vtkNew<vtkStringArray> mapping;
  mapping->SetName("Mapping");
  mapping->InsertNextValue(Join(profile.Mapping.Lines(), "\n"));
  request.Output()->GetFieldData()->AddArray(mapping);
}
