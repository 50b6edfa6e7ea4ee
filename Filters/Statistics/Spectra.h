#pragma once

#include "Filters/Statistics/Snapshot.h"
#include "Filters/Walls/WallReference.h"

namespace wallflow
{
/// Values on a grid over two coordinates, the first running fastest.
struct Map
{
  std::vector<double> X;
  std::vector<double> Y;
  Table Data;
};

/// One-dimensional spectra in planes parallel to the wall. Each rank transforms its share of the
/// lines. It assumes that the direction is periodic, and otherwise what Profiles does.
class Spectra : public RunningStatistics
{
public:
  /// Throws unless the direction is periodic and uniform. Collective.
  Spectra(
    const FlowGrid& grid, const Field& velocity, bool spanwise, Half half, Messages& warnings);

  /// The points of either map, from the walls of one snapshot. Collective.
  Box MapPoints(const FlowGrid& grid, const Field& velocity) const;
  void Add(const FlowGrid& grid, const Snapshot& snapshot) override;

  /// Lines left out because they hold a solid beside fluid, or a value that is not finite.
  Index BrokenLines() const { return this->LineMeans.NonFinite(); }
  /// The spectra over wavelength and y+, and the correlations over separation and y+.
  std::array<Map, 2> Finish(const FlowGrid& grid, Messages& warnings) const;

private:
  class Transformer;

  WallReference Walls;
  FlowFrame Frame;
  int Direction;
  Index Samples;         ///< in one period
  Index Modes;           ///< from 0 to the Nyquist mode
  Accumulator LineMeans; ///< by row, of u, v and w. Their variances are mode 0.
  Accumulator Energies;  ///< by row, uu, vv, ww and uv of each mode; the weights are those above
};
}
