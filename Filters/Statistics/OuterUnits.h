#pragma once

#include "Common/Core/Table.h"
#include "Filters/Walls/WallReference.h"

namespace wallflow
{
/// As the user gives them, in the units of the grid; 0 for automatic.
struct OuterScales
{
  double Length = 0;
  double Velocity = 0;
};

/**
 * The columns of a profile over an outer length and velocity, which hold where the wall's shear
 * vanishes or turns, as in a separated flow.
 *
 * The length is the gap's outer length. The velocity is the bulk velocity between two walls, and
 * else the profile's greatest, as it is if next to nothing flows through the gap.
 */
class OuterUnits
{
public:
  /// y = 0 lies `origin` above the wall. `bulk` may be NaN, and `speeds` are in wall units.
  OuterUnits(const OuterScales& given, const WallRows& rows, double origin, double bulk,
    const Profile& speeds, Messages& summary);

  /// uuOuter for uuPlus.
  static std::string NameOf(const std::string& inWallUnits);
  /// Adds the scales, and YOuter to a table that has a Distance.
  void Describe(Table& table) const;
  /// `powers` are those of the velocity and the length in the column's unit.
  Column Convert(const Column& inWallUnits, const std::array<int, 2>& powers) const;

private:
  OuterScales Scales;
  OuterScales WallUnit;
};
}
