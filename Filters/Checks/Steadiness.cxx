#include "Filters/Checks/Steadiness.h"

#include "Common/Core/Box.h"
#include "Filters/Checks/SeriesPatterns.h"

#include <iomanip>
#include <numeric>

namespace wallflow
{
namespace
{
/// Errors that matter: these shares of the rms of a mean, and of the sum of three variances, may be
/// 1 % at one height and in one component.
constexpr double LeastShift = 0.005;
constexpr double LeastEffect = 0.003;
/// Error that matters: fluctuations below this share of the mean flow are no turbulence to spoil.
constexpr double LeastIntensity = 0.01;
/// Rounding bound: floats resolve no less of a scalar's level.
constexpr double LevelRounding = 1e-5;
/// Judgements: however few the snapshots, those of a steady flow differ by less than these shares
/// of its speed and of its energy, also in a small box, unless all differ so.
constexpr double GrossMean = 0.15;
constexpr double GrossEnergy = 0.5;
/// Judgement: the energy of a small box wanders by a tenth, which as a drift has this rms.
constexpr double WanderingEnergy = 0.03;
/// Fact: fewer independent values are in order by chance more often than 3 times in 1000.
constexpr Index FewestInOrder = 6;
/// Fact: one period in three snapshots may look like a straight line, or like one outlier.
constexpr Index FewestForShape = 4;
/// Measured in a small box of turbulent Couette flow, over windows of 4 to 100 snapshots: the mean
/// profile wanders one way by up to 1.5 % of the variance. Where that matters, it is 2 to 20 times
/// the rest of its change. The share allows for smaller boxes, and the first factor for smaller
/// zones.
constexpr double WanderingShare = 0.04;
constexpr double UsualOverRest = 4;
constexpr double MostOverRest = 30;
/// Rounding bound: one period that starts at the worst phase is still a whole period.
constexpr double PeriodRounding = 1e-3;
constexpr Index MostTimesNamed = 5;
constexpr const char* AdviceOnDrift =
  ", so the series is not steady, or too short to show that it is. Leave the transient out with "
  "TimeRange. Of a flow that oscillates, take whole periods.";

// Fits to Student's distribution: what independent values exceed a few times in 1000.
double GapByChance(double count)
{
  return 4 + 60 / (count - 3);
}
double SlopeByChance(double count)
{
  return 4 + 40 / std::pow(count - 2, 2);
}

/// Judgement: the largest of so many departures stays within this multiple of their median, which
/// for a hundred normal ones is 6.7 standard deviations.
double ReachByChance(double count)
{
  return 3 + 1.5 * std::log(count);
}

using Series = std::vector<SnapshotMeasures>;

std::vector<double> Each(const Series& series, double SnapshotMeasures::*member)
{
  std::vector<double> values;
  for (const SnapshotMeasures& snapshot : series)
  {
    values.push_back(snapshot.*member);
  }
  return values;
}

/// Of the values that are not NaN; NaN without any.
double Median(std::vector<double> values)
{
  values.erase(
    std::remove_if(values.begin(), values.end(), [](double value) { return std::isnan(value); }),
    values.end());
  std::sort(values.begin(), values.end());
  const std::size_t count = values.size();
  return count == 0 ? NotANumber : (values[(count - 1) / 2] + values[count / 2]) / 2;
}

/// The rms distance of each snapshot's mean from the median one.
std::vector<double> MeanDepartures(const Series& series)
{
  std::vector<double> departures(series.size(), 0.0);
  std::vector<double> values(series.size());
  for (std::size_t zone = 0; zone < series[0].Zones.size(); ++zone)
  {
    std::transform(series.begin(), series.end(), values.begin(),
      [&](const SnapshotMeasures& snapshot) { return snapshot.Zones[zone]; });
    const double median = Median(values);
    for (std::size_t n = 0; n < series.size(); ++n)
    {
      departures[n] = std::hypot(departures[n], std::isnan(values[n]) ? 0 : values[n] - median);
    }
  }
  return departures;
}

/// The departure beyond which a snapshot is not one of the others: it is gross, or it is among a
/// few that stand further from the rest than chance would put them.
double OutlierLimit(std::vector<double> departures, double gross)
{
  std::sort(departures.begin(), departures.end(), std::greater<>());
  const Index count = Length(departures);
  double limit =
    std::max(gross, ReachByChance(static_cast<double>(count)) * departures[(count - 1) / 2]);
  for (Index few = 1; count >= FewestForShape && 3 * few < count; ++few)
  {
    limit = std::min(limit, GapByChance(static_cast<double>(count)) * departures[few]);
  }
  return limit;
}

/// Whether values go one way, with an rms above `least`. Ends that are `gross` apart need no more
/// proof than that the others lie in order between them.
bool Drifts(const std::vector<double>& values, double least, double gross)
{
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double variance = 0;
  double covariance = 0;
  for (std::size_t n = 0; n < values.size(); ++n)
  {
    variance += std::pow(values[n] - mean, 2) / count;
    covariance += (values[n] - mean) * (static_cast<double>(n) - (count - 1) / 2) / count;
  }
  if (!(variance > least * least))
  {
    return false;
  }
  if ((std::is_sorted(values.begin(), values.end()) ||
        std::is_sorted(values.rbegin(), values.rend())) &&
    (Length(values) >= FewestInOrder || std::abs(values.back() - values.front()) > gross))
  {
    return true;
  }
  // The shares of the variance that a straight line explains: here, and in one period of a sine.
  const double explained = 12 * covariance * covariance / (count * count - 1) / variance;
  const double ofPeriod = 6 / (count * count - 1) / std::pow(std::sin(Pi / count), 2);
  return Length(values) >= FewestForShape && explained > ofPeriod + PeriodRounding &&
    (count - 2) * explained > std::pow(SlopeByChance(count), 2) * (1 - explained);
}

std::string Named(const std::vector<double>& times, const SeriesUse& use)
{
  std::vector<std::string> texts;
  for (Index n = 0; n < std::min(Length(times), MostTimesNamed); ++n)
  {
    texts.push_back(Concat(times[n]));
  }
  const char* one = use.OfStretches ? "the stretch from time " : "the snapshot at time ";
  const char* more =
    use.OfStretches ? "the stretches from the times " : "the snapshots at the times ";
  return Concat(times.size() == 1 ? one : more, Join(texts, ", "),
    texts.size() < times.size() ? Concat(" and ", times.size() - texts.size(), " more") : "");
}

std::string HowToLeaveOut(const std::vector<double>& times, const SeriesUse& use)
{
  return Concat("Leave ", times.size() == 1 ? "it" : "them", " out with TimeRange",
    use.OfStretches ? "." : ", or out of the reader's files.");
}

bool CheckLikeness(const std::string& array, Variability variability, const Series& series,
  double variance, Messages& warnings, const SeriesUse& use)
{
  const auto count = static_cast<double>(series.size());
  const std::vector<double> means = Each(series, &SnapshotMeasures::Mean);
  const std::vector<double> energies = Each(series, &SnapshotMeasures::Energy);
  const double usualEnergy = Median(energies);
  const double scale =
    std::hypot(Median(Each(series, &SnapshotMeasures::Spread)), std::sqrt(usualEnergy));
  variance = std::max(
    { variance, std::pow(LeastIntensity * scale, 2), std::pow(LevelRounding * Median(means), 2) });
  const bool slight = variability == Variability::Slight;
  const double grossMean = slight ? GrossMean * scale : Infinity;
  const double grossEnergy = slight ? GrossEnergy * variance : Infinity;
  // A departure matters if it moves the mean, or adds to the variance.
  const double movesMean =
    slight ? std::max(LeastShift * scale, LevelRounding * means[0]) : Infinity;
  const double addsVariance = std::sqrt(LeastEffect * variance);

  std::vector<double> ofEnergy = energies;
  for (double& energy : ofEnergy)
  {
    energy = std::abs(energy - usualEnergy);
  }
  const auto warnsOfOutliers =
    [&](const char* what, const std::vector<double>& departures, double gross, double least)
  {
    const double limit = std::max(least, OutlierLimit(departures, gross));
    std::vector<double> times;
    for (std::size_t n = 0; n < series.size(); ++n)
    {
      times.insert(times.end(), departures[n] > limit ? 1 : 0, series[n].Time);
    }
    if (!times.empty())
    {
      warnings.Add(use.Property, ": in ", Named(times, use), ", the ", what, " of '", array,
        "' is far from that in the others, as in a start-up or a damaged file. ",
        HowToLeaveOut(times, use));
    }
    return !times.empty();
  };
  const auto warnsOfDrift =
    [&](const char* what, const std::vector<double>& values, double least, double gross)
  {
    const bool drifts = !use.MayDrift && Drifts(values, least, gross);
    if (drifts)
    {
      warnings.Add(use.Property, ": the ", what, " of '", array, "' drifts from ",
        Concat(std::setprecision(5), values.front()), " at time ", series.front().Time, " to ",
        Concat(std::setprecision(5), values.back()), " at time ", series.back().Time,
        AdviceOnDrift);
    }
    return drifts;
  };
  const auto warnsOfGroups = [&](const char* what, const Profile& values, double least)
  {
    const std::vector<bool> apart = FindSecondGroup(values, least);
    std::vector<double> times;
    for (std::size_t n = 0; n < series.size(); ++n)
    {
      times.insert(times.end(), apart[n] ? 1 : 0, series[n].Time);
    }
    if (!times.empty())
    {
      warnings.Add("AverageOverTime: the series falls into groups, as when the files of two runs "
                   "are mixed. In ",
        Named(times, use), ", the ", what, " of '", array,
        "' is far from that in the others. Keep one group, with TimeRange or by the reader's "
        "files.");
    }
    return !times.empty();
  };
  // The size of the mean misses a change of its shape, as at a constant flow rate.
  const auto warnsOfShape = [&]
  {
    std::vector<Profile> zones(series.size());
    std::transform(series.begin(), series.end(), zones.begin(),
      [](const SnapshotMeasures& snapshot) { return snapshot.Zones; });
    const auto [amplitudes, rest] = FindMainChange(std::move(zones));
    const double least = std::min(movesMean, addsVariance);
    if (warnsOfGroups("mean", amplitudes, 2 * least))
    {
      return true;
    }
    const double byChance =
      std::clamp(WanderingShare * variance, UsualOverRest * rest, MostOverRest * rest);
    const bool drifts = Drifts(amplitudes, std::max(least, std::sqrt(byChance)), Infinity);
    if (drifts)
    {
      warnings.Add("AverageOverTime: the profile of the mean of '", array,
        "' drifts, by an rms of ",
        Concat(std::setprecision(3), std::abs(amplitudes.back() - amplitudes.front())),
        " from time ", series.front().Time, " to time ", series.back().Time, AdviceOnDrift);
    }
    return drifts;
  };
  const char* energy = "energy of the fluctuations";
  return warnsOfOutliers("mean", MeanDepartures(series), grossMean,
           std::min(movesMean * count, addsVariance * std::sqrt(count))) ||
    warnsOfDrift("mean", means, std::min(movesMean, addsVariance), grossMean) ||
    warnsOfOutliers(energy, ofEnergy, grossEnergy, LeastEffect * variance * count) ||
    (slight &&
      (warnsOfDrift(energy, energies, WanderingEnergy * variance, 2 * grossEnergy) ||
        (!use.Oscillates &&
          (warnsOfShape() || warnsOfGroups(energy, energies, 2 * WanderingEnergy * variance)))));
}
}

void WarnOfZeros(const std::string& array, const std::vector<double>& times, Messages& warnings,
  const SeriesUse& use)
{
  warnings.Add(use.Property, ": '", array, "' is all zero in ", Named(times, use),
    ", as a crash or a start from rest leaves it. ", HowToLeaveOut(times, use));
}

bool CheckSteadiness(const std::string& array, Variability variability, const Series& series,
  double variance, Messages& warnings, const SeriesUse& use)
{
  std::vector<double> blank;
  Series others;
  for (const SnapshotMeasures& snapshot : series)
  {
    if (snapshot.IsZero)
    {
      blank.push_back(snapshot.Time);
    }
    else if (std::isfinite(snapshot.Mean + snapshot.Energy))
    {
      others.push_back(snapshot);
    }
  }
  const bool anyBlank = !blank.empty() && !others.empty();
  if (anyBlank)
  {
    WarnOfZeros(array, blank, warnings, use);
  }
  return (others.size() > 1 &&
           CheckLikeness(array, variability, others, variance, warnings, use)) ||
    anyBlank;
}
}
