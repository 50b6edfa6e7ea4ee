#include "Filters/Statistics/StandardErrors.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace wallflow
{
namespace
{
/// Judgement: enough to show a correlation, at 4 KiB for each number of a table.
constexpr Index MostBatches = 512;
/// Error that matters: with fewer, the error is itself uncertain by more than 40 %.
constexpr double FewestIndependent = 4;
/// Rounding bounds: a variance over the square of its mean, and an error in wall units.
constexpr double LeastVariance = 1e-20;
constexpr double LeastError = 1e-12;

/// From the autocovariances, summed in pairs for as long as those are positive and fall (Geyer,
/// Statistical Science 7, 1992).
double VarianceOfMean(std::vector<double> series)
{
  const Index count = Length(series);
  const auto n = static_cast<double>(count);
  const double mean = std::accumulate(series.begin(), series.end(), 0.0) / n;
  for (double& value : series)
  {
    value -= mean;
  }
  const auto covariance = [&](Index lag)
  { return std::inner_product(series.begin() + lag, series.end(), series.begin(), 0.0) / n; };

  double sum = -covariance(0);
  double pair = Infinity;
  Index lags = 0;
  for (; lags + 2 <= count / 2; lags += 2)
  {
    pair = std::min(pair, covariance(lags) + covariance(lags + 1));
    if (!(pair > 0))
    {
      break;
    }
    sum += 2 * pair;
  }
  // Each covariance is about the series' own mean, and so too small by the variance that is sought.
  const auto rest = static_cast<double>(count - lags);
  return sum * n / (rest * (rest + 1));
}

/// Of the values that are not NaN; NaN without any.
double Median(std::vector<double> values)
{
  values.erase(
    std::remove_if(values.begin(), values.end(), [](double value) { return std::isnan(value); }),
    values.end());
  std::sort(values.begin(), values.end());
  return values.empty() ? NotANumber : values[values.size() / 2];
}
}

void CorrelatedSeries::Add(double value)
{
  const double step = value - this->Mean;
  this->Mean += step / static_cast<double>(++this->Count);
  this->Squares += step * (value - this->Mean);
  this->OpenBatch += value;
  if (this->Count % this->BatchLength == 0)
  {
    this->Batches.push_back(this->OpenBatch / static_cast<double>(this->BatchLength));
    this->OpenBatch = 0;
  }
  if (Length(this->Batches) == MostBatches)
  {
    for (Index n = 0; n < MostBatches / 2; ++n)
    {
      this->Batches[n] = (this->Batches[2 * n] + this->Batches[2 * n + 1]) / 2;
    }
    this->Batches.resize(MostBatches / 2);
    this->BatchLength *= 2;
  }
}

CorrelatedSeries::Uncertainty CorrelatedSeries::Estimate() const
{
  if (this->Count < FewestValues || !std::isfinite(this->Squares))
  {
    return { NotANumber, NotANumber };
  }
  const auto n = static_cast<double>(this->Count);
  const double variance = this->Squares / (n - 1);
  if (variance <= LeastVariance * this->Mean * this->Mean)
  {
    return { 0, NotANumber };
  }
  const double batched = static_cast<double>(Length(this->Batches) * this->BatchLength) / n;
  const double ofMean = std::max(variance / n, VarianceOfMean(this->Batches) * batched);
  return { std::sqrt(ofMean), std::max(1.0, variance / ofMean) };
}

void TableErrors::Follow(
  const std::string& name, const std::vector<double>& values, Index snapshots)
{
  std::vector<Entry>& entries = this->Entries[name];
  entries.resize(values.size(), { this->Snapshots == 0 ? 0 : NotANumber, {} });
  const Index added = snapshots - this->Snapshots;
  for (std::size_t row = 0; row < values.size(); ++row)
  {
    const double total = static_cast<double>(snapshots) * values[row];
    for (Index n = 0; n < added; ++n)
    {
      entries[row].Effects.Add((total - entries[row].Total) / static_cast<double>(added));
    }
    entries[row].Total = total;
  }
}

void TableErrors::Add(const Table& soFar, Index snapshots)
{
  for (const Column& column : soFar.Columns)
  {
    this->Follow(column.Name, column.Values, snapshots);
  }
  for (const auto& [name, value] : soFar.Values)
  {
    if (name == "ReTau" || name == "FrictionVelocity" || name == "BulkVelocityPlus" ||
      name == "FrictionTemperature" || name == "Nusselt")
    {
      this->Follow(name, { value }, snapshots);
    }
  }
  this->Snapshots = snapshots;
}

void TableErrors::AppendTo(Table& table, Messages& summary) const
{
  std::map<std::string, std::vector<double>> errors;
  double independent = NotANumber;
  for (const auto& [name, entries] : this->Entries)
  {
    std::vector<double> counts;
    for (const Entry& entry : entries)
    {
      const CorrelatedSeries::Uncertainty found = entry.Effects.Estimate();
      errors[name].push_back(found.StandardError);
      counts.push_back(found.StandardError > LeastError ? found.Independent : NotANumber);
    }
    if (name == "ReTau" || name == "UPlus" || name == "uuPlus")
    {
      independent = std::fmin(independent, Median(counts));
    }
  }
  if (this->Snapshots < CorrelatedSeries::FewestValues || independent < FewestIndependent)
  {
    summary.Add("Too few snapshots for standard errors, which are NaN: they take ",
      CorrelatedSeries::FewestValues, ", of which ", FewestIndependent, " are independent.");
    for (auto& [name, values] : errors)
    {
      std::fill(values.begin(), values.end(), NotANumber);
    }
  }

  for (std::size_t n = 0, count = table.Columns.size(); n < count; ++n)
  {
    if (const auto found = errors.find(table.Columns[n].Name); found != errors.end())
    {
      table.Columns.push_back({ found->first + "Error", found->second });
    }
  }
  for (std::size_t n = 0, count = table.Values.size(); n < count; ++n)
  {
    if (const auto found = errors.find(table.Values[n].first); found != errors.end())
    {
      table.Values.emplace_back(found->first + "Error", found->second[0]);
    }
  }
  table.Values.emplace_back("IndependentSnapshots", independent);
}
}
