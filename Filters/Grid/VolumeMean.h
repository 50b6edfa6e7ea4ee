#pragma once

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// The volume of the fluid in which a scalar is finite, and its integral over that. Collective.
std::array<double, 2> VolumeIntegral(const FlowGrid& grid, const Field& scalar);
/// Its mean there; NaN if there is none. Collective.
double VolumeMean(const FlowGrid& grid, const Field& scalar);
}
