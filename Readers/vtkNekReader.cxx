#include "vtkNekReader.h"

#include "Readers/Nek/NekPaths.h"
#include "Readers/Nek/NekSource.h"

#include <vtkDataObject.h>
#include <vtkInformation.h>
#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkNekReader);

void vtkNekReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Grid", this->Grid);
  PrintLine(os, indent, "Resolution", this->Resolution);
}

int vtkNekReader::CanReadFile(const char* path)
{
  const std::string name = path ? path : "";
  if (nek::IsIndex(name))
  {
    return IsRegularFile(name);
  }
  const auto start = [&]
  {
    std::string bytes(4, ' ');
    InputFile(name).Read(0, Length(bytes), bytes.data());
    return bytes;
  };
  return nek::CounterOf(name) >= 0 && IfSound(start) == "#std";
}

int vtkNekReader::FillOutputPortInformation(int, vtkInformation* information)
{
  information->Set(vtkDataObject::DATA_TYPE_NAME(), "vtkDataSet");
  return 1;
}

std::unique_ptr<FieldSource> vtkNekReader::Open(const std::vector<std::string>& paths)
{
  if (this->Grid < AUTOMATIC || this->Grid > ELEMENTS)
  {
    Fail("Grid must be Automatic, Cartesian, Polar or Elements.");
  }
  return std::make_unique<nek::Source>(paths, static_cast<nek::GridKind>(this->Grid),
    Index3{ this->Resolution[0], this->Resolution[1], this->Resolution[2] });
}
