#include "vtkSunfluidhReader.h"

#include "Readers/Formats/SunfluidhSource.h"

#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkSunfluidhReader);

int vtkSunfluidhReader::CanReadFile(const char* path)
{
  return path && sunfluidh::FieldFileName::Parse(path) && IsRegularFile(path);
}

std::unique_ptr<FieldSource> vtkSunfluidhReader::Open(const std::vector<std::string>& paths)
{
  return std::make_unique<sunfluidh::Source>(paths, this->AllSubdomains);
}
