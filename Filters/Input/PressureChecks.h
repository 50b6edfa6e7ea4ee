#pragma once

// A pressure's array does not say whether it is in pascals. Its size beside the velocity's may.
// The checks look at a few thousand samples of the fluid, and assume that the flow is
// incompressible.

#include "Filters/Input/FlowInput.h"

namespace wallflow
{
/// rho U0^2 / 2 where both are 1, which is the default of CavitationThreshold's DynamicPressure.
constexpr double UnitDynamicPressure = 0.5;

/// Warns if a pressure seems to need a density, or a coefficient a reference velocity, that nobody
/// has given. Collective.
void CheckPressureUnit(
  FlowInput& input, const ArrayEntry& pressure, const ArrayEntry& velocity, Messages& warnings);

/// Warns if the flow does not seem to be one whose density and speed are 1, which alone suits the
/// default of DynamicPressure. Collective.
void CheckDynamicPressure(FlowInput& input, const ArrayEntry& pressure,
  const std::optional<ArrayEntry>& velocity, Messages& warnings);

/// U0 in the data's own unit, where `dynamic` is rho U0^2 / 2 in the array's. Without a density
/// that is the ReferenceVelocity, and without that NaN if the pressure seems to include one.
/// Collective.
double SpeedOfScale(FlowInput& input, const ArrayEntry& pressure,
  const std::optional<ArrayEntry>& velocity, double dynamic);

/// Warns if a pressure is nowhere near a ReferencePressure of 0. `dynamic` is in the data's own
/// unit. Collective.
void CheckZeroReference(
  FlowInput& input, const ArrayEntry& pressure, double dynamic, Messages& warnings);
}
