#pragma once

// From a file's arrays, one for each component and with ghosts, to an interleaved array. Each
// thread reads a tile plane by plane, so the bytes are still in its cache when it interleaves them.

#include "Common/Core/Tiles.h"
#include "Readers/IO/FieldSource.h"
#include "Readers/IO/InputFile.h"

namespace wallflow
{
/// Judgement: values this large are fillers or have diverged.
constexpr double HugeValue = 1e25;

/// One thread's scratch for the rows that it reads.
using RowBuffers = std::array<std::vector<char>, 6>;

/// Where one component lies in a file.
struct StoredField
{
  Index Offset = -1;      ///< in bytes; -1 gives zeros
  int StaggeredAxis = -1; ///< it is stored on the upper faces of this axis, and is to be centred
};

/// A tile of an array. Boxes are in the indices of the whole grid.
struct TileRequest
{
  Box Stored; ///< the file's cells with their ghosts
  Box Wanted;
  Box Layout;   ///< of Target
  Field Target; ///< of one or three components, in the file's precision
  bool Swapped; ///< the file's byte order is not the host's
  double Factor = 1;
  /// If present, it gets each upper face less the centred value, after Target and laid out alike.
  Field FaceDifferences{};
};

/// Reads, centres, scales and interleaves. Returns true if a value is NaN or huge.
bool ReadTile(const InputFile& file, const std::array<StoredField, 3>& fields,
  const TileRequest& request, RowBuffers& buffers);

/// Wide, since each plane of a tile costs a system call, but within the L2 cache.
constexpr TileSize ReadingTiles(Index valueBytes)
{
  return { 131072 / valueBytes, 8 };
}

/// Calls read(part, target, buffers) for each part of each target, in one parallel loop. A target
/// becomes Suspect if any of its calls returns true.
template <typename Read>
void ReadParts(Index parts, Index samples, std::vector<FieldSource::Target>& targets, Read&& read)
{
  const Index count = Length(targets);
  std::vector<char> suspect(parts * count);
  ParallelFor(parts * count, samples,
    [&](Index begin, Index end)
    {
      thread_local RowBuffers buffers; // new ones for each part would cost page faults
      for (Index task = begin; task < end; ++task)
      {
        suspect[task] = read(task / count, targets[task % count], buffers) ? 1 : 0;
      }
    });
  for (Index task = 0; task < parts * count; ++task)
  {
    targets[task % count].Suspect = targets[task % count].Suspect || suspect[task] != 0;
  }
}
}
