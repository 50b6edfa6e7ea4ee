#include "Filters/Statistics/Histogram.h"

#include "Common/Core/Tiles.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Statistics/ChunkSums.h"

#include <numeric>

namespace wallflow
{
namespace
{
/// Neighbours often share a bin, and would wait for each other's addition. So each sum has some
/// copies, as long as they fit in a core's cache.
constexpr Index Copies = 4;
constexpr Index MostCopiedSums = 1 << 14;
/// Each task has sums of its own, which together must stay far smaller than a field.
constexpr Index SamplesPerSum = 16;
constexpr Index MostTasks = 256;

/// What is left out goes to a slot before the first bin, which spares a branch.
void AddTile(const FlowGrid& grid, const Box& tile, const Histogram::Sorter& sort, Index copies,
  double* sums, double* integrals)
{
  Histogram::Entries entries{};
  Chunk volumes;
  ForEachChunk(tile,
    [&](const Index3& start, Index count)
    {
      sort(start, count, entries);
      Metric(grid).FluidVolumes(start, count, volumes.data());
      for (Index n = 0; grid.Mask && n < count; ++n)
      {
        entries.Bins[n] = volumes[n] > 0 ? entries.Bins[n] : Histogram::LeftOut;
      }
      for (Index n = 0; n < count; ++n)
      {
        sums[copies * (1 + entries.Bins[n]) + (n & (copies - 1))] += volumes[n];
      }
      for (Index n = 0; integrals && n < count; ++n)
      {
        integrals[copies * (1 + entries.Bins[n]) + (n & (copies - 1))] +=
          volumes[n] * entries.Values[n];
      }
    });
}
}

SampleChunk::SampleChunk(
  const FlowGrid& grid, const std::vector<Field>& fields, const Index3& start, Index count)
{
  const Index first = grid.Held().Offset(start);
  const std::array<double*, 3> all{ this->Values[0].data(), this->Values[1].data(),
    this->Values[2].data() };
  VectorisedByWidth(
    [&](auto width) { Separate<decltype(width)::value>(fields, first, count, all.data()); });
}

Histogram::Histogram(Index bins, bool integrates)
  : Accumulator(bins, integrates ? 1 : 0)
{
}

void Histogram::AddSnapshot(const FlowGrid& grid, const Box& region, const Sorter& sort)
{
  const Box box = grid.Owned().Intersect(region);
  const std::vector<Box> tiles = Tiles(box, StreamingTiles);
  const Index terms = Length(this->Terms());
  const Index slots = 1 + this->BinCount();
  const Index copies = terms * slots <= MostCopiedSums ? Copies : 1;
  const Index length = copies * terms * slots;
  const Index tasks = std::min(
    Length(tiles), 2 * std::clamp<Index>(box.Count() / (SamplesPerSum * length), 1, MostTasks / 2));
  Accumulator part = this->Emptied();
  part.AddInParallel(tasks, box.Count(),
    [&](Index task, Accumulator& own)
    {
      std::vector<double> sums(length, 0.0);
      for (Index tile = Length(tiles) * task / tasks; tile < Length(tiles) * (task + 1) / tasks;
           ++tile)
      {
        AddTile(
          grid, tiles[tile], sort, copies, sums.data(), terms > 1 ? &sums[length / 2] : nullptr);
      }
      for (Index term = 0; term < terms; ++term)
      {
        for (Index bin = 0; bin < own.BinCount(); ++bin)
        {
          const double* first = &sums[copies * (term * slots + 1 + bin)];
          own.Sums(term)[bin] = std::accumulate(first, first + copies, 0.0);
        }
      }
    });
  part.Reweigh(grid.Weight);
  this->MergeRanks(std::move(part), *grid.Ranks);
}
}
