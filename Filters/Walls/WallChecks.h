#pragma once

#include "Filters/Checks/WallProfile.h"
#include "Filters/Grid/Ledger.h"
#include "Filters/Walls/WallSlope.h"

#include <map>

namespace wallflow
{
/// Picks the faces by which a region's walls are judged: an even lattice of 32 to 64 along each
/// axis, the same on any number of ranks. Any mean of faces must meet the wall, so these suffice.
class FacePicker
{
public:
  struct Picked
  {
    WallFace Face;
    double Area; ///< that the face stands for
  };

  FacePicker(const FlowGrid& grid, const Box& region);
  void Pick(const WallRun& run, std::vector<Picked>& faces) const;

private:
  const FlowGrid& Grid;
  Box Region;
  Index3 Steps{};
};

/// The mean profile next to each plane of wall, over snapshots, for the verdicts of Checks.
class WallEvidence
{
public:
  /// What the stage makes of the slopes.
  struct Use
  {
    std::array<double, 2> TypicalSlopes{}; ///< by side
    double FrictionVelocity = 0;           ///< as in WallProfile
    bool EachFace = false;                 ///< not only means are results
  };

  /// Adds those of this rank's faces whose samples are finite. Collective.
  void Add(
    const FlowGrid& grid, const WallSlope& slope, const std::vector<FacePicker::Picked>& faces);
  void Keep(const Ledger& ledger);

  /// Warns, once for each of the six walls, if the samples do not meet it or do not resolve it.
  void Check(const FlowGrid& grid, const Use& use, Messages& warnings) const;

private:
  using Key = std::array<Index, 5>; ///< axis, side, cell, on a body, samples
  struct Sums
  {
    Key Plane{};
    WallLine Line; ///< its values are sums
    double Area = 0;
    double FirstRiseSize = 0;

    void Add(const WallLine& line, double factor);
    /// All but the Plane and the flags.
    std::vector<double*> Numbers();
  };
  void Merge(const Sums& part, double factor);
  WallProfile ProfileOf(const FlowGrid& grid, const Sums& sums, const Use& use) const;

  std::map<Key, Sums> Planes;
  Field Source; ///< tells the type and the components; its data is not kept
};

/// Warns if means over a span would pass off its variation as turbulence.
void WarnOfSpan(const FlowGrid& grid, int span, const char* advice, Messages& warnings);
}
