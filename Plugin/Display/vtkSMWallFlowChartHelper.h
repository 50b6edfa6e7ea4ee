/**
 * @class vtkSMWallFlowChartHelper
 * @brief Gives a new chart its x column, its visible series and its logarithmic axis.
 *
 * ParaView's hints can name a view and a representation, but cannot set their properties. For a
 * representation, this reads the hint <Chart x="A B" series="C D"/> of the stage that it shows, and
 * uses those of the names that the table has. It chooses again if the x column disappears.
 */
#pragma once

#include "WallFlowDisplayModule.h"

#include <vtkSMProxyInitializationHelper.h>

class WALLFLOWDISPLAY_EXPORT vtkSMWallFlowChartHelper : public vtkSMProxyInitializationHelper
{
public:
  static vtkSMWallFlowChartHelper* New();
  vtkTypeMacro(vtkSMWallFlowChartHelper, vtkSMProxyInitializationHelper);

  void PostInitializeProxy(vtkSMProxy* proxy, vtkPVXMLElement* hint, vtkMTimeType created) override;
};
