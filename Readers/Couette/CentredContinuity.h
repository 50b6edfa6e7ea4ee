#pragma once

#include "Readers/Couette/CellBalance.h"

namespace wallflow
{
/**
 * The continuity of the velocity at the cell centres. That is not divergence-free for any
 * difference formula, least of all in its smallest eddies. So the equation is weighted by long
 * waves in x and smooth windows in y, whose derivatives are exact and stand in for the velocity's.
 */
class CentredContinuity
{
public:
  /// A quick look reads one narrow band of each plane that it needs.
  CentredContinuity(VelSampler& sampler, const std::array<int, 3>& slots, bool quick);

  /// The balance between two levels. Level 0 is the lower wall, k + 1 the centres of plane k, and
  /// the last the upper wall. `levels` are their heights in any unit, and need only be near.
  CellBalance Between(Index level, const std::vector<double>& levels);

  /// The levels of cells of these heights.
  static std::vector<double> LevelsOf(const std::vector<double>& heights);

private:
  struct Plane
  {
    std::vector<Vector3> Terms; ///< du/dx dx, dv/dy dy and w, under each weight
    double Magnitude = 0;
  };
  const Plane& At(Index level);

  VelSampler& Sampler;
  std::array<int, 3> Slots;
  Index Width;                            ///< of a window, in rows
  std::vector<Index> Windows;             ///< their first rows
  std::vector<std::vector<double>> Waves; ///< a cosine and a sine for each wavenumber
  std::map<Index, Plane> Planes;
};
}
