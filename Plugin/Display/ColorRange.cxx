#include "Plugin/Display/ColorRange.h"

#include <algorithm>
#include <cmath>

namespace wallflow
{
namespace
{
/// Values lie to both sides of 0 if the lesser side reaches this share of the greater. Chosen by
/// eye: below it, half of a diverging map would go nearly unused.
constexpr double BothSides = 0.1;
/// Values that differ by less than this share are one value: far above a double's rounding.
constexpr double Uniform = 1e-9;
/// The width that a uniform field's range is given, so that the bar's labels differ in 4 digits.
constexpr double LeastWidth = 1e-3;
}

ColorRange RangeOf(std::vector<double> values, double outliers, bool isSigned)
{
  values.resize(std::max<std::size_t>(values.size(), 1), 0.0);
  std::sort(values.begin(), values.end());
  auto skipped = static_cast<std::size_t>(outliers * static_cast<double>(values.size()));
  // In an otherwise uniform field, the outliers are all that there is to see.
  skipped = values[skipped] < values[values.size() - 1 - skipped] ? skipped : 0;
  const double low = values[skipped];
  const double high = values[values.size() - 1 - skipped];
  const double reach = std::max(std::abs(low), std::abs(high));
  const double size = reach > 0 ? reach : 1;
  if (isSigned || std::min(-low, high) > BothSides * size)
  {
    return { -size, size, true };
  }
  return { low, high - low > Uniform * size ? high : low + LeastWidth * size, false };
}
}
