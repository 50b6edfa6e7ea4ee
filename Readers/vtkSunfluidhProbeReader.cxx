#include "vtkSunfluidhProbeReader.h"

#include "Common/Request.h"
#include "Readers/IO/InputFile.h"
#include "Readers/Sunfluidh/SunfluidhNames.h"
#include "Readers/Sunfluidh/SunfluidhProbes.h"

#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkSunfluidhProbeReader);

vtkSunfluidhProbeReader::vtkSunfluidhProbeReader()
  : vtkWallFlowAlgorithm(0, { OutputKind::Table })
{
}

void vtkSunfluidhProbeReader::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "FileName: " << this->FileName << "\n";
}

int vtkSunfluidhProbeReader::CanReadFile(const char* path)
{
  return path && !sunfluidh::ProbeQuantity(path).empty() && IsRegularFile(path);
}

void vtkSunfluidhProbeReader::Execute(Request& request)
{
  if (this->FileName.empty())
  {
    Fail("FileName is not set.");
  }
  auto probes = sunfluidh::Probes::Parse(TextFile::Read(this->FileName, sunfluidh::ProbeFileLimit));
  probes.Series.Values = { { "SupersededRows", static_cast<double>(probes.Superseded) } };
  request.Warnings.Append(probes.Warnings);
  request.Publish(probes.Series);
}
