/**
 * @class vtkSMWallFlowGridHelper
 * @brief Shows a new grid as a surface, coloured by its active scalars.
 *
 * ParaView starts a structured grid as an outline and drops its colours before it looks at any
 * hint. This sets the surface in time. When a stage changes the scale of the grid that it replaces
 * in a view, as WallUnits does, it also points the camera at the new one.
 */
#pragma once

#include "WallFlowDisplayModule.h"

#include <vtkSMProxyInitializationHelper.h>

class WALLFLOWDISPLAY_EXPORT vtkSMWallFlowGridHelper : public vtkSMProxyInitializationHelper
{
public:
  static vtkSMWallFlowGridHelper* New();
  vtkTypeMacro(vtkSMWallFlowGridHelper, vtkSMProxyInitializationHelper);

  void PostInitializeProxy(vtkSMProxy* proxy, vtkPVXMLElement* hint, vtkMTimeType created) override;
};
