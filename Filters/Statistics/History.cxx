#include "Filters/Statistics/History.h"

#include <numeric>

namespace wallflow
{
namespace
{
/// Judgements: enough to show the mean's shape, and few enough to average its eddies out. A profile
/// has whole planes to average over.
constexpr Index ZonesPerAxis = 4;
constexpr Index ZonesOfProfile = 12;
/// Rounding bound: sums are about references from an earlier snapshot, which leave this share of
/// its mean square in a snapshot of zeros.
constexpr double LeastSquare = 1e-12;

double SquareOf(const SnapshotMeasures& measures)
{
  return measures.Mean * measures.Mean + measures.Spread * measures.Spread + measures.Energy;
}
}

double MeanOverBins(const Accumulator& sums, const Profile& values)
{
  double total = 0;
  double volume = 0;
  for (Index bin = 0; bin < sums.BinCount(); ++bin)
  {
    if (sums.Weight(bin) > 0 && !std::isnan(values[bin]))
    {
      total += sums.Weight(bin) * values[bin];
      volume += sums.Weight(bin);
    }
  }
  return total / volume;
}

double VarianceOverBins(const Accumulator& sums, const std::vector<int>& variables)
{
  double variance = 0;
  for (const int variable : variables)
  {
    variance += MeanOverBins(sums, sums.Central({ variable, variable }));
  }
  return std::max(variance, 0.0);
}

History::History(
  std::string name, std::vector<int> variables, Variability variability, bool lacksEnergy)
  : Name(std::move(name))
  , Variables(std::move(variables))
  , Varies(variability)
  , LacksEnergy(lacksEnergy)
{
}

void History::Add(const std::optional<double>& time, const Accumulator& sums, const Bins& bins,
  double within, const std::array<bool, 3>& pooled)
{
  if (!time || this->Variables.empty())
  {
    return;
  }
  const Box all = bins.All();
  Box zones;
  for (int axis = 0; axis < 3; ++axis)
  {
    zones.End[axis] = pooled[axis] ? 1 : all.Size(axis);
  }
  const Index bands = zones.Count();
  for (Index& count : zones.End)
  {
    count = std::min(count == bands ? ZonesOfProfile : ZonesPerAxis, count);
  }
  const Index components = Length(this->Variables);
  const double level = components > 1 ? 0 : MeanOverBins(sums, sums.Means(this->Variables[0]));
  if ((!this->ZoneShares.empty() && Length(this->ZoneShares) != zones.Count()) ||
    (!this->Series.empty() && Length(this->Series[0].Zones) != zones.Count() * components))
  {
    Fail("The saved sums follow '", this->Name, "' on another grid.");
  }
  SnapshotMeasures& measures = this->Series.emplace_back();
  measures.Zones.resize(zones.Count() * components);
  Profile volumes(zones.Count(), 0.0);
  double squares = 0;
  ForEachSample(all,
    [&](const Index3& at)
    {
      const auto along = [&](int axis)
      { return (at[axis] - all.Begin[axis]) * zones.End[axis] / all.Size(axis); };
      const Index zone = zones.Offset(along(0), along(1), along(2));
      const Index bin = all.Offset(at);
      const double weight = sums.Weight(bin);
      volumes[zone] += weight;
      for (Index c = 0; c < components && weight > 0; ++c)
      {
        const double mean = sums.Mean(bin, this->Variables[c]);
        measures.Zones[zone * components + c] += weight * mean;
        squares += weight * (mean - level) * (mean - level);
      }
    });
  const double volume = std::accumulate(volumes.begin(), volumes.end(), 0.0);
  if (this->ZoneShares.empty() && volume > 0)
  {
    this->ZoneShares = 1 / volume * volumes;
  }
  for (Index n = 0; n < Length(measures.Zones) && volume > 0; ++n)
  {
    measures.Zones[n] *= std::sqrt(this->ZoneShares[n / components]) / volumes[n / components];
  }
  measures.Time = *time;
  measures.Spread = std::sqrt(squares / volume);
  measures.Mean = components > 1 ? measures.Spread : level;
  measures.Energy = VarianceOverBins(sums, this->Variables) + within;
  const auto earlier = std::find_if(this->Series.rbegin() + 1, this->Series.rend(),
    [](const SnapshotMeasures& snapshot) { return !snapshot.IsZero; });
  const double usual = earlier == this->Series.rend() ? 0 : SquareOf(*earlier);
  if (SquareOf(measures) <= (std::isfinite(usual) ? LeastSquare * usual : 0))
  {
    measures.Mean = measures.Spread = measures.Energy = 0;
    measures.IsZero = true;
  }
}

void History::Keep(const Ledger& ledger)
{
  const Ledger own = ledger["History of " + this->Name];
  if (const std::vector<double>& shares = own.Carry("Shares", this->ZoneShares);
      this->ZoneShares.empty())
  {
    this->ZoneShares = shares;
  }
  std::vector<double> rows;
  std::vector<double> zones;
  for (const SnapshotMeasures& one : this->Series)
  {
    rows.insert(rows.end(), { one.Time, one.Mean, one.Spread, one.Energy });
    zones.insert(zones.end(), one.Zones.begin(), one.Zones.end());
  }
  const std::vector<double>& savedRows = own.Carry("Snapshots", rows, 4);
  const Index count = Length(savedRows) / 4;
  const std::vector<double>& savedZones = own.Carry("Zones", zones, std::max<Index>(1, count));
  for (Index n = 0; n < count; ++n)
  {
    const double* row = &savedRows[4 * n];
    const Index width = Length(savedZones) / count;
    if (!std::isfinite(row[0]) || (!this->Series.empty() && Length(this->Series[0].Zones) != width))
    {
      own.Refuse();
    }
    const auto first = savedZones.begin() + n * width;
    this->Series.push_back({ row[0], { first, first + width }, row[1], row[2], row[3],
      row[1] == 0 && row[2] == 0 && row[3] == 0 });
  }
}

bool History::Check(const Accumulator& sums, Messages& warnings, double within) const
{
  if (this->Series.size() < 2)
  {
    return false;
  }
  const double variance = VarianceOverBins(sums, this->Variables) + within;
  std::vector<SnapshotMeasures> series = this->Series;
  std::stable_sort(series.begin(), series.end(),
    [](const SnapshotMeasures& a, const SnapshotMeasures& b) { return a.Time < b.Time; });
  // What a mean has left of the energy is that of a few large eddies, which come and go.
  for (SnapshotMeasures& snapshot : series)
  {
    snapshot.Energy = this->LacksEnergy ? variance : snapshot.Energy;
  }
  return CheckSteadiness(this->Name, this->Varies, series, variance, warnings);
}
}
