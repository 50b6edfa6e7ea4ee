#pragma once

// Assumed: the pressure's level means something. In an incompressible flow that is closed or
// periodic it does not, since only the gradient enters the equations, and solvers let it drift.

#include "Common/Core/ArrayRecord.h"
#include "Common/Core/Error.h"
#include "Common/Core/FlowDescription.h"

namespace wallflow
{
/// What the description says, or on Automatic whether the flow has no inlet or outlet. The
/// description must have been fitted to its grid.
bool HasArbitraryPressureLevel(const FlowDescription& flow);

/// Whether an array's volume mean is that of the whole domain. The mean of a subset or a slice also
/// has the waves that pass through it, and so cannot tell the level.
bool TellsLevel(const FlowDescription& flow, const ArrayRecord& array);

/// Whether statistics in time take each snapshot of an array about its own volume mean.
bool IsLevelled(const FlowDescription& flow, const ArrayRecord& array);
/// Says what becomes of the level, if the array is a pressure and that is arbitrary.
void ReportLevel(const FlowDescription& flow, const std::string& name, const ArrayRecord& array,
  Messages& summary, Messages& warnings);

/// A snapshot's pressure coefficient, and the value below which it cavitates.
struct CpLevels
{
  double Mean = 0;
  double Minimum = 0;
  double Threshold = 0;
  bool IsStored = false; ///< the solver wrote a coefficient, and so chose its reference
  bool OfPart = false;   ///< the mean is not that of the whole domain
};

/// For a pressure whose level is arbitrary: warns if that level decides what cavitates.
void CheckReferencePressure(const std::string& array, const CpLevels& cp, Messages& warnings);
}
