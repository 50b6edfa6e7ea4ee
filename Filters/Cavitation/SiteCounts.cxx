#include "Filters/Cavitation/SiteCounts.h"

#include "Common/Core/Memory.h"
#include "Common/Core/Tiles.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Cavitation/Sites.h"

#include <memory>
#include <numeric>
#include <utility>

namespace wallflow
{
namespace
{
using Label = std::int32_t;

/// Where two basins meet, and the level from which they are joined there.
struct Pass
{
  Label First = -1;
  Label Second = -1;
  Label Level = 0;
};

/// Keeps the lowest pass between each pair of basins that was seen lately. Others may repeat.
class Passes
{
public:
  void Add(Label a, Label b, Label level)
  {
    const Pass pass{ std::min(a, b), std::max(a, b), level };
    Pass& known = this->Recent[(static_cast<std::uint32_t>(pass.First) * 0x9e3779b1U +
                                 static_cast<std::uint32_t>(pass.Second) * 0x85ebca6bU) >>
      (32 - SlotBits)];
    if (known.First == pass.First && known.Second == pass.Second)
    {
      known.Level = std::min(known.Level, level);
      return;
    }
    this->Keep(known);
    known = pass;
  }
  /// Between two rows of cells that share faces.
  void AddRows(const Label* basins, const Label* levels, const Label* otherBasins,
    const Label* otherLevels, Index count)
  {
    // Listing the places first spares a branch that no processor could predict.
    this->Places.resize(count);
    Index found = 0;
    for (Index n = 0; n < count; ++n)
    {
      this->Places[found] = n;
      found += (basins[n] != otherBasins[n]) & ((basins[n] | otherBasins[n]) >= 0);
    }
    for (Index entry = 0; entry < found; ++entry)
    {
      const Index n = this->Places[entry];
      this->Add(basins[n], otherBasins[n], std::max(levels[n], otherLevels[n]));
    }
  }
  std::vector<Pass> Take()
  {
    for (const Pass& pass : this->Recent)
    {
      this->Keep(pass);
    }
    return std::move(this->Kept);
  }

private:
  static constexpr int SlotBits = 12;

  void Keep(const Pass& pass)
  {
    if (pass.First >= 0)
    {
      this->Kept.push_back(pass);
    }
  }

