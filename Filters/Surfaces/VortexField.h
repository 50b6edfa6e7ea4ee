#pragma once

#include "Filters/Derivatives/DerivativeMethod.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
struct VortexOptions
{
  enum Criteria
  {
    Q,
    Lambda2,
    SwirlingStrength
  };
  enum Normalizations
  {
    Automatic,
    None,
    PlaneRms
  };

  int Criterion = Q;
  int Normalization = Automatic;
  DerivativeMethod Method;
};

/// The arrays that ComputeVortexField fills, in the velocity's precision.
struct VortexArrays
{
  Field Depth; ///< the normalized criterion, with the sign that makes it negative in a vortex
  Field StreamwiseVorticity;
};

struct VortexReport
{
  bool Normalized = false;
  double AutomaticDepth = 0; ///< the magnitude of the automatic level; NaN if nothing swirls
  double FluidVolume = 0;    ///< of the cells where the criterion is finite
  Index NonFinite = 0;       ///< fluid samples whose velocity is not finite
};

/// The share of the fluid that the automatic level encloses, unless that is more than half of what
/// swirls at all.
constexpr double AutomaticShare = 0.03;

/// Computes a vortex criterion, and chooses a level for it. Values that are no more than the
/// rounding of the velocity become 0, so that a laminar flow has no vortices. Collective.
VortexReport ComputeVortexField(const FlowGrid& grid, const Field& velocity,
  const VortexOptions& options, const VortexArrays& arrays);
}
