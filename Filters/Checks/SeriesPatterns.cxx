#include "Filters/Checks/SeriesPatterns.h"

#include "Common/Core/Box.h"

#include <cmath>
#include <numeric>

namespace wallflow
{
namespace
{
/// Judgement: enough to find a pattern that has a quarter more variance than the next.
constexpr int Iterations = 20;
/// Judgement: how often a steady series may seem to fall into groups.
constexpr double GroupsByChance = 1e-3;
/// Judgement: a gap of less than twice a group's width may be the steep part of a slow wave.
constexpr double LeastGap = 2;
/// Fact: four snapshots of one period may be two pairs.
constexpr Index FewestForGroups = 5;

double Inner(const Profile& a, const Profile& b)
{
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void SubtractMeans(std::vector<Profile>& lists)
{
  for (std::size_t n = 0; n < lists[0].size(); ++n)
  {
    double sum = 0;
    double count = 0;
    for (const Profile& list : lists)
    {
      sum += std::isnan(list[n]) ? 0 : list[n];
      count += std::isnan(list[n]) ? 0 : 1;
    }
    for (Profile& list : lists)
    {
      list[n] = std::isnan(list[n]) ? 0 : list[n] - sum / count;
    }
  }
}

/// By power iteration, from the largest departure. It has length 1, unless all are 0.
Profile MainPattern(const std::vector<Profile>& departures)
{
  Profile pattern = *std::max_element(departures.begin(), departures.end(),
    [](const Profile& a, const Profile& b) { return Inner(a, a) < Inner(b, b); });
  for (int n = 0; n < Iterations; ++n)
  {
    Profile next(pattern.size(), 0.0);
    for (const Profile& departure : departures)
    {
      next = std::move(next) + Inner(departure, pattern) * departure;
    }
    const double length = std::sqrt(Inner(next, next));
    pattern = (length > 0 ? 1 / length : 0) * next;
  }
  return pattern;
}

bool RepeatsInWholePeriods(const std::vector<bool>& marks)
{
  const Index count = Length(marks);
  for (Index period = 2; 2 * period <= count; ++period)
  {
    if (count % period == 0 && std::equal(marks.begin() + period, marks.end(), marks.begin()))
    {
      return true;
    }
  }
  return false;
}
}

MainChange FindMainChange(std::vector<Profile> means)
{
  SubtractMeans(means);
  const Profile pattern = MainPattern(means);
  MainChange change;
  for (const Profile& departure : means)
  {
    const double amplitude = change.Amplitudes.emplace_back(Inner(departure, pattern));
    change.Rest += std::max(0.0, Inner(departure, departure) - amplitude * amplitude) /
      static_cast<double>(means.size());
  }
  return change;
}

std::vector<bool> FindSecondGroup(const Profile& values, double least)
{
  const Index count = Length(values);
  std::vector<bool> marks(count, false);
  Profile sorted = values;
  std::sort(sorted.begin(), sorted.end());
  for (Index size = (count + 1) / 2; count >= FewestForGroups && 3 * size <= 2 * count; ++size)
  {
    // Of evenly scattered values, a gap of g widths follows a group (1 + g)^(1 - size) of the time.
    const double widths = std::max(LeastGap,
      std::pow(static_cast<double>(count) / GroupsByChance, 1 / static_cast<double>(size - 1)) - 1);
    for (Index first = 0; first + size <= count; ++first)
    {
      const double low = sorted[first];
      const double high = sorted[first + size - 1];
      const double gap = std::min(first > 0 ? low - sorted[first - 1] : Infinity,
        first + size < count ? sorted[first + size] - high : Infinity);
      if (gap > std::max(least, widths * (high - low)))
      {
        std::transform(values.begin(), values.end(), marks.begin(),
          [&](double value) { return value < low || value > high; });
        if (2 * size == count && marks[0])
        {
          marks.flip();
        }
        return RepeatsInWholePeriods(marks) ? std::vector<bool>(count, false) : marks;
      }
    }
  }
  return marks;
}
}
