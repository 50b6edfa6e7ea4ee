#include "Filters/Statistics/Histogram.h"

#include "Common/Core/Tiles.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Statistics/ChunkSums.h"

namespace wallflow
{
namespace
{
/// Neighbours often share a bin, and would wait for each other's addition. So each sum has some
/// copies, as long as they fit in a core's cache.
constexpr int Copies = 8;
constexpr Index MostCopiedSums = 1 << 16;
/// Each task has sums of its own, which together must stay far smaller than a field.
constexpr Index SamplesPerSum = 16;
constexpr Index MostTasks = 256;

/// What is left out goes to a slot before the first bin, which spares a branch.
template <int Terms>
void AddTile(
  const FlowGrid& grid, const Box& tile, const Histogram::Sorter& sort, int copies, double* sums)
{
  alignas(64) Histogram::Entries entries{};
  alignas(64) Chunk volumes;
  alignas(64) std::array<double, 2 * ChunkLength> pairs; // a volume and its integral, added at once
  ForEachChunk(tile,
    [&](const Index3& start, Index count)
    {
      sort(start, count, entries);
      Vectorised(
        [&, length = static_cast<int>(count), copies, sums]
        {
          Metric(grid).FluidVolumes(start, length, volumes.data());
          int* slots = entries.Bins.data();
          for (int n = 0; grid.Mask && n < length; ++n)
          {
            slots[n] = volumes[n] > 0 ? slots[n] : Histogram::LeftOut;
          }
          const int total = length;
          const int spread = copies;
          WALLFLOW_INDEPENDENT
          for (int n = 0; n < total; ++n)
          {
            slots[n] = Terms * (spread * (1 + slots[n]) + (n & (spread - 1)));
            if constexpr (Terms == 2)
            {
              pairs[2 * n] = volumes[n];
              pairs[2 * n + 1] = volumes[n] * entries.Values[n];
            }
          }
          double* const all = sums;
          const double* const added = Terms == 2 ? pairs.data() : volumes.data();
#pragma GCC unroll 4
          for (int n = 0; n < total; ++n)
          {
            std::conditional_t<Terms == 2, Lanes<2>, double> sum;
            decltype(sum) more;
            std::memcpy(&sum, all + slots[n], sizeof(sum));
            std::memcpy(&more, added + Terms * n, sizeof(more));
            sum += more;
            std::memcpy(all + slots[n], &sum, sizeof(sum));
          }
        });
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
  int copies = Copies;
  while (copies > 1 && copies * terms * slots > MostCopiedSums)
  {
    copies /= 2;
  }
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
        (terms > 1 ? AddTile<2> : AddTile<1>)(grid, tiles[tile], sort, copies, sums.data());
      }
      for (Index term = 0; term < terms; ++term)
      {
        for (Index bin = 0; bin < own.BinCount(); ++bin)
        {
          for (int copy = 0; copy < copies; ++copy)
          {
            own.Sums(term)[bin] += sums[terms * (copies * (1 + bin) + copy) + term];
          }
        }
      }
    });
  part.Reweigh(grid.Weight);
  this->MergeRanks(std::move(part), *grid.Ranks);
}
}
