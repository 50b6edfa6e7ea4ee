#pragma once

// Assumed: every finite number in the fluid was computed or measured. Files often mark those that
// were not by a fill value, which VTK's readers pass on without its attribute.

#include "Common/Core/Box.h"

#include <optional>

namespace wallflow
{
/// Judgement: solvers fill solids with NaN, or with values of this size and more.
constexpr double SmallestFiller = 1e20;

/// The ends of an array's values, among which a fill value stands apart.
struct ValueEnds
{
  std::array<double, 2> Lowest{ Infinity, Infinity }; ///< the lowest value, and the next
  std::array<double, 2> Highest{ -Infinity, -Infinity };
  double Shared = 0; ///< the largest value that two components of one vector have
  double Huge = 0;   ///< a finite one of SmallestFiller or more, which the others leave out

  /// Whether Add would have nothing to do.
  bool Encloses(double value) const
  {
    return value >= this->Lowest[1] && value <= this->Highest[1];
  }
  void Add(double value);
  void AddShared(double value);
  void Merge(const ValueEnds& other);
};

/// A value far from all others that is a usual filler, such as -9999, or fills whole vectors.
std::optional<double> FindFillValue(const ValueEnds& ends);

/// Whether a value is that filler, in either precision, or is as large as only fillers are.
inline bool IsFilled(double value, double filler)
{
  return std::abs(value) < SmallestFiller ? static_cast<float>(value) == static_cast<float>(filler)
                                          : std::isfinite(value);
}
}
