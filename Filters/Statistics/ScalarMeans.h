#pragma once

#include "Filters/Grid/Bins.h"
#include "Filters/Statistics/Snapshot.h"

#include <map>
#include <memory>

namespace wallflow
{
/// The uniform gradient without which a scalar repeats along an axis; 0 for none. Collective.
double MeanGradientOf(const FlowGrid& grid, const Field& scalar, int axis);

/**
 * Frees a snapshot's scalars of what would count as fluctuation although it is none.
 *
 * A scalar that has a uniform mean gradient along a periodic axis, as the pressure that drives a
 * channel or the temperature under a uniform heat flux, is replaced by its periodic part. The
 * gradient is found from the jump across the ends of the axis, on a few lines. In a series, a
 * pressure whose level is arbitrary gets its volume mean as its Level.
 */
class ScalarMeans
{
public:
  /// The pressures' integrals over the parts of a snapshot so far. A Level is right from the last
  /// part on, or for all parts if they come again once this is Complete.
  struct Integrals
  {
    std::map<std::string, std::array<double, 2>> Of;
    bool Complete = false;
  };

  /// `bins` are those that the scalars are averaged in. Of the snapshot's Others it takes the
  /// pressures and temperatures, or with `anyScalar` all. The snapshot's fields last as long as
  /// this object. Collective.
  ScalarMeans(const FlowGrid& grid, const Bins& bins, bool anyScalar, Snapshot& snapshot,
    Integrals& integrals, Messages& summary, Messages& warnings);

private:
  /// The gradient's part is 0 in the middle of the region, so the mean over that stays as it is.
  Field LessGradient(
    const FlowGrid& grid, const Field& scalar, const Vector3& gradient, const Box& region);

  std::vector<std::unique_ptr<void, void (*)(void*)>> Copies;
};
}
