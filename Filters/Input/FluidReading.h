#pragma once

// The arrays of the fluid and of a turbulence model, for the stages that use them. A few thousand
// samples of each show whether it varies, so an input without any costs nothing. All functions are
// collective.

#include "Common/Core/Provenance.h"
#include "Filters/Checks/WholeFlow.h"
#include "Filters/Input/FlowInput.h"

namespace wallflow
{
/// What some samples of a scalar hold.
SampledArray SampleFluidArray(FlowInput& input, const ArrayEntry& entry, FluidArray what);

/// Gives the input's grid its Material, which CheckUnusedArrays then passes over. `roles` must be
/// those beside a velocity.
void ReadFluid(FlowInput& input, const Roles& roles, Request& request);

/// For FlowSetup: fills in the constants that a description lacks. Uniform arrays give the density
/// and the viscosity. Of a viscosity that varies, the value next to the walls stands in for the
/// stages that take one number; `typical` keeps it for a series.
void DescribeFluid(FlowInput& input, const Roles& roles, std::optional<double>& typical,
  FluidProperties& fluid, Provenance& origins);
}
