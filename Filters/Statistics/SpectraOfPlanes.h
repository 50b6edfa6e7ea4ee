#pragma once

#include "Filters/Derivatives/Fourier.h"
#include "Filters/Grid/Accumulator.h"
#include "Filters/Statistics/Snapshot.h"
#include "Filters/Statistics/SpectraMaps.h"
#include "Filters/Walls/WallReference.h"

#include <map>

namespace wallflow
{
/**
 * Two-dimensional spectra of the plane at one y+. Each mode holds the energy of all four signs of
 * its wavenumbers, and mode (0, 0) is the variance in time of the plane's mean.
 *
 * Which plane is the nearest depends on the friction velocity of all snapshots, so the planes
 * around a first estimate are summed too. The ranks take whole planes in turn. Both directions must
 * be periodic and uniform.
 */
class SpectraOfPlanes
{
public:
  /// `walls` have no snapshot yet. Collective.
  SpectraOfPlanes(
    const FlowGrid& grid, const Snapshot& snapshot, WallReference walls, double yPlus);

  /// The snapshot's vectors must be in the wall's frame. Collective.
  void Add(const FlowGrid& grid, const Snapshot& snapshot);
  void Keep(const Ledger& ledger);

  /// The row of the tables that is shown. Throws if no plane has all snapshots.
  Index RowShown(const WallRows& rows, Messages& warnings) const;
  /// The energy of a pair in each mode, as a map holds it. Throws if the plane is not all fluid.
  Profile Energies(const WallRows& rows, Index row, int pair) const;

private:
  struct Sums
  {
    Accumulator Means; ///< of the variables, in one bin for the velocity and one for the pressure
    Accumulator Energies; ///< of each pair, with a bin for each mode
  };
  struct Plane;

  Sums NewSums() const;
  /// The two-dimensional transform of one component, as [span][stream mode][real, imaginary], less
  /// its first value.
  Scratch<double> Transform(const Box& box, const Field& field, int component) const;
  void AddPlane(const Plane& plane, Sums& sums) const;

  FlowFrame Frame;
  double YPlus;
  std::array<Index, 2> Samples; ///< in a period, along the stream and the span
  std::array<Index, 2> Modes;
  double FaceFactor;
  std::map<Index, Sums> ByPlane;
  bool HasSums = false;
};
}
