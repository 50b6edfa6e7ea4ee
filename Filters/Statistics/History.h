#pragma once

#include "Filters/Checks/Steadiness.h"
#include "Filters/Grid/Accumulator.h"
#include "Filters/Grid/Bins.h"

#include <optional>

namespace wallflow
{
/// The mean of values by bin, weighted as the sums are; NaN without any samples.
double MeanOverBins(const Accumulator& sums, const Profile& values);
/// That of the variances of some variables, added up.
double VarianceOverBins(const Accumulator& sums, const std::vector<int>& variables);

/// Follows one field through a series, by a few numbers from the sums that a stage takes of each
/// snapshot anyway, to tell whether the series is steady.
class History
{
public:
  History() = default;
  /// The field is one variable of the sums, or for a vector several, whose squares are summed too.
  /// A field that is a mean, and whose stored variance does not come as `within`, `lacksEnergy`.
  History(std::string name, std::vector<int> variables, Variability variability,
    bool lacksEnergy = false);

  /// `sums` are those of one snapshot, in `bins`. `within` is any variance that they do not show.
  /// Along the `pooled` axes the bins differ only by their eddies, and share a zone.
  /// A snapshot without a time is no part of a series, and is passed over.
  void Add(const std::optional<double>& time, const Accumulator& sums, const Bins& bins,
    double within = 0, const std::array<bool, 3>& pooled = {});
  void Keep(const Ledger& ledger);
  /// The same arguments for the whole series. Returns whether it has warned.
  bool Check(const Accumulator& sums, Messages& warnings, double within = 0) const;

private:
  std::string Name;
  std::vector<int> Variables;
  Variability Varies = Variability::Slight;
  bool LacksEnergy = false;
  Profile ZoneShares; ///< of the first snapshot's volume
  std::vector<SnapshotMeasures> Series;
};
}
