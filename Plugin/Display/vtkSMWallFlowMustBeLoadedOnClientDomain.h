#pragma once

#include "WallFlowDisplayModule.h"

#include <vtkSMDomain.h>

/// Adds nothing, but is missing in a client without the plugin. ParaView then prints its name,
/// which is the one way for a server's plugin to tell such a client what is wrong.
class WALLFLOWDISPLAY_EXPORT vtkSMWallFlowMustBeLoadedOnClientDomain : public vtkSMDomain
{
public:
  static vtkSMWallFlowMustBeLoadedOnClientDomain* New();
  vtkTypeMacro(vtkSMWallFlowMustBeLoadedOnClientDomain, vtkSMDomain);
};
