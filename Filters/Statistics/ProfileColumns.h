#pragma once

#include "Filters/Statistics/Planes.h"

namespace wallflow
{
/// One statistic of WallProfiles. Its formula says which products it needs, and how it is folded.
struct ProfileColumn
{
  std::string Name;
  std::function<Profile(const Planes&)> Formula;
  /// Of the velocity and the length in its unit, if it has a form in outer units.
  std::optional<std::array<int, 2>> Powers{};
  bool HasError = true; ///< in an average over time; ratios and higher moments converge too slowly
};

/// All that there are, in the order of the table.
std::vector<ProfileColumn> ProfileColumns(bool stressBudgets, bool rotating, bool cylindrical);
}
