#pragma once

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// The mean of a scalar over the fluid in which it is finite; NaN if there is none. Collective.
double VolumeMean(const FlowGrid& grid, const Field& scalar);
}
