#pragma once

// Assumed: opposite a single wall the domain is open. Then the mean flow has next to no shear
// there, and ReTau is based on the whole height.

#include "Common/Core/Error.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// Warns if the mean flow on a few lines is sheared at the open end as it is at the wall, and
/// either falls towards that end, as in a channel, or steepens towards it, as in Couette flow.
/// Collective.
void CheckOpenEnd(const FlowGrid& grid, const Field& velocity, int normal, Messages& warnings);
}
