#pragma once

// Assumed: the pressure's level means something. In an incompressible flow that is closed or
// periodic it does not, since only the gradient enters the equations, and solvers let it drift.

#include "Common/Core/Error.h"
#include "Common/Core/FlowDescription.h"

namespace wallflow
{
/// What the description says, or on Automatic whether the flow has no inlet or outlet. The
/// description must have been fitted to its grid.
bool HasArbitraryPressureLevel(const FlowDescription& flow);

/// A snapshot's pressure coefficient, and the value below which it cavitates.
struct CpLevels
{
  double Mean = 0;
  double Minimum = 0;
  double Threshold = 0;
  bool IsStored = false; ///< the solver wrote a coefficient, and so chose its reference
};

/// For a pressure whose level is arbitrary: warns if that level decides what cavitates.
void CheckReferencePressure(const std::string& array, const CpLevels& cp, Messages& warnings);
}
