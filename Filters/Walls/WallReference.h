#pragma once

#include "Filters/Grid/Bins.h"
#include "Filters/Walls/Folding.h"
#include "Filters/Walls/Friction.h"
#include "Filters/Walls/NormalLine.h"

#include <map>

namespace wallflow
{
/// The part of a flow along a wall that a statistic is taken of.
struct WallSelection
{
  Half Part = Half::Folded;
  /// As the property Station; absent for the whole stream, be it periodic or not.
  std::optional<std::vector<double>> Station;
  std::vector<double> Span;
  DerivativeMethod Method;
  bool MayLackShear = false; ///< the stage has results that need no friction velocity
};

class WallRows;

/**
 * The one wall reference, against which every statistic over y+ is measured: the flow's axes, the
 * planes in use, and the wall's shear and heat over all snapshots.
 *
 * Over bodies in a periodic stream, a side's stress is its whole drag over the plan's area,
 * whichever planes are in use. In a duct it is the mean over the perimeter, unless a Span is
 * chosen.
 *
 * On a body-fitted grid, the rows at a Station are those of a NormalLine, with the stress at its
 * foot. Without a Station they are the grid's own rows, at their mean distances.
 *
 * It assumes that the walls lie, move and have the temperatures as described,
 * that the samples resolve their slopes, and that a mean flow shears them. WallRows checks each.
 */
class WallReference
{
public:
  /// Plans for snapshots like this one, without adding it. Collective.
  WallReference(
    const FlowGrid& grid, const Field& velocity, WallSelection selection, Messages& warnings);

  const FlowFrame& Frame() const { return this->Axes; }
  /// The one frame of all statistics on a body-fitted grid; none if it turns with the wall.
  std::optional<Turn> OneFrame(const FlowGrid& grid) const;
  /// The bins that WallRows can turn into rows.
  const Bins& Planes() const { return this->Selected; }
  /// Why a range has a bin for each place along it, in words for the user; null if none has.
  const char* WhyMeansAreLocal() const
  {
    if (this->Selected.Kept[this->Axes.Stream] && !this->Position)
    {
      return "Station is a range along a stream that is not periodic";
    }
    return this->Selected.Kept[this->Axes.Span]
      ? "Span is a range across a span that is not periodic"
      : nullptr;
  }

  /// The pressure and the temperature may be absent. Collective.
  void Add(const FlowGrid& grid, const Field& velocity, const WallPressure& pressure,
    const Field& temperature = {});
  void Keep(const Ledger& ledger);
  /// How many rows a profile has, which the flow's shear does not change.
  Index RowCount(const FlowGrid& grid) const;

private:
  friend WallRows;
  void SelectLine(const FlowGrid& grid, Messages& warnings);
  /// Puts a gap of a body-fitted grid on the rows' true positions.
  void Straighten(const FlowGrid& grid, Gap& gap) const;
  /// The stations whose walls count, and the weights of their faces.
  StationWeights FaceWeights(const FlowGrid& grid, const StationWeights& shares) const;
  /// The stations between which a position is interpolated, and their shares; else none.
  StationWeights Shares(const FlowGrid& grid) const;
  /// With a given friction velocity, the grid need not touch the walls.
  Gap GapAt(const FlowGrid& grid, const StationWeights& shares) const;

  WallSelection Selection;
  FlowFrame Axes;
  Bins Selected;
  std::optional<double> Position;
  std::optional<NormalLine> Line;
  Axis Rows; ///< the wall-normal axis, in true lengths
  WallMeans Shear;
  WallMeans Heat;
};

/// How a statistic changes when the frame of one wall is mirrored into that of the other.
enum Parity : unsigned
{
  Even = 0,
  OddInU = 1,
  OddInV = 2,
  OddInT = 4,
  OddInW = 8
};

/**
 * The reference once the snapshots are in: the gap, the wall units, and the way from bins to the
 * rows of a table. Each half is first put in its own wall's frame, in which v points away from the
 * wall, the stream is positive, and the temperature grows away from it. Folded halves of a skewed
 * flow have w of one sign.
 */
class WallRows
{
public:
  /// Throws if there is no wall or no shear. Warns of what makes either doubtful. With `heatAlone`,
  /// a flow that has a temperature may lack the shear.
  WallRows(const WallReference& reference, const FlowGrid& grid, Messages& warnings,
    bool heatAlone = false);

  const StationWeights Shares;
  const Gap Between;
  const Folding Halves;
  const Friction Shear;
  /// Only with `heatAlone` or MayLackShear can it be false. Then FrictionVelocity is a unit without
  /// meaning, and only results that do not depend on it may be shown.
  const bool HasUnits;
  const double FrictionVelocity; ///< of the walls in use
  const double Viscosity;        ///< kinematic, at those walls
  const double Density;          ///< at those walls, over the description's
  ///@{
  /// By side, as FluidFields gives them.
  const std::array<double, 2> WallDensity;
  const std::array<double, 2> WallViscosity;
  const std::array<double, 2> WallEddyViscosity;
  ///@}
  bool HasMeanFlow = true; ///< more than the residual wind of convection
  std::array<WallMean, 2> Temperature;
  std::optional<WallFlux> Heat;
  double FrictionTemperature = NotANumber;

  /// The wall-normal axis, on which the gap's positions lie.
  const Axis& Rows() const { return this->Normal; }
  double ViscousLength() const { return this->Viscosity / this->FrictionVelocity; }
  Profile YPlus() const { return 1 / this->ViscousLength() * this->Halves.Distances(); }
  /// The factor that puts a statistic in the frame of one wall.
  double SignOf(unsigned parity, int side) const;

  /// From the weights of the bins to the volume of fluid on each row of the gap.
  Profile Volumes(const Profile& weights) const;
  /// The same for an integral along the rows' own line, which may cross cells of any size.
  Profile Lengths(const Profile& weights) const;
  /// From values by bin, with the bins' weights, to values on each row of the gap.
  Profile OnRows(const Profile& values, const Profile& weights) const;
  /// From the rows of the gap to those of a table. Each wall's `origin` is subtracted first.
  Profile Fold(
    const Profile& rows, unsigned parity, const std::array<double, 2>& origin = {}) const;
  /// A derivative along the normal, on the rows of the gap, of what has these values on the walls.
  Profile Derivative(const Profile& rows, int order, const std::array<double, 2>& onWalls) const;

  /// The single values of the wall units, and the station.
  Results Values() const { return this->Singles; }

private:
  /// The sum of values by bin on each row of the gap, at one station or at all.
  Profile RowSums(const Profile& values, std::optional<Index> station) const;
  /// The shares of the stations on each row of the gap, by station.
  std::map<Index, Profile> SharesOnRows() const;
  void CheckWalls(const FlowGrid& grid, Messages& warnings);
  void MatchSpanwiseSigns(Messages& warnings);
  void MeasureHeat(const FlowGrid& grid, Messages& warnings);

  const WallReference& Reference;
  const Axis& Normal;
  Results Singles;
  double UpperSpanSign = 1;
};
}
