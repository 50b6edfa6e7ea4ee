#pragma once

// The numbers by which Filters/Checks judges how a velocity is stored. Each comes from a few
// thousand samples, whatever the size of the grid. All functions are collective.

#include "Filters/Checks/Components.h"
#include "Filters/Checks/Periodicity.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
LineEnds SampleLineEnds(const FlowGrid& grid, const Field& velocity, int axis);

DivergenceSums SampleDivergence(const FlowGrid& grid, const Field& stored);

/// The sum of the squares of each component.
Vector3 SampleEnergy(const FlowGrid& grid, const Field& velocity);
}
