#pragma once

#include "Filters/Grid/FlowGrid.h"

#include <optional>

namespace wallflow
{
/// Consecutive planes of samples along one axis.
struct StationRange
{
  Index Begin = 0;
  Index End = 0;
  std::optional<double> Position; ///< to interpolate at, between at most two planes
};

/// The planes that the property Station asks for. Without values it means all of a periodic
/// stream, and the middle of any other.
StationRange SelectStations(
  const Axis& axis, int stream, const std::vector<double>& station, Messages& warnings);

/// The planes that the property Span asks for: all, the nearest to a position, or those in a range.
StationRange SelectSpan(const Axis& axis, const std::vector<double>& span);
}
