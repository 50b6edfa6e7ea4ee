#pragma once

// Assumed: the wall is where, and moves as, it is said to, and has the temperature that it is said
// to have. Then the mean profile meets it.

#include "Common/Core/Error.h"
#include "Filters/Checks/WallProfile.h"

namespace wallflow
{
/**
 * Warns, with the setting that mends it, if the profile misses the wall by enough to matter, and
 * returns whether it did. A miss is believed if a sample on the wall shows it, or if polynomials of
 * different degree agree on it. Under a wall model, the profile must grow away from the wall and
 * keep below the law of the wall.
 */
bool CheckWallPlace(const WallProfile& profile, const WallFit& fit, Messages& warnings);

/// Whether the mean velocity across a wall, on the three planes next to it, shows that fluid passes
/// through it. `speed` is that along the wall on the second plane.
bool ShowsTranspiration(const std::array<double, 3>& across, double speed);
}
