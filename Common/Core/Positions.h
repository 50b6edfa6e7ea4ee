#pragma once

// The one test of whether two positions are the same. Two positions that are meant to be one differ
// for two reasons: they were stored with few digits, and a mesher or a user placed them inexactly.
// The first grows with the distance from the origin, and the second is a share of a cell.

#include "Common/Core/Field.h"

#include <vector>

namespace wallflow
{
/// Rounding bound: storing a float costs 6e-8 of its size, and a position takes up to three steps.
constexpr double SingleRounding = 2e-7;
/// Rounding bound: text with 15 digits, or a sum of some thousand widths in double.
constexpr double DoubleRounding = 1e-14;
/// Error that matters: a sample that is off by this share of its cell changes a slope by 0.1 %.
constexpr double NegligibleShareOfCell = 1e-3;
/// Geometry: a centre is half a cell from its face, and halfway there the two cannot be told apart.
constexpr double DistinctShareOfCell = 0.25;

/// How far a number of this size may be off after being stored in a precision.
inline double RoundingOf(double size, Precision precision)
{
  return (precision == Precision::Single ? SingleRounding : DoubleRounding) * std::abs(size);
}

/// How far any of some sorted positions may be off. There must be at least one.
inline double RoundingOf(const std::vector<double>& positions, Precision precision)
{
  return RoundingOf(std::max(std::abs(positions.front()), std::abs(positions.back())), precision);
}

/// How far apart two positions may be and still be the same, among cells of this width.
inline double PositionTolerance(double width, double rounding)
{
  return std::min(DistinctShareOfCell * width, NegligibleShareOfCell * width + rounding);
}

/// `width` is that of the cells there, and `rounding` comes from RoundingOf or Axis::Rounding.
inline bool SamePosition(double first, double second, double width, double rounding)
{
  return std::abs(first - second) <= PositionTolerance(width, rounding);
}
}
