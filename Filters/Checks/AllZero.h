#pragma once

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// Whether a field is 0 throughout the fluid, as a crash leaves it. It stops at the first other
/// value. Collective.
inline bool IsAllZero(const FlowGrid& grid, const Field& field)
{
  bool found = false;
  for (Index sample = 0, count = grid.Held().Count(); sample < count && !found; ++sample)
  {
    for (int c = 0; c < field.Components && grid.IsFluid(sample); ++c)
    {
      found = found || field.Get(sample, c) != 0;
    }
  }
  return !grid.Ranks->Any(found);
}
}
