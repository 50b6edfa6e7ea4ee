#pragma once

// Assumed: a flat grid holds the whole flow. One plane of a three-dimensional flow, as PIV gives
// it, lacks the derivatives across the plane, and often the third component of the velocity.

#include "Common/Core/Error.h"

namespace wallflow
{
/// What a plane does not show.
struct PlaneLacks
{
  bool Component = false;
  bool Derivatives = false;
};

/// The velocity on a flat grid that is not known to be a two-dimensional flow.
struct PlaneEvidence
{
  bool Fluctuates = false;      ///< within the plane
  bool Crosses = false;         ///< the component across the plane is not 0 everywhere
  bool IsUniformAcross = false; ///< by the user's word, or since the velocity is a mean
};

/// A flow without fluctuations lacks nothing that statistics would miss.
PlaneLacks FindLacks(const PlaneEvidence& evidence);
/// `axis` is normal to the plane, and `consequence` a clause that says what becomes of the results.
void WarnOfLacks(
  const PlaneLacks& lacks, int axis, const std::string& consequence, Messages& warnings);
}
