#include "Filters/Statistics/StandardErrors.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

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

CorrelatedSeries::CorrelatedSeries(Index width)
  : Spread(width, 1, { { 0, 0 } })
{
}

void CorrelatedSeries::Batch::Join(const Batch& other)
{
  this->Count += other.Count;
  this->Weight += other.Weight;
  this->Sums = std::move(this->Sums) + other.Sums;
}

void CorrelatedSeries::Add(double time, Index weight, const Profile& values)
{
  const auto share = static_cast<double>(weight);
  for (Index n = 0; n < this->Width(); ++n)
  {
    this->Spread.Add(n, share * share, &values[n]);
  }
  const Batch batch{ time, 1, share, share * values };
  if (Batch* last = this->Batches.empty() ? nullptr : &this->Batches.back();
      last && last->Count < this->BatchLength && last->Time <= time)
  {
    last->Join(batch);
    return;
  }
  this->Batches.push_back(batch);
  this->Arrange();
}

void CorrelatedSeries::Arrange()
{
  const auto earlier = [](const Batch& a, const Batch& b) { return a.Time < b.Time; };
  if (!std::is_sorted(this->Batches.begin(), this->Batches.end(), earlier))
  {
    std::stable_sort(this->Batches.begin(), this->Batches.end(), earlier);
  }
  while (Length(this->Batches) >= MostBatches)
  {
    this->BatchLength *= 2;
    for (Batch& batch : std::exchange(this->Batches, {}))
    {
      if (!this->Batches.empty() && this->Batches.back().Count + batch.Count <= this->BatchLength)
      {
        this->Batches.back().Join(batch);
      }
      else
      {
        this->Batches.push_back(std::move(batch));
      }
    }
  }
}

Index CorrelatedSeries::Count() const
{
  return std::accumulate(this->Batches.begin(), this->Batches.end(), Index{ 0 },
    [](Index sum, const Batch& batch) { return sum + batch.Count; });
}

double CorrelatedSeries::Weight() const
{
  return std::accumulate(this->Batches.begin(), this->Batches.end(), 0.0,
    [](double sum, const Batch& batch) { return sum + batch.Weight; });
}

Profile CorrelatedSeries::Totals() const
{
  Profile totals(this->Width(), 0.0);
  for (const Batch& batch : this->Batches)
  {
    totals = std::move(totals) + batch.Sums;
  }
  return totals;
}

void CorrelatedSeries::Merge(CorrelatedSeries other, const Profile& totals)
{
  const Profile offsets = 1 / other.Weight() * (totals - other.Totals());
  double* references = other.Spread.References(0);
  std::transform(offsets.begin(), offsets.end(), references, references, std::plus<>());
  this->Spread.Merge(other.Spread);
  for (Batch& batch : other.Batches)
  {
    batch.Sums = std::move(batch.Sums) + batch.Weight * offsets;
    this->Batches.push_back(std::move(batch));
  }
  this->BatchLength = std::max(this->BatchLength, other.BatchLength);
  this->Arrange();
}

void CorrelatedSeries::Keep(const Ledger& ledger)
{
  constexpr Index head = 3;
  // Bounds that no run reaches, so that no file can make a count overflow.
  constexpr Index mostValues = Index{ 1 } << 31;
  constexpr Index mostSeries = Index{ 1 } << 20;
  const std::vector<double>& sizes = ledger.Carry(
    "Sizes", { static_cast<double>(this->Width()), static_cast<double>(this->BatchLength) }, 2);
  if (!sizes.empty())
  {
    *this = CorrelatedSeries(ledger.IndexFrom(sizes[0], mostSeries));
    this->BatchLength = 1 + ledger.IndexFrom(sizes[1] - 1, mostValues);
  }
  ledger.Sum("Spread", this->Spread);
  const Index width = head + this->Width();
  std::vector<double> rows;
  rows.reserve(this->Batches.size() * width);
  for (const Batch& batch : this->Batches)
  {
    rows.insert(rows.end(), { batch.Time, static_cast<double>(batch.Count), batch.Weight });
    rows.insert(rows.end(), batch.Sums.begin(), batch.Sums.end());
  }
  const std::vector<double>& saved = ledger.Carry("Batches", std::move(rows), width);
  for (auto row = saved.begin(); row != saved.end(); row += width)
  {
    if (!std::isfinite(row[0]))
    {
      ledger.Refuse();
    }
    this->Batches.push_back(
      { row[0], ledger.IndexFrom(row[1], mostValues), row[2], Profile(row + head, row + width) });
  }
}

