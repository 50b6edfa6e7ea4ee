#pragma once

#include "Filters/Checks/WholeFlow.h"
#include "Filters/Input/FlowInput.h"

namespace wallflow
{
/// Warns of the arrays of the fluid and of a turbulence model that would change a stage's results,
/// and that it has not read with ReadFluid. Collective.
void CheckUnusedArrays(FlowInput& input, Reliance reliance, Messages& warnings);
}
