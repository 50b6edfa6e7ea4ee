#pragma once

// Samples of the fluid that hold no measurement: those with a fill value, and vectors that a flag
// rejects. They become NaN, which every stage leaves out. Unlike solids, they have no walls.

#include "Common/Core/ArrayNames.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// The fill value that some rows of a field show, if any. Collective.
std::optional<double> SampleFillValue(const FlowGrid& grid, const Field& field);
/// The number of fluid samples that hold it. Collective.
Index CountFilled(const FlowGrid& grid, const Field& field, double filler);
void BlankFilled(const FlowGrid& grid, const Field& field, double filler);

/// Whether a flag is positive on the vectors that it rejects; nothing if it rejects none. If its
/// name does not tell, it rejects the side on which all vectors are 0. Collective.
std::optional<bool> IsPositiveOnRejected(
  const FlowGrid& grid, const Field& flag, FlagName name, const Field& velocity);
void BlankRejected(const FlowGrid& grid, const Field& flag, bool positive, const Field& field);

/// Whether some rows show vectors of exactly 0, alone or in patches, amid a stream. Collective.
bool HasStrayZeros(const FlowGrid& grid, const Field& velocity);
/// Whether some rows show a block of such vectors that is no whole layer. Collective.
bool HasBodyOfZeros(const FlowGrid& grid, const Field& velocity);
/// The ends of a flat grid, as 2 axis + side, that hold only such vectors, although the flow does
/// not slow down towards them. Collective.
std::vector<int> FindEdgesOfZeros(const FlowGrid& grid, const Field& velocity);
}
