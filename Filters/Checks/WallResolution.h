#pragma once

// Assumed: the wall's slope is resolved. Then polynomials of different degree agree on it, and
// rounding is small beside the differences that it is made of.

#include "Common/Core/Error.h"
#include "Filters/Checks/WallProfile.h"

namespace wallflow
{
/// Warns, with the uncertainty, if the stored digits do not give the slope. Returns whether it did.
bool CheckWallRounding(const WallProfile& profile, const WallFit& fit, Messages& warnings);

/// Warns, with the uncertainty, if the mesh does not give the slope. A profile that follows the law
/// of the wall is judged by its y+, and any other by the polynomials alone.
void CheckWallResolution(const WallProfile& profile, const WallFit& fit, Messages& warnings);
}
