#pragma once

#include "Filters/Walls/Friction.h"
#include "Filters/Walls/WallMeans.h"

namespace wallflow
{
enum class Scaling
{
  Automatic,
  Global,
  NearestWall,
  Local
};

/// An array to put in wall units: Output = Factor Input / u_tau^Power.
struct ScaledArray
{
  Field Input;
  Field Output;
  int Power = 1;
  double Factor = 1;
};

/// Puts a snapshot in wall units. Each sample takes the nearest wall along the wall-normal axis,
/// and the friction velocity of all walls, of that side, or of that wall at its own station.
/// It assumes what WallMeans checks, and that the viscous shear on those walls is the whole drag.
class WallScaling
{
public:
  /// `given` replaces the measured friction velocity unless it is 0. Collective.
  WallScaling(
    const FlowGrid& grid, const Field& velocity, Scaling scaling, double given, Messages& warnings);

  /// The one value by which coordinates are rescaled.
  double FrictionVelocity() const { return this->Overall.Global; }
  bool IsLocal() const { return this->Mode == Scaling::Local; }
  bool IsUniform() const { return this->Mode == Scaling::Global; }
  Results Values() const;

  /// Fills the outputs, with NaN where they would divide by 0, and 0 in solids. `friction` may be
  /// absent. Returns the number of fluid samples whose velocity is not finite. Collective.
  Index Apply(const Field& yPlus, const Field& uPlus, const Field& friction,
    const std::vector<ScaledArray>& arrays) const;
  /// Fills `plus` in the same way with the difference from the nearest wall's temperature, over the
  /// friction temperature, and returns the single values. Collective.
  Results ApplyToTemperature(const Field& temperature, const Field& plus, Messages& warnings) const;

private:
  struct Unit
  {
    double Velocity;
    double Sign;
  };
  struct RowUnits;

  std::array<double, 2> Measure(double given, Messages& warnings);
  void CheckShape(Messages& warnings) const;
  Unit UnitAt(int level, Index station) const;
  void Prepare(
    const Index3& start, Index count, const std::vector<ScaledArray>& arrays, RowUnits& row) const;

  const FlowGrid& Grid;
  Field Velocity;
  FlowFrame Frame;
  WallMap Walls;
  Scaling Mode;
  WallMeans Shear;
  Index Stations;
  std::vector<double> LocalSlopes; ///< by level and station
  std::vector<double> Signs;       ///< of the stream, by level
  Friction Overall;
  double LargestSlope = 0;
};
}
