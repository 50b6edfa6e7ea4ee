#pragma once

// Arrays whose names say that the velocity and one viscosity are not the whole flow. A few thousand
// samples of each show whether it varies, so an input without any costs nothing.

#include "Filters/Checks/WholeFlow.h"
#include "Filters/Input/FlowInput.h"

namespace wallflow
{
/// Warns of those that would change the results of a stage. Collective.
void CheckUnusedArrays(FlowInput& input, Reliance reliance, Messages& warnings);

/// Collective.
bool HasVaryingDensity(FlowInput& input);
}
