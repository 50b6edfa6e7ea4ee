#include "Filters/Cavitation/ThresholdSweep.h"

#include "Filters/Grid/Ledger.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// A chart of more rows is slow to draw, and shows no more.
constexpr int MostValues = 100000;

CavitationSetting SettingOf(const SweepOptions& options)
{
  constexpr std::array settings{ KcritSetting, VelocitySetting, AmbientSetting,
    TemperatureSetting };
  if (options.Vary < 0 || options.Vary >= Length(settings))
  {
    Fail("Vary has the unknown value ", options.Vary, ".");
  }
  return settings[options.Vary];
}

CavitationModel ModelFor(CavitationModel model, const SweepOptions& options)
{
  if (options.Vary != SweepOptions::Kcrit && model.KshiftFrom == CavitationModel::Value)
  {
    Fail("Vary is ", SettingOf(options).Name,
      ", which has no effect while CavitationThreshold's KshiftFrom is Value.");
  }
  model.KshiftFrom = options.Vary == SweepOptions::WaterTemperature ? CavitationModel::Temperature
                                                                    : model.KshiftFrom;
  return model;
}

bool IsAutomatic(const SweepOptions& options)
{
  return options.Range[0] == 0 && options.Range[1] == 0;
}

/// An automatic range spans two thresholds, as far as the setting goes.
std::vector<double> ValuesOf(const CavitationModel& model, const SweepOptions& options,
  const std::array<double, 2>& thresholds)
{
  if (options.Count < 2 || options.Count > MostValues)
  {
    Fail("NumberOfValues must be from 2 to ", MostValues, "; it is ", options.Count, ".");
  }
  if (!IsAutomatic(options))
  {
    return Spread(options.Range, options.Count);
  }
  const CavitationSetting setting = SettingOf(options);
  const double present = model.*setting.Member;
  std::vector<double> values{ present };
  for (const double threshold : thresholds)
  {
    const double value = model.ValueFor(setting, threshold);
    values.push_back(std::isnan(value) ? present : value);
  }
  if (options.Vary == SweepOptions::WallVelocity)
  {
    values.insert(values.end(), { present / 2, present * 2 });
  }
  const auto [low, high] = std::minmax_element(values.begin(), values.end());
  return Spread({ *low, *high }, options.Count);
}

std::vector<double> ThresholdsAt(
  const CavitationModel& model, const CavitationSetting& setting, std::vector<double> values)
{
  try
  {
    for (double& value : values)
    {
      value = model.With(setting, value).Threshold();
    }
  }
  catch (const Error& error)
  {
    Fail("Range reaches a value that CavitationThreshold refuses: ", error.what());
  }
  return values;
}
}

ThresholdSweep::ThresholdSweep(
  const ThresholdOrigin& origin, const SweepOptions& options, Messages& warnings)
  : ThresholdSums(origin)
  , Options(options)
  , Setting(SettingOf(options))
  , Model(ModelFor(origin.Model, options))
{
  this->Plan();
  // The automatic range follows the onset, wherever that is, so only the user's is checked.
  const double hottest = std::max(options.Range[0], options.Range[1]);
  if (!IsAutomatic(options) && options.Vary == SweepOptions::WaterTemperature &&
    this->Model.With(this->Setting, hottest).Boils())
  {
    warnings.Add("Range reaches ", hottest,
      " degrees Celsius, at which water boils under an AmbientPressure of ",
      this->Model.AmbientPressure,
      " Pa. Narrow Range, or raise CavitationThreshold's AmbientPressure.");
  }
}

void ThresholdSweep::Plan()
{
  this->Values = ValuesOf(this->Model, this->Options, this->AutomaticSpan());
  this->SetThresholds(ThresholdsAt(this->Model, this->Setting, this->Values));
}

void ThresholdSweep::Keep(const Ledger& ledger)
{
  ledger.SameText("Vary", this->Setting.Name);
  ledger.Same(
    "Range", std::vector<double>{ this->Options.Range.begin(), this->Options.Range.end() });
  ledger.Same("NumberOfValues", this->Options.Count);
  this->ThresholdSums::Keep(ledger);
}

Table ThresholdSweep::Finish(int snapshots, Messages& warnings) const
{
  this->CheckSeries(warnings);
  const double onset = this->Model.ValueFor(this->Setting, this->Minimum());
  if (std::isnan(onset))
  {
    const bool always = this->Model.Threshold() > this->Minimum();
    const bool signMatters = this->Setting.Member != KcritSetting.Member &&
      this->Model.Convention == CavitationModel::Plus;
    warnings.Add("The flow ", always ? "cavitates at every " : "cavitates at no ",
      this->Setting.Name, ", so Inception is NaN.", signMatters ? AdviceOnConvention : "");
  }
  Table table{ this->Columns(snapshots), { { "Inception", onset }, { "Snapshots", snapshots } } };
  table.Columns.insert(table.Columns.begin(), { this->Setting.Name, this->Values });
  return table;
}
}
