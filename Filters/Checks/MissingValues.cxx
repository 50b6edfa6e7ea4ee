#include "Filters/Checks/MissingValues.h"

namespace wallflow
{
namespace
{
/// Judgement: a filler of no usual form is this many times the largest true component.
constexpr double OutlierFactor = 10;
/// Judgement: a smaller power of ten may be a pressure or a temperature that was set on a boundary.
constexpr double SmallestRoundFiller = 1e8;
/// Rounding bound: a filler that was stored as a float.
constexpr double FillerRounding = 1e-7;

/// Nines, as in -99, 9999 and -999.9; a large power of ten; or the end of an integer's range.
bool IsUsualFiller(double value)
{
  const double size = std::abs(value);
  const double power = std::pow(10.0, std::round(std::log10(size)));
  const auto is = [&](double usual) { return std::abs(size - usual) <= FillerRounding * usual; };
  return (power >= 100 && (is(power - 1) || is(power - 0.1) || is(power - 0.01))) ||
    (power >= SmallestRoundFiller && is(power)) || is(32767) || is(32768) || is(65535) ||
    is(2147483647);
}

/// Keeps the two least distinct values.
void KeepLeast(std::array<double, 2>& least, double value, double sign)
{
  if (sign * value < sign * least[0])
  {
    least = { value, least[0] };
  }
  else if (value != least[0] && sign * value < sign * least[1])
  {
    least[1] = value;
  }
}
}

void ValueEnds::Add(double value)
{
  if (std::abs(value) < SmallestFiller)
  {
    KeepLeast(this->Lowest, value, 1);
    KeepLeast(this->Highest, value, -1);
  }
  else if (std::isfinite(value))
  {
    this->Huge = std::abs(value) > std::abs(this->Huge) ? value : this->Huge;
  }
}

void ValueEnds::AddShared(double value)
{
  this->Shared = std::abs(value) > std::abs(this->Shared) ? value : this->Shared;
}

void ValueEnds::Merge(const ValueEnds& other)
{
  for (const double value :
    { other.Lowest[0], other.Lowest[1], other.Highest[0], other.Highest[1] })
  {
    this->Add(value);
  }
  this->Huge = std::abs(other.Huge) > std::abs(this->Huge) ? other.Huge : this->Huge;
  this->AddShared(other.Shared);
}

std::optional<double> FindFillValue(const ValueEnds& ends)
{
  // Each end, with the nearest and the farthest of the other values.
  for (const auto& [value, nearest, farthest] :
    { Vector3{ ends.Lowest[0], ends.Lowest[1], ends.Highest[0] },
      Vector3{ ends.Highest[0], ends.Highest[1], ends.Lowest[0] } })
  {
    if (!std::isfinite(nearest))
    {
      break;
    }
    const double others = std::max(std::abs(nearest), std::abs(farthest));
    if ((IsUsualFiller(value) && std::abs(value - nearest) > std::abs(nearest - farthest)) ||
      (value == ends.Shared && others > 0 && std::abs(value) > OutlierFactor * others))
    {
      return value;
    }
  }
  return ends.Huge != 0 ? std::optional(ends.Huge) : std::nullopt;
}
}
