#pragma once

#include "Filters/Checks/PlaneWalls.h"
#include "Filters/Walls/NetFlow.h"
#include "Filters/Walls/WallChecks.h"
#include "Filters/Walls/WallMap.h"
#include "Filters/Walls/WallTotals.h"

namespace wallflow
{
/// Rounding bound: a mean slope below this share of its terms is 0.
constexpr double SlopeRounding = 1e-12;

StationWeights EveryStation(Index begin, Index end);

/// The means of a field over some wall faces, weighted by area; NaN without faces. Of a vector they
/// are those of its streamwise component.
struct WallMean
{
  double Area = 0;
  double Value = NotANumber;
  /// d/dn, or what gives the mean stress with the mean viscosity. Exactly 0 where its terms cancel
  /// to rounding.
  double Slope = NotANumber;
  double SpanSlope = NotANumber;
  double AbsoluteSlope = NotANumber;
  double Extrapolated = NotANumber; ///< the share whose value was neither given nor sampled
  ///@{
  /// Over the description's: the density, and the dynamic viscosities of the fluid and the eddies.
  double Density = 1;
  double Viscosity = 1;
  double EddyViscosity = 0;
  ///@}
  double Modelled = 0;  ///< the share under wall functions
  double ByLaw = 0;     ///< that whose stress is the law of the wall's
  double Perimeter = 0; ///< in a duct, the area of the walls that Slope is the mean of

  /// Whether the mean shear is turned from the stream by enough to change its size.
  bool IsSkewed() const;
  /// Slope, with the size of the whole mean shear.
  double WholeSlope() const;
};

/// A field and its slope on each level of wall at each streamwise station, averaged over the span
/// and over snapshots. The walls must be the same in every snapshot.
class WallMeans
{
public:
  /// Which faces count beside those along the wall.
  enum class Reach
  {
    Planes, ///< none
    Bodies, ///< the flanks of a rough wall, and the side walls beside it
    All     ///< also the side walls of a smooth duct
  };

  explicit WallMeans(const FlowFrame& frame, Reach reach = Reach::Planes)
    : Frame(frame)
    , Counted(reach)
    , Totals(frame)
  {
  }

  /// Adds a snapshot's part in a region. Faces where it is not finite are left out. The checks look
  /// at `judged`, by default the same region. Collective.
  void Add(const FlowGrid& grid, const Field& field, const WallValues& given, const WallMap& walls,
    const Box& region, const DerivativeMethod& method = {}, const std::optional<Box>& judged = {},
    const WallPressure& pressure = {});
  void Keep(const Ledger& ledger);

  const FlowFrame& Axes() const { return this->Frame; }
  const std::vector<WallLevel>& Levels() const { return this->AllLevels; }
  /// About how far the walls' velocities change between snapshots. The levels have their means.
  double Swing() const { return this->LargestSwing; }
  WallMean Of(Index level, const StationWeights& stations) const;
  WallMean OfLevel(Index level) const { return this->Of(level, EveryStation(0, this->Stations)); }
  /// Over all walls below (side 0) or above the fluid.
  WallMean OfSide(int side) const;

  /// Whether the stream repeats, and bodies in it have flanks.
  bool IsRough(const FlowGrid& grid) const { return this->Totals.IsRough(grid); }
  /// Where the bodies of the lower wall end and those of the upper begin: amid the widest stretch
  /// between levels.
  double Divide(const FlowGrid& grid) const;
  /// A side's `plane` at some stations, with the slope that stands for all that passes through that
  /// side. Over a rough wall that is the sum over all faces and stations, per area of the plan. In
  /// a duct it is the mean over the perimeter.
  WallMean Whole(
    const FlowGrid& grid, int side, const StationWeights& stations, WallMean plane) const;

  /// Whether any face has a finite slope.
  bool IsMeasured() const { return this->OfSide(0).Area + this->OfSide(1).Area > 0; }

  ///@{
  /// For a velocity. By level, the one sign that makes the stream positive, over reversed flow too.
  /// It is that of the mean shear on a plane, periodic wall, and else that of the net flow.
  std::vector<double> StreamSigns(const FlowGrid& grid) const;
  /// Throws if no wall touches the grid.
  void RequireShear() const;
  /// Warns if a wall is not where, or does not move as, it is said to. Unless a friction velocity
  /// is `given`, it also warns if the shear is not resolved, or is not that of the whole flow.
  /// `reversed` says, by side, that the judged faces lie under reversed flow.
  void CheckShear(const FlowGrid& grid, double given, Messages& warnings,
    const std::array<bool, 2>& reversed = {}) const;
  /// Warns if the shear of all stations has no mean to speak of, and returns whether it did.
  bool CheckMeanShear(Messages& warnings) const;
  /// For a stage that takes the whole drag: warns of what that lacks.
  void CheckDrag(const FlowGrid& grid, Messages& warnings) const;
  /// For one that does not: warns that walls lie at several heights. `taken` says what the stage
  /// makes of them.
  void WarnOfHeights(Index station, const std::string& taken, Messages& warnings) const;
  ///@}

  ///@{
  /// For a temperature. Warns if that of a level is a guess.
  void CheckHeat(Index level, const WallMean& mean, Messages& warnings) const;
  /// Warns if the samples do not meet a wall's, or do not resolve its flux. `friction` may be 0.
  void CheckHeatFlux(const FlowGrid& grid, double friction, Messages& warnings) const;
  ///@}

private:
  /// Plans the sums for these walls, or throws if they are planned for others.
  void PlanFor(const std::vector<WallLevel>& levels, const FlowGrid& grid);
  /// Adds the sums of a snapshot's parts, each of which has met only some of the levels.
  void EndSnapshot(const FlowGrid& grid);
  /// Takes further snapshots, which make up `share` of all, into the levels' mean velocities.
  void BlendVelocities(const std::vector<WallLevel>& more, double share);
  WallMean Pool(const StationWeights& bins, Index offset) const;
  std::array<double, 2> TypicalSlopes(const FlowGrid& grid) const;
  std::array<std::vector<WallStrip>, 2> StripsAt(Index station) const;

  FlowFrame Frame;
  Reach Counted;
  WallTotals Totals;
  std::vector<WallLevel> AllLevels;
  Index Stations = 0;
  Accumulator Faces;                                                 ///< by level and station
  std::vector<std::pair<std::vector<WallLevel>, Accumulator>> Parts; ///< of an unfinished snapshot
  WallEvidence Evidence;
  NetFlow Stream;
  double Snapshots = 0;
  double LargestSwing = 0;
  double NetShear = 0; ///< the sum of the sizes of each side's force in each snapshot, over nu
};
}
