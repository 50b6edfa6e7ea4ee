#include "Filters/Cavitation/ThresholdSweep.h"

#include "Filters/Grid/Bisect.h"
#include "Filters/Statistics/Histogram.h"

#include <cmath>
#include <mutex>

namespace wallflow
{
namespace
{
/// Judgement: the automatic range starts this share of its length before the onset, and is no
/// shorter than the second, in Cp.
constexpr double LeadShare = 0.1;
constexpr double LeastSpan = 1e-3;
/// A chart of more rows is slow to draw, and shows no more.
constexpr int MostValues = 100000;

struct Setting
{
  const char* Name;
  double CavitationModel::*Member;
  double Lowest; ///< the range in which the onset is sought
  double Highest;
};

constexpr std::array<Setting, 4> Settings{ { { "Kcrit", &CavitationModel::Kcrit, -1e30, 1e30 },
  { "WallVelocity", &CavitationModel::WallVelocity, 1e-6, 1e6 },
  { "AmbientPressure", &CavitationModel::AmbientPressure, -1e30, 1e30 },
  { "WaterTemperature", &CavitationModel::WaterTemperature, LowestWaterTemperature,
    HighestWaterTemperature } } };

double ThresholdAt(CavitationModel model, const Setting& setting, double value)
{
  model.*setting.Member = value;
  return model.Threshold();
}

/// The value that gives a threshold; NaN if none does. The threshold is monotonic in each setting.
double ValueFor(const CavitationModel& model, const Setting& setting, double threshold)
{
  const auto above = [&](double value) { return ThresholdAt(model, setting, value) > threshold; };
  const bool aboveAtEnd = above(setting.Highest);
  if (above(setting.Lowest) == aboveAtEnd)
  {
    return NotANumber;
  }
  return Bisect(
    setting.Lowest, setting.Highest, [&](double value) { return above(value) == aboveAtEnd; });
}

/// From just before the onset to where about half the flow cavitates, as far as the setting goes.
std::array<double, 2> AutomaticRange(
  const CavitationModel& model, const Setting& setting, double minimum)
{
  const double present = model.*setting.Member;
  std::vector<double> values{ present };
  const double span = std::fmax(std::abs(minimum), LeastSpan);
  for (const double threshold : { minimum - LeadShare * span, minimum + span })
  {
    const double value = ValueFor(model, setting, threshold);
    values.push_back(std::isnan(value) ? present : value);
  }
  if (setting.Member == &CavitationModel::WallVelocity)
  {
    values.insert(values.end(), { present / 2, present * 2 });
  }
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  return { *low, *high };
}

struct Distribution
{
  std::vector<double> Volumes; ///< below each of some increasing thresholds, and above them all
  double Minimum;
};

Distribution VolumesBelow(const FlowGrid& grid, const Field& tested, const PressureScale& scale,
  const std::vector<double>& thresholds)
{
  std::mutex lock;
  double minimum = Infinity;
  Histogram histogram(Length(thresholds) + 1);
  histogram.AddSnapshot(grid, grid.Whole(),
    [&](const Index3& start, Index count, Histogram::Entries& entries)
    {
      const Index first = grid.Held().Offset(start);
      double least = Infinity;
      for (Index n = 0; n < count; ++n)
      {
        const double cp = scale.Coefficient(tested.Get(first + n));
        entries.Bins[n] = Histogram::LeftOut;
        if (std::isfinite(cp) && grid.IsFluid(first + n))
        {
          least = std::min(least, cp);
          entries.Bins[n] = static_cast<int>(
            std::upper_bound(thresholds.begin(), thresholds.end(), cp) - thresholds.begin());
        }
      }
      const std::lock_guard<std::mutex> guard(lock);
      minimum = std::min(minimum, least);
    });
  std::vector<double> below;
  for (Index bin = 0; bin <= Length(thresholds); ++bin)
  {
    below.push_back((bin > 0 ? below.back() : 0) + histogram.Weight(bin));
  }
  return { below, grid.Ranks->Minimum(minimum) };
}
}

Table SweepThreshold(const FlowGrid& grid, const Field& tested, const PressureScale& scale,
  double statedMinimum, CavitationModel model, const SweepOptions& options, Messages& warnings)
{
  grid.RequireCartesian();
  if (options.Vary < 0 || options.Vary >= Length(Settings))
  {
    Fail("Vary has the unknown value ", options.Vary, ".");
  }
  if (options.Count < 2 || options.Count > MostValues)
  {
    Fail("NumberOfValues must be from 2 to ", MostValues, "; it is ", options.Count, ".");
  }
  const Setting& setting = Settings[options.Vary];
  if (options.Vary != SweepOptions::Kcrit && model.KshiftFrom == CavitationModel::Value)
  {
    Fail("Vary is ", setting.Name,
      ", which has no effect while CavitationThreshold's KshiftFrom is Value.");
  }
  model.KshiftFrom = options.Vary == SweepOptions::WaterTemperature ? CavitationModel::Temperature
                                                                    : model.KshiftFrom;
  const bool automatic = options.Range[0] == 0 && options.Range[1] == 0;
  const std::array<double, 2> range =
    automatic ? AutomaticRange(model, setting, statedMinimum) : options.Range;

  Table table;
  for (int n = 0; n < options.Count; ++n)
  {
    const double value = n + 1 == options.Count
      ? range[1]
      : range[0] + (range[1] - range[0]) * n / (options.Count - 1);
    table.Append(setting.Name, value);
    try
    {
      table.Append("CpThreshold", ThresholdAt(model, setting, value));
    }
    catch (const Error& error)
    {
      Fail("Range reaches a value that CavitationThreshold refuses: ", error.what());
    }
  }
  const std::vector<double> thresholds = table.Columns[1].Values;
  std::vector<double> sorted = thresholds;
  std::sort(sorted.begin(), sorted.end());
  const auto [below, minimum] = VolumesBelow(grid, tested, scale, sorted);
  for (const double threshold : thresholds)
  {
    table.Append("CavitatingFraction",
      below[std::lower_bound(sorted.begin(), sorted.end(), threshold) - sorted.begin()] /
        below.back());
  }

  // The automatic range follows the onset, wherever that is, so only the user's is checked.
  if (!automatic && options.Vary == SweepOptions::WaterTemperature)
  {
    CavitationModel hottest = model;
    hottest.WaterTemperature = std::max(range[0], range[1]);
    if (hottest.Boils())
    {
      warnings.Add("Range reaches ", hottest.WaterTemperature,
        " degrees Celsius, at which water boils under an AmbientPressure of ",
        model.AmbientPressure,
        " Pa. Narrow Range, or raise CavitationThreshold's AmbientPressure.");
    }
  }

  const double onset = ValueFor(model, setting, minimum);
  if (std::isnan(onset))
  {
    const bool always = model.Threshold() > minimum;
    const bool signMatters =
      options.Vary != SweepOptions::Kcrit && model.Convention == CavitationModel::Plus;
    warnings.Add("The flow ", always ? "cavitates at every " : "cavitates at no ", setting.Name,
      ", so Inception is NaN.",
      signMatters ? " CavitationThreshold's Convention is Kcrit + Kshift, in which a slower flow "
                    "or more ambient pressure cavitates more. Set Convention to Kcrit - Kshift to "
                    "predict how an experiment responds."
                  : "");
  }
  table.Values = { { "Inception", onset } };
  return table;
}
}
