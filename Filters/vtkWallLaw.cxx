#include "vtkWallLaw.h"

#include "Common/Request.h"

#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkWallLaw);

vtkWallLaw::vtkWallLaw()
  : vtkWallFlowAlgorithm(0, { OutputKind::Table })
{
}

void vtkWallLaw::Execute(Request& request)
{
  request.Publish(TabulateWallLaw(this->Settings, request.Warnings));
}