  std::vector<Pass> Recent = std::vector<Pass>(1 << SlotBits);
  std::vector<Pass> Kept;
  std::vector<Index> Places;
};

/// For each cell of a tile, its lowest neighbour there or itself; -1 if it is in no site. Among
/// equals the earliest counts as the lowest, so no path runs in a circle.
std::vector<Label> Descents(const Box& held, const Box& tile, const Label* levels, Label never)
{
  const Index width = tile.Size(0);
  const auto row = static_cast<Label>(width);
  const auto plane = static_cast<Label>(width * tile.Size(1));
  const std::vector<Label> outside(width, never);
  std::vector<Label> padded(width + 2, never);
  std::vector<Label> next(tile.Count());
  ForEachRow(tile,
    [&](Index j, Index k)
    {
      const auto rowAt = [&](Index y, Index z)
      {
        return tile.Spans(1, y) && tile.Spans(2, z) ? levels + held.Offset(tile.Begin[0], y, z)
                                                    : outside.data();
      };
      std::copy_n(rowAt(j, k), width, padded.begin() + 1);
      const auto first = static_cast<Label>(tile.Offset(tile.Begin[0], j, k));
      Vectorised(
        [=, own = padded.data() + 1, below = rowAt(j, k - 1), before = rowAt(j - 1, k),
          after = rowAt(j + 1, k), above = rowAt(j, k + 1), to = next.data() + first]
        {
#pragma omp simd
          for (Label n = 0; n < row; ++n)
          {
            Label lowest = below[n];
            Label step = -plane;
            const auto consider = [&](Label level, Label offset)
            {
              step = level < lowest ? offset : step;
              lowest = level < lowest ? level : lowest;
            };
            consider(before[n], -row);
            consider(own[n - 1], -1);
            consider(own[n], 0);
            consider(own[n + 1], 1);
            consider(after[n], row);
            consider(above[n], plane);
            to[n] = own[n] < never ? first + n + step : -1;
          }
        });
    });
  return next;
}

/// Numbers the basins of a tile from 0, and returns the level of each one's minimum.
std::vector<Label> FindBasins(
  const Box& held, const Box& tile, const Label* levels, Label never, Label* basins)
{
  // A cell whose basin is known holds -2 less its number.
  std::vector<Label> next = Descents(held, tile, levels, never);
  std::vector<Label> minima;
  Label cell = 0;
  ForEachRow(tile,
    [&](Index j, Index k)
    {
      Label* row = basins + held.Offset(tile.Begin[0], j, k);
      for (Index n = 0; n < tile.Size(0); ++n, ++cell)
      {
        Label end = cell;
        while (next[end] >= 0 && next[end] != end)
        {
          end = next[end];
        }
        if (next[end] == end)
        {
          next[end] = -2 - static_cast<Label>(minima.size());
          const Index rows = end / tile.Size(0);
          minima.push_back(levels[held.Offset(tile.Begin[0] + end % tile.Size(0),
            tile.Begin[1] + rows % tile.Size(1), tile.Begin[2] + rows / tile.Size(1))]);
        }
        const Label mark = next[end];
        for (Label on = cell; on != end;)
        {
          on = std::exchange(next[on], mark);
        }
        row[n] = -2 - mark;
      }
    });
  return minima;
}

/// From a tile's cells to those that follow them within this rank's own.
std::vector<Pass> PassesOfTile(
  const FlowGrid& grid, const Box& tile, const Label* basins, const Label* levels)
{
  const Box& held = grid.Held();
  const Index3 strides{ 1, held.Size(0), held.Size(0) * held.Size(1) };
  Passes passes;
  ForEachRow(tile,
    [&](Index j, Index k)
    {
      const Index3 start{ tile.Begin[0], j, k };
      const Index at = held.Offset(start);
      for (int axis = 0; axis < 3; ++axis)
      {
        if (const Index to = at + strides[axis]; grid.Owned().Spans(axis, start[axis] + 1))
        {
          passes.AddRows(
            basins + at, levels + at, basins + to, levels + to, tile.Size(0) - (axis == 0 ? 1 : 0));
        }
      }
    });
  return passes.Take();
}

/// Across the upper ends of this rank's own cells. Collective.
std::vector<Pass> PassesBeyond(const FlowGrid& grid, const Label* basins, const Label* levels)
{
  const auto planesOf = [&](int rank) { return PlanesBeyond(grid, rank); };
  const std::vector<Box> planes = planesOf(grid.Ranks->Rank());
  const auto otherBasins = FetchBoxes(*grid.Ranks, grid.Layout, basins, sizeof(Label), planesOf);
  const auto otherLevels = FetchBoxes(*grid.Ranks, grid.Layout, levels, sizeof(Label), planesOf);
  Passes passes;
  for (int axis = 0; axis < 3; ++axis)
  {
    const auto* basin = reinterpret_cast<const Label*>(otherBasins[axis].data());
    const auto* level = reinterpret_cast<const Label*>(otherLevels[axis].data());
    const Index width = planes[axis].Size(0);
    ForEachRow(planes[axis],
      [&](Index j, Index k)
      {
        Index3 start{ planes[axis].Begin[0], j, k };
        start[axis] = grid.Owned().End[axis] - 1;
        const Index at = grid.Held().Offset(start);
        passes.AddRows(basins + at, levels + at, basin, level, width);
        basin += width;
        level += width;
      });
  }
  return passes.Take();
}

/// The passes that join what no lower ones have joined.
std::vector<Pass> Joining(const std::vector<Pass>& passes, Index basins, Index levels)
{
  std::vector<Index> starts(levels + 1);
  for (const Pass& pass : passes)
  {
    ++starts[pass.Level + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Pass> sorted(passes.size());
  for (const Pass& pass : passes)
  {
    sorted[starts[pass.Level]++] = pass;
  }

  std::vector<Label> parents(basins);
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](Label basin)
  {
    for (; parents[basin] != basin; basin = parents[basin])
    {
      parents[basin] = parents[parents[basin]];
    }
    return basin;
  };
  std::vector<Pass> joining;
  for (const Pass& pass : sorted)
  {
    const Label first = root(pass.First);
    const Label second = root(pass.Second);
    if (first != second)
    {
      parents[std::max(first, second)] = std::min(first, second);
      joining.push_back(pass);
    }
  }
  return joining;
}
}

std::vector<double> CountSites(const FlowGrid& grid, const Label* levels, Index count)
{
  Communicator& ranks = *grid.Ranks;
  const Box& held = grid.Held();
  const Box& owned = grid.Owned();
  const std::unique_ptr<void, void (*)(void*)> memory(
    AllocateField(held.Count() * sizeof(Label)), ReleaseField);
  auto* basins = static_cast<Label*>(memory.get());
  const auto minima = MapTiles<std::vector<Label>>(owned,
    [&](const Box& tile)
    { return FindBasins(held, tile, levels, static_cast<Label>(count), basins); });

  std::vector<double> changes(count);
  std::vector<Index> firsts{ 0 };
  for (const std::vector<Label>& ofTile : minima)
  {
    firsts.push_back(firsts.back() + Length(ofTile));
    for (const Label level : ofTile)
    {
      ++changes[level];
    }
  }
  ranks.Sum(changes);
  const std::vector<Index> counts = ranks.AllGather(std::vector<Index>{ firsts.back() });
  const Index total = std::accumulate(counts.begin(), counts.end(), Index{ 0 });
  if (total > std::numeric_limits<Label>::max())
  {
    Fail("The pressure has more than 2^31 local minima, which are too many to count its sites.");
  }
  const Index offset = std::accumulate(counts.begin(), counts.begin() + ranks.Rank(), Index{ 0 });
  const std::vector<Box> tiles = Tiles(owned);
  ParallelFor(Length(tiles), owned.Count(),
    [&](Index begin, Index end)
    {
      for (Index n = begin; n < end; ++n)
      {
        ForEachRow(tiles[n],
          [&, first = static_cast<Label>(offset + firsts[n])](Index j, Index k)
          {
            Label* row = basins + held.Offset(owned.Begin[0], j, k);
            std::transform(row, row + owned.Size(0), row,
              [first](Label basin) { return basin < 0 ? basin : first + basin; });
          });
      }
    });

  std::vector<Pass> passes = PassesBeyond(grid, basins, levels);
  for (const std::vector<Pass>& ofTile : MapTiles<std::vector<Pass>>(
         owned, [&](const Box& tile) { return PassesOfTile(grid, tile, basins, levels); }))
  {
    passes.insert(passes.end(), ofTile.begin(), ofTile.end());
  }
  // A pass that joins nothing on its own rank joins nothing at all.
  for (const Pass& pass : Joining(ranks.Gather(Joining(passes, total, count)), total, count))
  {
    --changes[pass.Level];
  }
  changes.resize(ranks.Rank() == 0 ? count : 0);
  return changes;
}
}
