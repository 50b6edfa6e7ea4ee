#pragma once

#include "Filters/Statistics/Histogram.h"
#include "Filters/Statistics/History.h"
#include "Filters/Statistics/Moments.h"
#include "Filters/Statistics/Snapshot.h"
#include "Filters/Walls/WallReference.h"

namespace wallflow
{
/// Splits the shear stress on each plane parallel to the wall by the signs of u' and v'. A first
/// pass over the snapshots takes the means and variances, and a second sorts the events. It assumes
/// what Profiles does. An event needs u and v at one place, so a staggered velocity counts by the
/// mean of each cell's faces.
class Quadrants : public RunningStatistics
{
public:
  /// Collective.
  Quadrants(const FlowGrid& grid, const Snapshot& snapshot, double hole,
    const WallSelection& selection, Messages& warnings);

  int Passes() const override { return 2; }
  void StartNextPass(const FlowGrid& grid, Messages& warnings) override;
  void Add(const FlowGrid& grid, const Snapshot& snapshot) override;
  void Keep(const Ledger& ledger) override;
  void KeepSecondPass(const Ledger& ledger) override { ledger.Sum("Events", this->Events); }

  Index NonFinite() const { return this->Sums.NonFinite(); }
  Table Finish(const FlowGrid& grid, Messages& warnings) const;

private:
  /// What the samples of one bin of the moments are measured against.
  struct Reference
  {
    double U;
    double V;
    double Hole;
  };

  double Hole;
  WallReference Walls;
  FlowFrame Frame;
  Moments Sums;
  Index Snapshots = 0;
  History Past;
  std::vector<Reference> References;
  std::optional<Histogram> Events; ///< 4 bins for each of the moments, by the signs along the axes
};
}
