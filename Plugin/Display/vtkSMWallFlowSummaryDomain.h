/**
 * @class vtkSMWallFlowSummaryDomain
 * @brief Fetches its information property anew each time that the stage has run.
 *
 * The Properties panel fetches before it applies, so it would show the numbers of the run before.
 * This is a domain because those are also made when a state is loaded, which helpers are not.
 */
#pragma once

#include "WallFlowDisplayModule.h"

#include <vtkSMDomain.h>

class WALLFLOWDISPLAY_EXPORT vtkSMWallFlowSummaryDomain : public vtkSMDomain
{
public:
  static vtkSMWallFlowSummaryDomain* New();
  vtkTypeMacro(vtkSMWallFlowSummaryDomain, vtkSMDomain);

protected:
  int ReadXMLAttributes(vtkSMProperty* property, vtkPVXMLElement* element) override;

private:
  void Fetch();
};
