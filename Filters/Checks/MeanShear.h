#pragma once

// Assumed: a mean flow along the stream shears the wall, and the data is that whole flow.

#include "Common/Core/Error.h"

#include <array>

namespace wallflow
{
constexpr const char* CausesOfNoShear =
  "If the data is a deviation from the laminar flow, set FlowSetup's BaseFlow. Convection has no "
  "wall units, but WallProfiles gives its Nusselt number.";

/// Whether a mean slope is only the rounding of local ones, whose mean magnitude is `local`.
bool IsNoShear(double mean, double local);

/// Warns if the shear's mean over the walls, in a typical snapshot, is what is left of local values
/// of both signs. Returns whether it did.
bool CheckResidualShear(double mean, double local, Messages& warnings);

/// Whether a mean velocity carries fluid along, beside the rms of the same velocity.
bool IsThroughFlow(double mean, double rms);

/// Warns if two walls are dragged the same way although no fluid passes between them.
void CheckNetFlow(const std::array<double, 2>& slopes, bool throughFlow, Messages& warnings);

/// Warns if the mean shear runs across the stream far more than along it.
void CheckShearDirection(double along, double across, int stream, int span, Messages& warnings);
}
