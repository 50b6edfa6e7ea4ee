#pragma once

#include "Filters/Statistics/History.h"
#include "Filters/Statistics/Snapshot.h"
#include "Filters/Statistics/SpectraOfPlanes.h"

namespace wallflow
{
/// What is wanted beside the velocity's one-dimensional spectra.
struct SpectraExtras
{
  bool Pressure = false; ///< if the snapshots have one
  std::optional<double> PlaneYPlus;
};

/// One-dimensional spectra in planes parallel to the wall. Each rank transforms its share of the
/// lines. It assumes that the direction is periodic, and otherwise what Profiles does. Along a
/// stream that is not periodic, mode 0 is about the local mean. Of a staggered velocity, each
/// component's own spectrum is that of its faces.
class Spectra : public RunningStatistics
{
public:
  /// Throws unless the direction is periodic and uniform, and for a plane the other one too.
  /// Collective.
  Spectra(const FlowGrid& grid, const Snapshot& snapshot, bool spanwise, Half half,
    Messages& warnings, const SpectraExtras& extras = {});

  /// The points of either map, from the walls of one snapshot. Collective.
  Box MapPoints(const FlowGrid& grid, const Field& velocity) const;
  Bins ScalarBins(const FlowGrid&) const override { return this->Lines; }
  void Add(const FlowGrid& grid, const Snapshot& snapshot) override;
  void Keep(const Ledger& ledger) override;

  /// Lines left out because they hold a solid beside fluid, or a value that is not finite.
  Index BrokenLines() const;
  /// The spectra over wavelength and y+, and the correlations over separation and y+.
  SpectralMaps Finish(const FlowGrid& grid, Messages& warnings) const;
  /// The same over both directions of the plane, and the plane's row in the maps of Finish.
  std::pair<SpectralMaps, Index> FinishPlane(const FlowGrid& grid, Messages& warnings) const;

private:
  class Transformer;
  class ScalarTransformer;

  /// Those of a scalar have one variable and one pair.
  struct Sums
  {
    Accumulator LineMeans; ///< of u, v and w, in the bins of Lines. Their variances are mode 0.
    Accumulator Energies;  ///< by row, uu, vv, ww and uv of each mode; the weights are those above
  };

  /// The sums of this rank's share of the lines, laid out as `like` is. Collective.
  Sums Transform(const FlowGrid& grid, const Field& field, const Sums& like) const;
  /// On each row, the energy of one pair of components in one mode, times the row's weight.
  Profile EnergyOf(const Sums& sums, int pair, Index mode) const;
  /// That of all its fields, on the rows of a map, with the modes as a map holds them.
  Profile EnergiesOnRows(const WallRows& rows, int pair) const;
  /// The pairs that the data has.
  std::vector<int> Pairs(Messages& warnings) const;
  double WallUnitOf(int pair, const WallRows& rows) const;
  /// The mean over the rows of the energy in all modes but 0.
  double EnergyAlongLines(const Accumulator& means, const Accumulator& energies) const;
  /// Whether the data lacks the spanwise component, of which it then warns.
  bool LacksSpanwise(Messages& warnings) const;

  WallReference Walls;
  FlowFrame Frame;
  int Direction;
  Index Samples; ///< in one period
  Index Modes;   ///< from 0 to the Nyquist mode
  Bins Lines;
  Sums Centres;
  std::optional<Sums> FaceDifferences;
  std::optional<Sums> Pressures;
  std::optional<SpectraOfPlanes> Plane;
  Snapshot Contents; ///< tells which fields there are; its data is not kept
  History Past;
};
}
