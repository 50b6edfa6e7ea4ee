#include "Readers/IO/StepTimes.h"

#include "Common/Core/Positions.h"

namespace wallflow
{
/// Judgement: a time that is computed from others may fall short by this share of a step.
constexpr double ShortfallOfStep = 1e-6;
/// Rounding bound: a time that was stored as a float is off by less than this share of itself.
constexpr double ShortfallOfTime = 1e-7;

bool SameTime(double first, double second)
{
  return !(std::abs(first - second) > RoundingOf(first, Precision::Single));
}

Index StepAt(const std::vector<double>& times, double time)
{
  const Index after = std::upper_bound(times.begin(), times.end(), time) - times.begin();
  if (after == 0 || after == Length(times))
  {
    return std::max<Index>(0, after - 1);
  }
  const double gap = times[after] - times[after - 1];
  const double rounding =
    std::min(gap / 2, std::max(ShortfallOfStep * gap, ShortfallOfTime * std::abs(time)));
  return times[after] - time < rounding ? after : after - 1;
}

double InterpolateTime(const std::map<double, double>& known, double number)
{
  if (known.size() == 1)
  {
    return known.begin()->second + (number - known.begin()->first);
  }
  auto after = known.upper_bound(number);
  after = after == known.begin() ? std::next(after)
    : after == known.end()       ? std::prev(after)
                                 : after;
  const auto before = std::prev(after);
  return before->second +
    (after->second - before->second) * (number - before->first) / (after->first - before->first);
}
}
