#pragma once

// The mass fluxes of a vel file lie on the cells' faces, where their divergence vanishes to
// rounding. That singles out their slots and faces, and gives the cells' aspects.

#include "Readers/Couette/CellBalance.h"

#include <optional>

namespace wallflow
{
/// Three slots whose discrete divergence vanishes, or nearly, on some mesh.
struct FluxConvention
{
  std::array<int, 3> Slots{};
  std::array<bool, 3> OnUpperFace{};
};

/// The differences of the fluxes across the sampled cells of a plane.
CellBalance FluxBalance(VelSampler& sampler, const FluxConvention& flux, Index k);

/// Tries every place of the unnamed slot and either face in each direction.
std::optional<FluxConvention> FindFluxes(VelSampler& sampler);

/// How far each velocity slot is from its flux: 0 for equal, about 1 for unrelated. With a known
/// convention, the flux is the mean of the cell's two faces, and may have any factor in a plane.
Vector3 VelocityFluxMismatch(
  VelSampler& sampler, const VelSlots& slots, const std::optional<FluxConvention>& known);
}
