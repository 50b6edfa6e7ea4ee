#pragma once

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/**
 * Writes each held sample's distance to the nearest wall that it may not meet along the wall-normal
 * axis: a side wall or an end wall, and with `solids` the staircase of any body. It is infinite if
 * there is none. Returns false, and writes nothing, if all walls are planes normal to that axis.
 *
 * The distance to solids is exact, and wraps around periodic ends. It is found one axis after
 * another, as the lower envelope of parabolas, at a cost that is linear in the samples. Collective.
 */
bool WriteDistanceAcross(const FlowGrid& grid, int normal, bool solids, const Field& distances);
}
