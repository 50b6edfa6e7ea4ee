/**
 * @class vtkCavitationSweep
 * @brief The cavitating fraction against one setting of the CavitationThreshold upstream.
 *
 * Each row is what that filter would give with the row's value, but the whole sweep takes one pass
 * over the data. `Inception` is the value at which cavitation begins. It takes the reference
 * pressure from that filter, also if it is a snapshot's volume mean, and shares its assumptions.
 */
#pragma once

#include "vtkWallFlowFilter.h"

#include "Filters/Cavitation/ThresholdSweep.h"

class WALLFLOWFILTERS_EXPORT vtkCavitationSweep : public vtkWallFlowFilter
{
public:
  static vtkCavitationSweep* New();
  vtkTypeMacro(vtkCavitationSweep, vtkWallFlowFilter);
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

  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;

private:
  wallflow::SweepOptions Options;
};
