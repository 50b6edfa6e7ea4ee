#include "Filters/Cavitation/ThresholdSums.h"

#include "Common/Core/Vectorise.h"
#include "Filters/Cavitation/SiteCounts.h"
#include "Filters/Checks/AllZero.h"
#include "Filters/Grid/BitWords.h"
#include "Filters/Grid/Ledger.h"

#include <atomic>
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
/// Judgements: enough slots that most hold no threshold, and few enough for a cache.
constexpr double SlotsPerThreshold = 128;
constexpr double MostSlots = 1 << 17;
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
  std::sort(this->Sorted.begin(), this->Sorted.end());
  // Thresholds far from any Cp share the slots at the ends.
  const double reach = 2 * std::fmax(std::abs(this->Origin.MinimumCp), LeastSpan);
  const double first = std::clamp(this->Sorted.front(), -reach, reach);
  const double span = std::clamp(this->Sorted.back(), -reach, reach) - first;
  const double count = std::min(SlotsPerThreshold * Length(this->Sorted), MostSlots);
  this->Slots.PerUnit = (count - 3) / (span > 0 ? span : reach);
  this->Slots.Start = first - 1.5 / this->Slots.PerUnit;
  this->Slots.Last = count - 1;
  std::vector<std::int32_t> starts(static_cast<std::size_t>(count) + 1);
  for (const double threshold : this->Sorted)
  {
    ++starts[this->Slots.Of(threshold) + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  this->SlotLevels.resize(starts.size() - 1);
  std::transform(starts.begin(), starts.end() - 1, starts.begin() + 1, this->SlotLevels.begin(),
    [](std::int32_t own, std::int32_t next) { return own == next ? own : ~own; });
  this->SlotLevels.push_back(static_cast<std::int32_t>(this->Sorted.size()));
}

std::int32_t ThresholdSums::Search(std::int32_t slot, double cp) const
{
  const auto start = [&](std::int32_t n)
  { return this->Sorted.begin() + std::max(this->SlotLevels[n], ~this->SlotLevels[n]); };
  return static_cast<std::int32_t>(
    std::upper_bound(start(slot), start(slot + 1), cp) - this->Sorted.begin());
}

template <typename Real>
double ThresholdSums::FindLevels(const FlowGrid& grid, const NamedField& tested, Index first,
  Index count, double lowest, int* levels, int* bins) const
{
  Vectorised(
    [&]
    {
      const Real* values = tested.Values.Tuple<Real>(first);
      const auto cpOf = [values, level = tested.Level, factor = tested.Factor](Index n)
      { return (values[n] - level) * factor; };
      const SlotScale scale = this->Slots;
      const Index samples = count;
      // What does not count gets the slot after the last, whose level is never reached.
      const double none = scale.Last + 1;
      const auto noSlot = static_cast<int>(none);
      int* __restrict slots = bins;
      int* __restrict found = levels;
      Prefetch(values + 2 * samples, samples);
      for (Index n = 0; n < samples; ++n)
      {
        const double cp = cpOf(n);
        const double place = scale.Place(cp);
        slots[n] = static_cast<int>(IsFinite(cp) ? place : none);
      }
      const unsigned char* fluid = grid.Mask;
      for (Index n = 0; fluid && n < samples; ++n)
      {
        slots[n] = std::max(slots[n], fluid[first + n] != 0 ? 0 : noSlot);
      }
      const std::int32_t* table = this->SlotLevels.data();
#pragma GCC unroll 8
      for (Index n = 0; n < samples; ++n)
      {
        found[n] = table[slots[n]];
      }
      int lowestSlot = noSlot;
      int lowestLevel = 0;
      for (Index n = 0; n < samples; ++n)
      {
        lowestSlot = std::min(lowestSlot, slots[n]);
        lowestLevel = std::min(lowestLevel, found[n]);
      }
      for (Index n = 0, end = lowestSlot <= scale.Of(lowest) ? samples : 0; n < end; ++n)
      {
        lowest = slots[n] == noSlot ? lowest : std::min(lowest, cpOf(n));
      }
      if (lowestLevel < 0)
      {
        static_assert(ChunkLength % WordBits == 0);
        std::array<unsigned char, ChunkLength> open{};
        std::transform(found, found + samples, open.begin(), [](int level) { return level < 0; });
        for (Index start = 0; start < samples; start += WordBits)
        {
          ForEachBit(Pack<0>(&open[start]),
            [&](int bit)
            { found[start + bit] = this->Search(slots[start + bit], cpOf(start + bit)); });
        }
      }
      for (Index n = 0; n < samples; ++n)
      {
        const int level = found[n];
        slots[n] = slots[n] == noSlot ? Histogram::LeftOut : level;
      }
    });
  return lowest;
}

void ThresholdSums::Add(const FlowGrid& grid, const Snapshot& snapshot)
{
  this->IsEmpty = false;
  const NamedField& tested = snapshot.Tested;
  SiteCounter sites(grid, static_cast<SiteCounter::Level>(this->Sorted.size()));
  std::atomic<double> lowest{ this->Lowest };
  this->Volumes.AddSnapshot(grid, grid.Whole(),
    [&](const Index3& start, Index count, Histogram::Entries& entries)
    {
      std::array<SiteCounter::Level, ChunkLength> levels;
      double known = lowest;
      double least = known;
      Dispatch(tested.Values.Type,
        [&](auto real)
        {
          least = this->FindLevels<decltype(real)>(grid, tested, grid.Held().Offset(start), count,
            known, levels.data(), entries.Bins.data());
        });
      sites.Set(start, count, levels.data());
      while (least < known && !lowest.compare_exchange_weak(known, least))
      {
      }
    });
  this->Lowest = grid.Ranks->Minimum(lowest.load());

  const std::vector<double> changes = sites.Changes();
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
    const std::int32_t level = this->Search(this->Slots.Of(threshold), threshold) - 1;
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
