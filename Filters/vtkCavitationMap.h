/**
 * @class vtkCavitationMap
 * @brief Cavitation over the wall velocity and the water temperature of an experiment.
 *
 * Each point has the cavitating fraction and the number of sites that the CavitationThreshold
 * upstream would give with that speed and that water, from one pass over each snapshot. Gap is the
 * distance between the walls, in metres, at which they have the data's Reynolds number.
 * InceptionMargin is 0 on the line of inception, and Subcooling is negative where the water boils.
 *
 * It assumes that every point has the same flow, which holds at that gap, and that cavities do not
 * act on the flow. It shares the threshold's assumptions, and its Density.
 */
#pragma once

#include "vtkTimeAveragingFilter.h"

#include "Filters/Cavitation/ThresholdMap.h"

class WALLFLOWFILTERS_EXPORT vtkCavitationMap : public vtkTimeAveragingFilter
{
public:
  static vtkCavitationMap* New();
  vtkTypeMacro(vtkCavitationMap, vtkTimeAveragingFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// In m/s. Both 0 (the default) runs from half to twice the threshold's WallVelocity.
  wallflowPair(VelocityRange, Options.VelocityRange);
  /// In degrees Celsius. Both 0 (the default) runs from before the onset to just past boiling.
  wallflowPair(TemperatureRange, Options.TemperatureRange);
  /// Along each axis. 101 by default.
  wallflowProperty(NumberOfValues, int, Options.Count);

protected:
  vtkCavitationMap();
  ~vtkCavitationMap() override = default;

  void Describe(wallflow::Request& request) override;
#ifndef __VTK_WRAP__
  wallflow::SnapshotNeeds Needs() const override;
  wallflow::RunningStatistics& Start(wallflow::Request& request, wallflow::FlowInput& input,
    const wallflow::Snapshot& snapshot) override;
  void Finish(wallflow::Request& request, const wallflow::FlowGrid& grid, int snapshots) override;
#endif

private:
  wallflow::MapOptions Options;
  std::unique_ptr<wallflow::ThresholdMap> Map;
  double Reynolds = 0;
};
