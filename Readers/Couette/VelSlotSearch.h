#pragma once

// Which slot of a vel file holds which field. The order is documented but for one unnamed slot, so
// each place for that is tried against the equations of an incompressible flow.

#include "Readers/Couette/FluxContinuity.h"
#include "Readers/IO/FieldSource.h"

namespace wallflow
{
using AxisFaces = std::array<std::vector<double>, 3>;

/// The slots of the velocity and the fluxes. The others are in their documented order.
VelSlots PlaceVelocity(
  VelSampler& sampler, const std::optional<FluxConvention>& flux, Provenance& origins);

/// Places the pressure, which is the slot that satisfies its Poisson equation, and the temperature.
/// `pressureOverride` counts from 1; 0 is none.
void PlaceScalars(VelSampler& sampler, const AxisFaces& faces, int pressureOverride,
  VelSlots& slots, Provenance& origins);

/// The part of the pressure's Laplacian that does not follow its source on this mesh: 0 to 1, or
/// NaN without a source.
double PoissonResidual(VelSampler& sampler, const VelSlots& slots, const AxisFaces& faces);

/// The velocity of the lower (side 0) or upper wall, from the ghost plane and the first planes.
Vector3 FindWallVelocity(VelSampler& sampler, const VelSlots& slots,
  const std::vector<double>& zFaces, int side, Provenance& origins);
}
