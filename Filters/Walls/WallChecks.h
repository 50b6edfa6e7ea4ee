#pragma once

#include "Filters/Grid/Accumulator.h"
#include "Filters/Walls/WallSlope.h"

namespace wallflow
{
/// What the faces of each of the six walls tell of whether their slope can be trusted: means that
/// are weighted by area. A body's face counts to the wall that looks the same way.
class WallEvidence : public Accumulator
{
public:
  WallEvidence();

  /// Adds those faces of a run whose slope is finite.
  void AddRun(const WallRun& run, const WallGradients& gradients, const Chunk& areas);

  /// Warns if the samples do not resolve the wall or do not point to its velocity, with the cause
  /// that fits and the setting that mends it.
  void CheckShear(const FlowGrid& grid, int axis, int side, Messages& warnings) const;
};

/// Warns if means over a span would pass off its variation as turbulence.
void WarnOfSpan(const FlowGrid& grid, int span, const char* advice, Messages& warnings);
}
