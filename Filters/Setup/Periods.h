#pragma once

// The period of an axis. Point data may or may not store the first plane again at the far end,
// which changes the period by one step.

#include "Common/Core/Provenance.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// Whether the last plane of points along a periodic axis is the first again.
struct RepeatFinding
{
  std::optional<bool> Repeats;
  bool Firm = false; ///< shown by a velocity, which no later snapshot overrules
};

/// Updates a finding from a snapshot. The velocity decides. Where it does not vary, another array
/// that repeats does, and else the coordinates: a period tends to be a round number, or such a
/// multiple of pi. Collective.
void FindRepeat(const FlowGrid& grid, int axis, const Field& velocity,
  const std::function<std::vector<Field>()>& others, RepeatFinding& finding, Provenance& origins);

/// Whether an axis's period depends on that finding.
bool MayRepeat(const Axis& axis);

/// Makes an axis periodic. `given` is the period, or 0 to take it from the grid.
void SetPeriod(const Axis& axis, int index, double given, bool repeats, FlowDescription& flow,
  Messages& warnings);
}
