#include "Plugin/PythonModule.h"

#include "WallFlowPythonSource.h"

#include <vtkNew.h>
#include <vtkPVPythonModule.h>

void WallFlowRegisterPythonModule()
{
  vtkNew<vtkPVPythonModule> wallflow;
  wallflow->SetFullName("wallflow");
  wallflow->SetSource(reinterpret_cast<const char*>(WallFlowPythonSource));
  vtkPVPythonModule::RegisterModule(wallflow);
}
