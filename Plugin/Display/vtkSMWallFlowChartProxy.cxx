#include "vtkSMWallFlowChartProxy.h"

#include <vtkObjectFactory.h>

vtkStandardNewMacro(vtkSMWallFlowChartProxy);
