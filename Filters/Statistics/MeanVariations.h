#pragma once

#include "Filters/Statistics/Moments.h"

namespace wallflow
{
/// Follows the mean of a field along each axis that it is averaged over, on a few lines, to tell
/// whether that mean varies. A periodic axis is followed only in a mean over the whole grid, as of
/// a jet in a periodic box.
class MeanVariations
{
public:
  MeanVariations(const FlowGrid& grid, const Bins& bins, int components);

  /// Collective.
  void Add(const FlowGrid& grid, const Field& field);
  void Keep(const Ledger& ledger);
  /// `sums` have the field's components first, and those of a vector its gradient. `stored` is the
  /// variance that came with a mean, and `what` names the field.
  void Check(const FlowGrid& grid, const Moments& sums, double stored, const std::string& what,
    Messages& warnings) const;

private:
  double VarianceAlong(const Axis& along, int axis) const;

  int Components;
  double Snapshots = 0;
  std::array<std::vector<Accumulator>, 3> Lines; ///< by axis and component; a bin a sample
};
}
