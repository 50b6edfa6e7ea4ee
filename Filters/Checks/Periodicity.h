#pragma once

// Assumed: an axis that is called periodic holds one period. Then the velocity is as smooth across
// the seam as it is beside it, and no planes at one end are copies of those at the other.

#include "Common/Core/Axis.h"
#include "Common/Core/Error.h"
#include "Common/Core/Field.h"

#include <optional>

namespace wallflow
{
/// Some lines along an axis, near its two ends. Each component of the velocity is a line.
struct LineEnds
{
  /// The samples that are wanted at each end.
  static constexpr Index MostDepth = 16;

  Index Depth = 0;
  std::vector<double> Values; ///< for each line its first Depth, then its last; NaN in solids
  Precision Type = Precision::Double;
  bool MeetBodies = false; ///< a body begins or ends on some of them
};

struct SeamFinding
{
  Index Overlap = 0; ///< so many planes at the end are copies of the first, where none should be
  bool Jumps = false;
};

/// Nothing if the lines do not vary, so that a later snapshot must tell.
std::optional<SeamFinding> JudgeSeam(const Axis& axis, const LineEnds& lines);

/// `points` is the extent of the input's grid. A mesh has none, and gets it from a FlowSetup.
/// `given` is the axis if the user has set its Period, and else null.
void ReportSeam(const SeamFinding& seam, int axis, const Axis* given, const Box& points,
  bool isMesh, Messages& warnings);
}
