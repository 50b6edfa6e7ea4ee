#pragma once

#include "WallFlowDisplayModule.h"

#include <vtkSMChartRepresentationProxy.h>

/// Does for charts and maps what vtkSMWallFlowGridProxy does for grids.
class WALLFLOWDISPLAY_EXPORT vtkSMWallFlowChartProxy : public vtkSMChartRepresentationProxy
{
public:
  static vtkSMWallFlowChartProxy* New();
  vtkTypeMacro(vtkSMWallFlowChartProxy, vtkSMChartRepresentationProxy);
};
