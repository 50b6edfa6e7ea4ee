#pragma once

#include "Plugin/Display/Quantities.h"

#include <array>
#include <vector>

namespace wallflow
{
/// The colours of an amount of cavitation, at even steps from none to the most. Chosen by eye.
constexpr std::array<std::array<double, 3>, 3> CavitationColors{ { { 0.97, 0.95, 0.93 },
  { 0.97, 0.5, 0.33 }, { 0.7, 0.02, 0.1 } } };

/// The values at the ends of a colour map.
struct ColorRange
{
  double Low = 0;
  double High = 1;
  bool Centered = false; ///< on 0, for a diverging colour map
};

/// The range of some finite values, without the share `outliers` at each end. It is centred on 0
/// if the quantity is signed, or if the values lie well to both sides.
ColorRange RangeOf(std::vector<double> values, double outliers, bool isSigned);
}
