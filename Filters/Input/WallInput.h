#pragma once

#include "Filters/Input/FlowInput.h"
#include "Filters/Walls/WallStress.h"

namespace wallflow
{
/// The pressure beside a velocity, for its force on walls; absent if there is none. With
/// `roughOnly` it is read only where bodies may lie in a periodic stream. Collective.
WallPressure ReadWallPressure(
  FlowInput& input, const Roles& roles, bool roughOnly, Request& request);
}
