#pragma once

#include "Filters/Grid/Ledger.h"
#include "Filters/Statistics/Moments.h"

namespace wallflow
{
/**
 * The first half of the double average: each sample's own mean in time. The covariances of those
 * means over a plane are the dispersive stresses.
 *
 * Each sample weighs as much as it does in the plane's sums, also where it was missing at times. So
 * a covariance over the plane and time, less this one, is exactly that about the samples' means.
 * With a density, the velocity's means are Favre means, and the weights are masses.
 */
class TimeMeans
{
public:
  /// The variables are those of the planes' sums, the velocity first; `density` is one of them. Of
  /// the `products`, those of two such variables will be given.
  TimeMeans(const Bins& planes, int variables, std::optional<int> density,
    const std::vector<Moments::Product>& products);

  /// `prepare` is as for Moments. Collective.
  void Add(const FlowGrid& grid, const std::vector<Field>& fields,
    const std::function<void(Accumulator&)>& prepare)
  {
    this->Samples.AddSnapshot(grid, fields, prepare);
  }
  void Keep(const Ledger& ledger) { ledger.Sum("TimeMeans", this->Samples); }
  /// `grid` is that of any snapshot.
  Moments OverPlanes(const FlowGrid& grid) const;

private:
  Bins Places;
  int Variables;
  std::optional<int> Density;
  std::vector<Moments::Product> Pairs;
  Moments Samples;
};
}
