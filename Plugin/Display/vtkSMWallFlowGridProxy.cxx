#include "vtkSMWallFlowGridProxy.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSMWallFlowGridProxy);
