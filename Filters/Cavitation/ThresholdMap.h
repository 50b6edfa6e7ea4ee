#pragma once

#include "Common/Core/Table.h"
#include "Filters/Cavitation/CavitationModel.h"
#include "Filters/Cavitation/ThresholdSums.h"

namespace wallflow
{
struct MapOptions
{
  /// A map has the square of this many points, which is finer than a screen.
  static constexpr int MostValues = 1000;

  ///@{
  /// Both 0 for one around the onset of cavitation.
  std::array<double, 2> VelocityRange{};
  std::array<double, 2> TemperatureRange{};
  ///@}
  int Count = 101;
};

/// Cavitation over the wall velocity and the water temperature. Both act through the threshold
/// alone, so the map is a sweep over the thresholds of all its points.
class ThresholdMap final : public ThresholdSums
{
public:
  ThresholdMap(const ThresholdOrigin& origin, const MapOptions& options);

  void Keep(const Ledger& ledger) override;
  const std::vector<double>& Velocities() const { return this->X; }
  const std::vector<double>& Temperatures() const { return this->Y; }
  /// A row for each point, with the velocity varying fastest. `reynolds` is that of the data, on U0
  /// and the gap; NaN if it is unknown.
  Table Finish(int snapshots, double reynolds, Messages& warnings) const;

private:
  void Plan() override;

  MapOptions Options;
  CavitationModel Model;
  std::vector<double> X;
  std::vector<double> Y;
};

/// The Reynolds number on a velocity in the data's own unit and the whole gap. NaN, with the reason
/// in the summary, without a viscosity or two walls, and with a warning if the velocity is NaN.
double GapReynoldsNumber(
  const FlowGrid& grid, double velocity, Messages& summary, Messages& warnings);
}
