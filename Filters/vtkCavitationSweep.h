/**
 * @class vtkCavitationSweep
 * @brief The cavitating fraction and the sites against one setting of the threshold upstream.
 *
 * Each row is what that filter would give with the row's value, but the whole sweep takes one pass
 * over each snapshot. `Inception` is the value at which the first of them cavitates. It takes the
 * reference pressure from that filter, also if it is a snapshot's volume mean, and shares its
 * assumptions.
 */
#pragma once

#include "vtkTimeAveragingFilter.h"

#include "Filters/Cavitation/ThresholdSweep.h"

class WALLFLOWFILTERS_EXPORT vtkCavitationSweep : public vtkTimeAveragingFilter
{
public:
  static vtkCavitationSweep* New();
  vtkTypeMacro(vtkCavitationSweep, vtkTimeAveragingFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// 0 (the default) for Kcrit, 1 the wall velocity, 2 the ambient pressure, 3 the water
  /// temperature.
  wallflowProperty(Vary, int, Options.Vary);
  /// The first and last value. Both 0 (the default) chooses a range around the onset.
  wallflowPair(Range, Options.Range);
  /// 101 by default.
  wallflowProperty(NumberOfValues, int, Options.Count);

protected:
  vtkCavitationSweep();
  ~vtkCavitationSweep() override = default;

#ifndef __VTK_WRAP__
  wallflow::SnapshotNeeds Needs() const override;
  wallflow::RunningStatistics& Start(wallflow::Request& request, wallflow::FlowInput& input,
    const wallflow::Snapshot& snapshot) override;
  void Finish(wallflow::Request& request, const wallflow::FlowGrid& grid, int snapshots) override;
#endif

private:
  wallflow::SweepOptions Options;
  std::unique_ptr<wallflow::ThresholdSweep> Sweep;
};