std::vector<CorrelatedSeries::Uncertainty> CorrelatedSeries::Estimate() const
{
  std::vector<Uncertainty> found(this->Width(), { NotANumber, NotANumber });
  const auto count = static_cast<double>(this->Count());
  const double weight = this->Weight();
  const Profile means = 1 / weight * this->Totals();
  const Profile spreads = this->Spread.Central({ 0, 0 });
  std::vector<double> deviations(this->Batches.size());
  for (Index n = 0; n < this->Width() && count >= FewestValues; ++n)
  {
    const double variance =
      (spreads[n] + std::pow(this->Spread.Mean(n, 0) - means[n], 2)) * count / (count - 1);
    if (!std::isfinite(variance) || variance <= LeastVariance * means[n] * means[n])
    {
      found[n].StandardError = std::isfinite(variance) ? 0 : NotANumber;
      continue;
    }
    std::transform(this->Batches.begin(), this->Batches.end(), deviations.begin(),
      [&](const Batch& batch) { return batch.Sums[n] - batch.Weight * means[n]; });
    const double ofMean = std::max(variance * this->Spread.Weight(n),
                            VarianceOfMean(deviations) * std::pow(Length(deviations), 2)) /
      (weight * weight);
    found[n] = { std::sqrt(ofMean), std::max(1.0, variance / ofMean) };
  }
  return found;
}

void TableErrors::Add(const Table& soFar, Index snapshots, double time, Index weight)
{
  const auto follow = [&](const std::string& name, const Profile& values)
  {
    Entry& entry = this->Entries[name];
    if (entry.Total.size() != values.size())
    {
      entry = { Profile(values.size(), this->Snapshots == 0 ? 0 : NotANumber),
        CorrelatedSeries(Length(values)) };
    }
    const Profile total = static_cast<double>(snapshots) * values;
    const Profile effect = total - std::exchange(entry.Total, total);
    if (weight == 0)
    {
      CorrelatedSeries& part = this->Part[name];
      if (part.Width() == Length(values) && part.Count() > 0)
      {
        entry.Effects.Merge(std::move(part), effect);
      }
      return;
    }
    // Snapshots that gave no result share the effect of the first that does.
    const Index added = snapshots - this->Snapshots;
    const Index shares = std::clamp<Index>(added / weight, 1, MostBatches);
    for (Index n = 0; n < shares; ++n)
    {
      entry.Effects.Add(time, (added + n) / shares, 1 / static_cast<double>(added) * effect);
    }
  };
  if (weight == 0 && this->Part.empty())
  {
    return; // the part gave no result, so it counts with the next snapshot
  }
  for (const Column& column : soFar.Columns)
  {
    follow(column.Name, column.Values);
  }
  for (const auto& [name, value] : soFar.Values)
  {
    if (name == "ReTau" || name == "FrictionVelocity" || name == "BulkVelocityPlus" ||
      name == "FrictionTemperature" || name == "Nusselt")
    {
      follow(name, Profile(1, value));
    }
  }
  this->Snapshots = snapshots;
  this->Part.clear();
}

void TableErrors::Keep(const Ledger& ledger)
{
  std::vector<std::string> names;
  for (auto& [name, entry] : this->Entries)
  {
    names.push_back(name);
    if (!ledger.IsAdding())
    {
      entry.Effects.Keep(ledger[name]);
    }
  }
  std::istringstream saved(ledger.CarryText("Names", Join(names, "\n")));
  this->Part.clear();
  for (std::string name; std::getline(saved, name);)
  {
    this->Part[name].Keep(ledger[name]);
  }
}

void TableErrors::AppendTo(Table& table, Messages& summary) const
{
  std::map<std::string, std::vector<double>> errors;
  double independent = NotANumber;
  Index values = 0;
  for (const auto& [name, entry] : this->Entries)
  {
    std::vector<double> counts;
    for (const CorrelatedSeries::Uncertainty& found : entry.Effects.Estimate())
    {
      errors[name].push_back(found.StandardError);
      counts.push_back(found.StandardError > LeastError ? found.Independent : NotANumber);
    }
    if (name == "ReTau" || name == "UPlus" || name == "uuPlus")
    {
      independent = std::fmin(independent, Median(counts));
    }
    values = std::max(values, entry.Effects.Count());
  }
  if (values < CorrelatedSeries::FewestValues || independent < FewestIndependent)
  {
    summary.Add("Too few snapshots for standard errors, which are NaN: they take ",
      CorrelatedSeries::FewestValues, ", of which ", FewestIndependent, " are independent.");
    for (auto& [name, column] : errors)
    {
      std::fill(column.begin(), column.end(), NotANumber);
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
