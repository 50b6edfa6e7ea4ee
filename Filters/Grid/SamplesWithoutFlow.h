#pragma once

// What kernels do about the samples of a row that carry no flow: solids, NaN and infinity.

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// Whether `count` samples of a field are finite in all components.
bool AllFinite(const Field& field, Index first, Index count);

/// The number of owned fluid samples in part of a row where a field is not finite.
Index CountNonFinite(const FlowGrid& grid, const Field& field, const Index3& start, Index count);

/// Sets a field to 0 in the solids among `count` samples, since Contour does not skip hidden ones.
void ZeroSolids(const FlowGrid& grid, const Field& field, Index first, Index count);
}
