#pragma once

#include <vector>

namespace wallflow
{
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
