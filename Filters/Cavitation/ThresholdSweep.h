#pragma once

#include "Common/Core/Table.h"
#include "Filters/Cavitation/CavitationModel.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
struct SweepOptions
{
  enum Settings
  {
    Kcrit,
    WallVelocity,
    AmbientPressure,
    WaterTemperature
  };

  int Vary = Kcrit;
  std::array<double, 2> Range{}; ///< both 0 for one around the onset of cavitation
  int Count = 101;
};

/// The cavitating fraction for each value of one setting, from one pass over the tested field, and
/// the value at which cavitation begins. `statedMinimum`, of Cp, serves only to choose a range.
/// Collective.
Table SweepThreshold(const FlowGrid& grid, const Field& tested, const PressureScale& scale,
  double statedMinimum, CavitationModel model, const SweepOptions& options, Messages& warnings);
}
