#pragma once

#include "Filters/Grid/FlowGrid.h"
#include "Filters/Grid/Profile.h"

namespace wallflow
{
/// One component of a field on at most `most` whole lines along an axis, spread evenly over the
/// grid. Solids, and values that are not finite, are NaN. Every rank gets the same. Collective.
std::vector<Profile> SampleLines(
  const FlowGrid& grid, const Field& field, int component, int axis, Index most);
}
