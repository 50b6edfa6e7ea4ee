#pragma once

#include "Filters/Derivatives/DerivativeMethod.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/**
 * The slope d/dn of the Chebyshev series along an axis, on its lower and its upper wall, over the
 * end planes that this rank holds. It is not finite for a line that meets a solid or a value that
 * is not.
 *
 * A side is empty unless the method takes that series and the points end at a wall. Collective.
 */
std::array<std::vector<Vector3>, 2> SeriesSlopes(
  const FlowGrid& grid, const Field& field, int axis, const DerivativeMethod& method);
}
