#pragma once

#include "Filters/Cavitation/ThresholdSums.h"
#include "Filters/Input/InputCatalogue.h"

namespace wallflow
{
/// What a CavitationThreshold upstream has tested in one snapshot, so that it can be repeated.
struct CavitationTest
{
  /// Throws if there is no such filter, or if its array has been changed since.
  explicit CavitationTest(const InputCatalogue& catalogue);
  ThresholdOrigin Origin(const FlowGrid& grid, const Snapshot& snapshot) const
  {
    return { this->Model, this->Options, this->MinimumCp, snapshot.Time.has_value(),
      this->Array.Name, grid.Whole() };
  }

  CavitationModel Model;
  Results Options;
  ArrayEntry Array;
  PressureScale Scale;
  double MinimumCp;
  double Velocity; ///< U0, by which Cp is scaled, in the data's own unit; may be NaN
};
}
