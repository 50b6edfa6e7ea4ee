#pragma once

#include "WallFlowDisplayModule.h"

#include <vtkSMPVRepresentationProxy.h>

/// Adds nothing, but is missing in a client without the plugin. ParaView then refuses to show a
/// grid, where it would abort for want of the representation's class.
class WALLFLOWDISPLAY_EXPORT vtkSMWallFlowGridProxy : public vtkSMPVRepresentationProxy
{
public:
  static vtkSMWallFlowGridProxy* New();
  vtkTypeMacro(vtkSMWallFlowGridProxy, vtkSMPVRepresentationProxy);
};
