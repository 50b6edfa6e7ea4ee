#pragma once

#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/WallChecks.h"
#include "Filters/Walls/WallMap.h"

namespace wallflow
{
/// Rounding bound: a mean slope below this share of its terms is 0.
constexpr double SlopeRounding = 1e-12;

/// Streamwise stations, each with a weight.
using StationWeights = std::vector<std::pair<Index, double>>;
StationWeights EveryStation(Index begin, Index end);

/// The means of a field over some wall faces, weighted by area; NaN without faces. Of a vector they
/// are those of its streamwise component.
struct WallMean
{
  double Area = 0;
  double Value = NotANumber;
  double Slope = NotANumber; ///< d/dn; exactly 0 where its terms cancel to rounding
  double SpanSlope = NotANumber;
  double AbsoluteSlope = NotANumber;
  double Extrapolated = NotANumber; ///< the share whose value was neither given nor sampled
};

/// A field and its slope on each level of wall at each streamwise station, averaged over the span
/// and over snapshots. The walls must be the same in every snapshot.
class WallMeans
{
public:
  explicit WallMeans(const FlowFrame& frame)
    : Frame(frame)
  {
  }

  /// Adds a snapshot's part in a region. Faces where it is not finite are left out. Collective.
  void Add(const FlowGrid& grid, const Field& field, const WallValues& given, const WallMap& walls,
    const Box& region, const DerivativeMethod& method = {});

  const std::vector<WallLevel>& Levels() const { return this->AllLevels; }
  WallMean Of(Index level, const StationWeights& stations) const;
  WallMean OfLevel(Index level) const { return this->Of(level, EveryStation(0, this->Stations)); }
  /// Over all walls below (side 0) or above the fluid.
  WallMean OfSide(int side) const;

  /// For a velocity: throws if no wall touches the grid, and warns if the shear is doubtful.
  void CheckShear(const FlowGrid& grid, Messages& warnings) const;
  /// For a temperature: warns if that of a level is a guess.
  void CheckHeat(Index level, const WallMean& mean, Messages& warnings) const;

private:
  WallMean Pool(const StationWeights& bins, Index offset) const;

  FlowFrame Frame;
  std::vector<WallLevel> AllLevels;
  Index Stations = 0;
  Accumulator Faces; ///< by level and station
  WallEvidence Evidence;
};
}
