#pragma once

// Sunfluidh's fields come with cell centres alone. This compares them and finds their faces, on the
// assumption that each centre is the middle of its cell.

#include "Common/Core/Faces.h"
#include "Common/Core/Positions.h"

#include <optional>

namespace wallflow
{
/// Rounding bound: two numbers that went through floats, or through text with seven digits.
constexpr double TextRounding = 1e-6;

/// SamePosition for two coordinates from any files of a run.
inline bool SameCoordinate(double first, double second, double width)
{
  return SamePosition(first, second, width, TextRounding * std::abs(first));
}
/// The distance from a centre to its nearer neighbour. A lone centre stands for a very thin cell.
double SpacingAt(const std::vector<double>& centres, Index i);
/// Whether two lists of one length agree but for a rounding error. Unlike SameCoordinate, it allows
/// no share of a cell, so one list may replace the other without loss.
bool AllWithin(
  const std::vector<double>& first, const std::vector<double>& second, double rounding);
/// The number of fewest decimal digits within a tolerance of a value.
double Simplest(double value, double tolerance);
/// The cell that each centre is the midpoint of; none at all if one is not.
std::vector<Index> CellsAt(const std::vector<double>& faces, const std::vector<double>& centres);

/// What is known of the two ends of a row of cells.
struct EndHints
{
  std::array<std::optional<double>, 2> Faces;
  std::array<std::optional<double>, 2> GhostCentres;
};

struct MirroredFaces
{
  std::vector<double> Faces;
  bool Guessed = false; ///< the hints do not settle them
};

/**
 * The faces whose midpoints are these centres. The first is a known face, else the first estimate
 * that leaves no zigzag. A known last face takes out what rounding adds on the way.
 */
MirroredFaces MirrorFaces(
  const std::vector<double>& centres, const EndHints& hints, Precision precision);
}
