#pragma once

#include "Filters/Grid/FlowGrid.h"
#include "Filters/Input/InputParts.h"

namespace wallflow
{
/**
 * Cuts a snapshot that does not fit in memory into slabs of whole planes, and deals them to the
 * ranks in rounds.
 *
 * The planes are parallel to the wall, so lines along the periodic axes stay whole and no stencil
 * wraps from one slab to another. Each slab is read with the planes that its stencils reach.
 */
class SnapshotParts
{
public:
  explicit SnapshotParts(InputParts input);

  /// Brings a few lines across all slabs, which meet both walls, so that sums can be planned on
  /// them. False if they cannot be read.
  bool FetchColumn(const Communicator& ranks, std::optional<double> time = {}) const;

  /// Cuts the slabs that cover the samples in `needed`, for derivatives of some order, or of 0.
  void Cut(const FlowGrid& grid, bool onCells, const Box& needed, int order, Messages& summary,
    Messages& warnings);
  /// Calls visit after each round of slabs has been fetched. False if one cannot be read.
  /// Collective.
  bool ForEach(Communicator& ranks, const std::function<void()>& visit) const;

private:
  InputParts Input;
  int Across = 0;
  std::vector<std::array<Box, 2>> Slabs; ///< the points held and owned
};
}
