#include "Filters/Cavitation/ThresholdMap.h"

#include "Filters/Grid/Ledger.h"
#include "Filters/Walls/FlowFrame.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Judgements: automatic velocities lie within this factor of the threshold's own. Temperatures
/// pass the boiling point by this share of their range, and start at least this many kelvins below
/// it.
constexpr double VelocityFactor = 2;
constexpr double BoilingShare = 0.08;
constexpr double LeastSubcooling = 0.1;

CavitationModel OfWater(CavitationModel model)
{
  if (model.KshiftFrom == CavitationModel::Value)
  {
    Fail("The wall velocity and the water temperature have no effect while CavitationThreshold's "
         "KshiftFrom is Value. Set it to Water Temperature.");
  }
  model.KshiftFrom = CavitationModel::Temperature;
  return model;
}

/// The values along one axis: over the user's range, or else over the automatic one.
std::vector<double> AxisOf(const char* property, const std::array<double, 2>& range,
  const std::array<double, 2>& automatic, const CavitationSetting& setting, int count)
{
  if (count < 2 || count > MapOptions::MostValues)
  {
    Fail("NumberOfValues must be from 2 to ", MapOptions::MostValues, "; it is ", count, ".");
  }
  if (range[0] == 0 && range[1] == 0)
  {
    return Spread(automatic, count);
  }
  if (!(setting.Lowest <= range[0] && range[0] < range[1] && range[1] <= setting.Highest))
  {
    Fail(property, " must rise, within ", setting.Lowest, " and ", setting.Highest, "; it is ",
      range[0], " to ", range[1], ".");
  }
  return Spread(range, count);
}

/// From the colder of the temperatures that give two thresholds, to just past boiling.
std::array<double, 2> AutomaticTemperatures(
  const CavitationModel& fastest, const std::array<double, 2>& thresholds)
{
  const double boiling = BoilingTemperature(fastest.AmbientPressure);
  const double threshold = thresholds[fastest.Convention == CavitationModel::Minus ? 0 : 1];
  const double found = fastest.ValueFor(TemperatureSetting, threshold);
  const double coldest = std::max(LowestWaterTemperature,
    std::min(std::isnan(found) ? LowestWaterTemperature : found, boiling - LeastSubcooling));
  return { coldest,
    std::min(HighestWaterTemperature,
      boiling + BoilingShare * std::max(boiling - coldest, LeastSubcooling)) };
}

std::vector<double> ThresholdsAt(const CavitationModel& model,
  const std::vector<double>& velocities, const std::vector<double>& temperatures)
{
  std::vector<double> thresholds;
  for (const double temperature : temperatures)
  {
    CavitationModel row = model;
    row.KshiftFrom = CavitationModel::Conditions;
    row.CavityPressure = SaturationPressure(temperature);
    for (const double velocity : velocities)
    {
      thresholds.push_back(row.With(VelocitySetting, velocity).Threshold());
    }
  }
  return thresholds;
}
}

ThresholdMap::ThresholdMap(const ThresholdOrigin& origin, const MapOptions& options)
  : ThresholdSums(origin)
  , Options(options)
  , Model(OfWater(origin.Model))
{
  this->Plan();
}

void ThresholdMap::Plan()
{
  const MapOptions& options = this->Options;
  const double speed = this->Model.WallVelocity;
  this->X = AxisOf("VelocityRange", options.VelocityRange,
    { speed / VelocityFactor, speed * VelocityFactor }, VelocitySetting, options.Count);
  const CavitationModel fastest = this->Model.With(VelocitySetting, this->X.back());
  this->Y = AxisOf("TemperatureRange", options.TemperatureRange,
    AutomaticTemperatures(fastest, this->AutomaticSpan()), TemperatureSetting, options.Count);
  this->SetThresholds(ThresholdsAt(this->Model, this->X, this->Y));
}

void ThresholdMap::Keep(const Ledger& ledger)
{
  const MapOptions& options = this->Options;
  ledger.Same("VelocityRange",
    std::vector<double>{ options.VelocityRange.begin(), options.VelocityRange.end() });
  ledger.Same("TemperatureRange",
    std::vector<double>{ options.TemperatureRange.begin(), options.TemperatureRange.end() });
  ledger.Same("NumberOfValues", options.Count);
  this->ThresholdSums::Keep(ledger);
}

Table ThresholdMap::Finish(int snapshots, double reynolds, Messages& warnings) const
{
  this->CheckSeries(warnings);
  const double boiling = BoilingTemperature(this->Model.AmbientPressure);
  const double minimum = this->Minimum();
  Table table{ this->Columns(snapshots),
    { { "MinimumCp", minimum < Infinity ? minimum : NotANumber }, { "BoilingTemperature", boiling },
      { "Snapshots", snapshots } } };
  std::vector<Column> more{ { "InceptionMargin", {} }, { "Subcooling", {} }, { "WallVelocity", {} },
    { "WaterTemperature", {} }, { "Gap", {} } };
  const double* threshold = table.Columns[0].Values.data();
  for (const double temperature : this->Y)
  {
    const double viscosity = WaterViscosity(temperature);
    for (const double velocity : this->X)
    {
      const std::array row{ minimum - *threshold++, boiling - temperature, velocity, temperature,
        reynolds * viscosity / velocity };
      for (std::size_t n = 0; n < row.size(); ++n)
      {
        more[n].Values.push_back(row[n]);
      }
    }
  }
  table.Columns.insert(
    table.Columns.end(), more.begin(), more.end() - (std::isnan(reynolds) ? 1 : 0));
  if (!std::isnan(reynolds))
  {
    table.Values.emplace_back("ReGap", reynolds);
  }
  if (this->Model.Convention == CavitationModel::Plus && this->Model.Kcrit > minimum)
  {
    warnings.Add(
      "The flow cavitates at every wall velocity and in all liquid water, so the map has "
      "no line of inception.",
      AdviceOnConvention);
  }
  return table;
}

double GapReynoldsNumber(
  const FlowGrid& grid, double velocity, Messages& summary, Messages& warnings)
{
  const int normal = FindWallNormal(grid);
  const auto& ends = grid.Boundaries.Ends[std::max(normal, 0)];
  if (normal < 0 || !ends[0].IsWall || !ends[1].IsWall || !(grid.Fluid.Viscosity > 0))
  {
    summary.Add("Gap is left out. It needs two Walls and a Viscosity, which FlowSetup sets.");
    return NotANumber;
  }
  if (std::isnan(velocity))
  {
    warnings.Add("Gap is left out: CavitationThreshold's DynamicPressure seems to include a "
                 "density, and so does not tell U0. Set FlowSetup's Density or ReferenceVelocity.");
    return NotANumber;
  }
  summary.Add("ReGap is based on U0 = ", velocity);
  return velocity / grid.Scales.GridUnit.Velocity * (ends[1].Position - ends[0].Position) /
    grid.Fluid.Viscosity;
}
}
