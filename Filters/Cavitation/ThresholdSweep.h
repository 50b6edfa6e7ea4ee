#pragma once

#include "Common/Core/Table.h"
#include "Filters/Cavitation/CavitationModel.h"
#include "Filters/Cavitation/ThresholdSums.h"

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

/// The cavitating fraction and the number of sites for each value of one setting, and the value at
/// which cavitation begins.
class ThresholdSweep final : public ThresholdSums
{
public:
  ThresholdSweep(const ThresholdOrigin& origin, const SweepOptions& options, Messages& warnings);

  void Keep(const Ledger& ledger) override;
  Table Finish(int snapshots, Messages& warnings) const;

private:
  void Plan() override;

  SweepOptions Options;
  CavitationSetting Setting;
  CavitationModel Model;
  std::vector<double> Values;
};
}
