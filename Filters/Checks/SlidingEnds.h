#pragma once

// Laminar or averaged Couette flow cannot be told from a window on a shear flow, so its walls must
// be stated. Stated without their velocities, they would be at rest.

#include "Filters/Grid/FlowGrid.h"

#include <string>

namespace wallflow
{
/// If the two ends of an axis slide past each other and shear the flow, sentences to append to a
/// message, with the settings that make them walls. Else empty. Collective.
std::string HowToAddSlidingWalls(const FlowGrid& grid, const Field& velocity);
}
