#include "Filters/Cavitation/ThresholdSums.h"

#include "Common/Core/Memory.h"
#include "Filters/Cavitation/SiteCounts.h"
#include "Filters/Checks/AllZero.h"
#include "Filters/Grid/Ledger.h"

#include <mutex>
#include <numeric>

namespace wallflow
{
namespace
{
/// Judgements: an automatic range starts this share of its length before the onset, and is no
/// shorter than the last, in Cp.
constexpr double LeadShare = 0.1;
constexpr double LeadShareOfSeries = 0.6;
constexpr double LeastSpan = 1e-3;
/// Judgement: enough that most slots of a map of 101 x 101 are empty, and few enough for a cache.
constexpr std::size_t Slots = 1 << 16;
}

ThresholdSums::ThresholdSums(const ThresholdOrigin& origin)
  : Origin(origin)
  , Tested(Bins{ origin.Samples, {} }, 1, { { 0, 0 } })
  , Course(origin.Array, { 0 }, Variability::Any)
{
}

void ThresholdSums::SetThresholds(std::vector<double> thresholds)
{
  this->Sorted = this->Thresholds = std::move(thresholds);
  this->Volumes = Histogram(Length(this->Sorted) + 1);
  this->SiteChanges = Accumulator(Length(this->Sorted));
  this->SlotStarts.assign(Slots + 1, 0);
  std::sort(this->Sorted.begin(), this->Sorted.end());
  const double reach = 2 * std::fmax(std::abs(this->Origin.MinimumCp), LeastSpan);
  this->FirstSlot = -reach;
  this->SlotsPerUnit = Slots / (2 * reach);
  for (const double threshold : this->Sorted)
  {
    ++this->SlotStarts[this->SlotOf(threshold) + 1];
  }
  std::partial_sum(this->SlotStarts.begin(), this->SlotStarts.end(), this->SlotStarts.begin());
}

std::size_t ThresholdSums::SlotOf(double cp) const
{
  const double place = (cp - this->FirstSlot) * this->SlotsPerUnit;
  return place > 0 ? static_cast<std::int32_t>(std::min(place, Slots - 1.0)) : 0;
}

std::int32_t ThresholdSums::LevelOf(double cp) const
{
  const std::int32_t* slot = &this->SlotStarts[this->SlotOf(cp)];
  const double* sorted = this->Sorted.data();
  return static_cast<std::int32_t>(
    std::upper_bound(sorted + slot[0], sorted + slot[1], cp) - sorted);
}

void ThresholdSums::Add(const FlowGrid& grid, const Snapshot& snapshot)
{
  this->IsEmpty = false;
  const NamedField& tested = snapshot.Tested;
  const auto never = static_cast<std::int32_t>(this->Sorted.size());
  const std::unique_ptr<void, void (*)(void*)> memory(
    AllocateField(grid.Held().Count() * sizeof(std::int32_t)), ReleaseField);
  auto* levels = static_cast<std::int32_t*>(memory.get());
  std::mutex lock;
  this->Volumes.AddSnapshot(grid, grid.Whole(),
    [&](const Index3& start, Index count, Histogram::Entries& entries)
    {
      const Index first = grid.Held().Offset(start);
      const SampleChunk chunk(grid, { tested.Values }, start, count);
      double least = Infinity;
      for (Index n = 0; n < count; ++n)
      {
        const double cp = (chunk.Values[0][n] - tested.Level) * tested.Factor;
        const bool counts = std::isfinite(cp) && grid.IsFluid(first + n);
        least = counts ? std::min(least, cp) : least;
        levels[first + n] = counts ? this->LevelOf(cp) : never;
        entries.Bins[n] = counts ? levels[first + n] : Histogram::LeftOut;
      }
      const std::lock_guard<std::mutex> guard(lock);
      this->Lowest = std::min(this->Lowest, least);
    });
  this->Lowest = grid.Ranks->Minimum(this->Lowest);

  const std::vector<double> changes = CountSites(grid, levels, never);
  Accumulator part = this->SiteChanges.Emptied();
  std::copy(changes.begin(), changes.end(), part.Sums(0));
  part.Reweigh(grid.Weight);
  this->SiteChanges.MergeRanks(std::move(part), *grid.Ranks);

  if (snapshot.Time)
  {
    // Zeros must stay zeros to be named as such.
    const double level = IsAllZero(grid, tested.Values) ? 0 : tested.Level;
    this->Tested.AddSnapshot(grid, { tested.Values },
      [&](Accumulator& sums)
      {
        Shift(sums, 0, -level);
        this->Course.Add(snapshot.Time, sums, this->Tested.Binning());
      });
  }
}

void ThresholdSums::Keep(const Ledger& ledger)
{
  for (const auto& [name, value] : this->Origin.Options)
  {
    ledger.Same(name, value);
  }
  for (const double saved : ledger.Carry("FirstMinimumCp", { this->Origin.MinimumCp }))
  {
    if (this->IsEmpty)
    {
      this->Origin.MinimumCp = saved;
      this->Plan();
    }
  }
  try
  {
    ledger.Same("Thresholds", this->Thresholds);
  }
  catch (const Error&)
  {
    Fail("has other thresholds of Cp: either CavitationThreshold's settings differ, or the jobs "
         "chose their own ranges, which must be set for sums that are to be merged");
  }
  ledger.Sum("Volumes", this->Volumes);
  ledger.Sum("Sites", this->SiteChanges);
  ledger.Sum("Tested", this->Tested);
  this->Course.Keep(ledger);
  ledger.Least("MinimumCp", this->Lowest);
  this->IsEmpty = this->IsEmpty && !ledger.IsAdding();
}

std::vector<Column> ThresholdSums::Columns(int snapshots) const
{
  Profile volumes = this->Volumes.Weights();
  Profile sites = this->SiteChanges.Weights();
  std::partial_sum(volumes.begin(), volumes.end(), volumes.begin());
  std::partial_sum(sites.begin(), sites.end(), sites.begin());
  std::vector<Column> columns{ { "CpThreshold", this->Thresholds }, { "CavitatingFraction", {} },
    { "Sites", {} } };
  for (const double threshold : this->Thresholds)
  {
    const std::int32_t level = this->LevelOf(threshold) - 1;
    columns[1].Values.push_back(volumes[level] / volumes.back());
    columns[2].Values.push_back(sites[level] / snapshots);
  }
  return columns;
}

std::vector<double> Spread(const std::array<double, 2>& range, int count)
{
  std::vector<double> values(count, range[1]);
  for (int n = 0; n + 1 < count; ++n)
  {
    values[n] = range[0] + (range[1] - range[0]) * n / (count - 1);
  }
  return values;
}

std::array<double, 2> ThresholdSums::AutomaticSpan() const
{
  const double minimumCp = this->Origin.MinimumCp;
  const double span = std::fmax(std::abs(minimumCp), LeastSpan);
  return { minimumCp - (this->Origin.IsSeries ? LeadShareOfSeries : LeadShare) * span,
    minimumCp + span };
}
}
