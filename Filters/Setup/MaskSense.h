#pragma once

// Solvers mark either the fluid or the solids with 1. A solid is assumed to move as one, if at all.

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// Judgement: solvers fill solids with NaN, or with values of this size and more.
constexpr double SmallestFiller = 1e20;

/// Whether a mask is 1 in the fluid, judged by the side on which the velocity does not vary;
/// nothing if it varies on both. Collective.
std::optional<bool> IsOneInFluid(const FlowGrid& grid, const Field& mask, const Field& velocity);

/// Writes 1 for the samples that are fluid both in the grid and by the mask, and 0 for the others.
void ApplyMask(const FlowGrid& grid, const Field& mask, bool oneInFluid, unsigned char* fluid);
}
