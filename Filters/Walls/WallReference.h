#pragma once

#include "Filters/Grid/Bins.h"
#include "Filters/Walls/Folding.h"
#include "Filters/Walls/Friction.h"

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
};

class WallRows;

/**
 * The one wall reference, against which every statistic over y+ is measured: the flow's axes, the
 * planes in use, and the wall's shear and heat over all snapshots.
 *
 * It assumes that the walls are parallel to the planes, and that the samples resolve them.
 */
class WallReference
{
public:
  /// Plans for snapshots like this one, without adding it. Collective.
  WallReference(
    const FlowGrid& grid, const Field& velocity, WallSelection selection, Messages& warnings);

  const FlowFrame& Frame() const { return this->Axes; }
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

  /// The temperature may be absent. Collective.
  void Add(const FlowGrid& grid, const Field& velocity, const Field& temperature = {});
  /// How many rows a profile has, which the flow's shear does not change.
  Index RowCount(const FlowGrid& grid) const;

private:
  friend WallRows;
  /// The stations whose walls count, and the weights of their faces.
  StationWeights FaceWeights(const FlowGrid& grid, const StationWeights& shares) const;
  /// The stations between which a position is interpolated, and their shares; else none.
  StationWeights Shares(const FlowGrid& grid) const;

  WallSelection Selection;
  FlowFrame Axes;
  Bins Selected;
  std::optional<double> Position;
  WallMeans Shear;
  WallMeans Heat;
};

/// How a statistic changes when the frame of one wall is mirrored into that of the other.
enum Parity : unsigned
{
  Even = 0,
  OddInU = 1,
  OddInV = 2,
  OddInT = 4
};

/**
 * The reference once the snapshots are in: the gap, the wall units, and the way from bins to the
 * rows of a table. Each half is first put in its own wall's frame, in which v points away from the
 * wall, and u and the temperature grow away from it.
 */
class WallRows
{
public:
  /// Throws if there is no wall or no shear. Warns of what makes either doubtful.
  WallRows(const WallReference& reference, const FlowGrid& grid, Messages& warnings);

  const StationWeights Shares;
  const Gap Between;
  const Folding Halves;
  const Friction Shear;
  const double FrictionVelocity; ///< of the walls in use
  std::array<WallMean, 2> Temperature;
  std::optional<WallFlux> Heat;
  double FrictionTemperature = NotANumber;

  double ViscousLength() const { return this->Shear.Viscosity / this->FrictionVelocity; }
  Profile YPlus() const { return 1 / this->ViscousLength() * this->Halves.Distances(); }
  /// The factor that puts a statistic in the frame of one wall.
  double SignOf(unsigned parity, int side) const;

  /// From the weights of the bins to the volume of fluid on each row of the gap.
  Profile Volumes(const Profile& weights) const;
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
  void MeasureHeat(const FlowGrid& grid, Messages& warnings);

  const WallReference& Reference;
  const Axis& Normal;
  Results Singles;
};
}
