#pragma once

#include "Filters/Walls/WallReference.h"

namespace wallflow
{
/**
 * The Nusselt number on the gap between two walls, which needs no friction velocity; none without
 * two walls or without heat. The profiles are on the rows of the gap, and `speeds` are relative to
 * the lower wall.
 *
 * It is the walls' mean flux over the larger of two differences: that between the walls, and that
 * between their mean and the fluid. Beside an adiabatic wall, it is the other wall's flux over its
 * own difference from the fluid. The fluid has the bulk temperature where there is a through-flow,
 * and else the mean over its volume.
 *
 * Between cylinders, where the gap `isRadial`, the walls count by their areas, and heat that goes
 * from one to the other is measured by what conduction would carry.
 */
std::optional<double> NusseltNumber(const WallRows& rows, const Profile& speeds,
  const Profile& temperatures, const Profile& volumes, double diffusivity, bool isPipe,
  bool isRadial, Messages& warnings);
}
