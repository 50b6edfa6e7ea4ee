#pragma once

#include "Filters/Derivatives/Chunk.h"
#include "Filters/Grid/Accumulator.h"
#include "Filters/Grid/FlowGrid.h"

#include <functional>

namespace wallflow
{
/// The one histogram: an accumulator whose weights are the volumes of fluid in some bins, and whose
/// one variable, if it has one, is integrated over them. The sums do not depend on the threads.
class Histogram : public Accumulator
{
public:
  static constexpr int LeftOut = -1;

  /// Where the samples of a chunk go.
  struct Entries
  {
    std::array<int, ChunkLength> Bins;
    Chunk Values; ///< read only by a histogram that integrates
  };
  /// Fills the entries of `count` samples of a row. Threads call it at once.
  using Sorter = std::function<void(const Index3& start, Index count, Entries& entries)>;

  explicit Histogram(Index bins, bool integrates = false);

  /// Adds a snapshot's samples in a region, without its solids. Collective.
  void AddSnapshot(const FlowGrid& grid, const Box& region, const Sorter& sort);
};

/// Some samples of a row, for a sorter: the components of some fields, at most three in all.
struct alignas(64) SampleChunk
{
  SampleChunk(
    const FlowGrid& grid, const std::vector<Field>& fields, const Index3& start, Index count);

  std::array<Chunk, 3> Values;
};
}
