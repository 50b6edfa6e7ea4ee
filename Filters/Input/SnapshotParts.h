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
  /// The axis across which a flow is cut.
  static int AxisOf(const FlowDescription& flow, const Box& wholePoints);
  /// A few lines across all slabs, which meet both walls. Sums are planned on them.
  static Box Column(const InputParts& input, const FlowDescription& flow);

  /// The slabs that cover the samples in `needed`, for derivatives of some order, or of 0.
  SnapshotParts(const InputParts& input, const FlowGrid& grid, bool onCells, const Box& needed,
    int order, Messages& summary, Messages& warnings);

  /// Calls visit after each round has been fetched. False if a part cannot be read. Collective.
  bool ForEach(
    Communicator& ranks, std::optional<double> time, const std::function<void()>& visit) const;

private:
  const InputParts& Input;
  std::vector<std::array<Box, 2>> Slabs; ///< the points held and owned
};
}
