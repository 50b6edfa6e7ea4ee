#include "vtkSMWallFlowMustBeLoadedOnClientDomain.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSMWallFlowMustBeLoadedOnClientDomain);
