#pragma once

#include "Common/Core/Table.h"
#include "Filters/Grid/Lines.h"
#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/Folding.h"
#include "Filters/Walls/Gap.h"

namespace wallflow
{
/// Values on a grid over two coordinates, the first running fastest.
struct Map
{
  std::vector<double> X;
  std::vector<double> Y;
  Table Data;
};

/// Gathers one-dimensional spectra in planes parallel to the wall, a snapshot at a time.
class Spectra
{
public:
  /// Throws unless the direction is periodic and uniform. Collective.
  Spectra(const FlowGrid& grid, const Field& velocity, bool spanwise);

  /// The points of either map, from the walls of one snapshot. Collective.
  Box MapPoints(const FlowGrid& grid, const Field& velocity, Half half) const;
  /// Adds a snapshot. Each rank transforms its share of the lines. Collective.
  void Add(const FlowGrid& grid, const Field& velocity);

  /// Lines left out because they hold a solid beside fluid, or a value that is not finite.
  Index BrokenLines() const { return this->Broken; }

  /// The spectra over wavelength and y+, and the correlations over separation and y+.
  std::array<Map, 2> Finish(const FlowGrid& grid, Half half, Messages& warnings) const;

private:
  /// The mean of u, v and w along one line, and that line's weight.
  struct LineMean
  {
    Vector3 Mean;
    double Weight;
  };
  class Transformer;

  /// For each row: the weight, three sums of line means, then uu, vv, ww and uv of each mode.
  Index RowLength() const { return 4 + 4 * this->Modes; }
  /// Adds mode 0, from the lines' means by row. Collective.
  void AddMeans(
    const std::vector<std::vector<LineMean>>& rows, Communicator& ranks, std::vector<double>& sums);
  std::vector<double> Energy(const Gap& gap, int pair, Index mode) const;

  FlowFrame Frame;
  int Direction;
  Index Samples; ///< in one period
  Index Modes;   ///< from 0 to the Nyquist mode
  MeanWallShear Shear;
  std::vector<double> Shifts; ///< for each row, the first snapshot's weight and means
  std::vector<double> Sums;
  Index Broken = 0;
};
}
