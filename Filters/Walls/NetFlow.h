#pragma once

#include "Filters/Grid/Accumulator.h"
#include "Filters/Grid/FlowGrid.h"
#include "Filters/Walls/FlowFrame.h"

namespace wallflow
{
/// Which way the fluid as a whole moves along the stream, over snapshots. It is taken from some
/// hundred lines across the gap, the same on any number of ranks.
class NetFlow
{
public:
  /// Collective.
  void Add(const FlowGrid& grid, const Field& velocity, const FlowFrame& frame);
  void Keep(const Ledger& ledger) { ledger.Sum("Velocity", this->Sums); }

  /// 1 or -1, as seen from a wall with this velocity; 0 if no fluid passes it, as in a closed box.
  double Direction(double wallVelocity) const;

private:
  Accumulator Sums{ 1, 2 }; ///< of the velocity and its square
};
}
