/**
 * @class vtkSMWallFlowFieldDataDomain
 * @brief Accepts an input whose field data has an array of the domain's name.
 *
 * The Filters menu greys out a filter whose input is not accepted. ParaView's own domains cannot
 * ask for an array by name. This one looks in the input's data information, as of its last update.
 */
#pragma once

#include "WallFlowDisplayModule.h"

#include <vtkSMDomain.h>

class WALLFLOWDISPLAY_EXPORT vtkSMWallFlowFieldDataDomain : public vtkSMDomain
{
public:
  static vtkSMWallFlowFieldDataDomain* New();
  vtkTypeMacro(vtkSMWallFlowFieldDataDomain, vtkSMDomain);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  int IsInDomain(vtkSMProperty* property) override;

protected:
  vtkSMWallFlowFieldDataDomain() = default;
  ~vtkSMWallFlowFieldDataDomain() override = default;
};
