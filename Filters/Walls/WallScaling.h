#pragma once

#include "Filters/Walls/Friction.h"
#include "Filters/Walls/WallMeans.h"
#include "Filters/Walls/WallOutline.h"

namespace wallflow
{
enum class Scaling
{
  Automatic,
  Global,
  NearestWall,
  Local
};

/// An array to put in wall units: Output = Factor Input / (u_tau^Power nu^LengthPower).
struct ScaledArray
{
  Field Input;
  Field Output;
  int Power = 1;
  int LengthPower = 0;
  double Factor = 1;
  bool PerVolume = false; ///< it is divided by the wall's density too
};

/// Puts a snapshot in wall units. Each sample takes the friction velocity of all walls, or of the
/// nearest along the wall-normal axis: of that side, or of that wall at its own station. Its y+ is
/// the distance to the nearest wall in any direction; but local units know nothing of a body's
/// flanks. It assumes what WallMeans checks.
class WallScaling
{
public:
  /// `given` replaces the measured friction velocity unless it is 0. Collective.
  WallScaling(const FlowGrid& grid, const Field& velocity, const WallPressure& pressure,
    Scaling scaling, double given, Messages& warnings);

  /// The one value by which coordinates are rescaled.
  double FrictionVelocity() const { return this->Overall.Global; }
  /// Kinematic, at the walls.
  double Viscosity() const { return this->Overall.Viscosity; }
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

  /// What Apply does to the fluid at each index of the wall-normal axis.
  struct Heights
  {
    int Normal;
    int Stream;
    std::vector<double> YPlus;
    std::vector<double> WallVelocity; ///< U+ is the velocity less this, times the Factor
    std::vector<double> Factor;
  };
  /// Nothing if the units or the distance vary along the wall.
  std::optional<Heights> ByHeight() const;

private:
  struct Unit
  {
    double Velocity;
    double Sign;
    double Viscosity;
    double Density;
  };
  struct RowUnits;
  /// The wall that a sample belongs to.
  struct Foot
  {
    int Level;
    Index Station;
    double Distance;
  };
  Foot FootOf(const Index3& at) const;
  /// Whether that is the same all over a plane of samples.
  bool IsUniformAlongWall() const;
  void FindFeet(Messages& warnings);
  /// Writes the velocity along the nearest body-fitted wall, in its units.
  void WriteAlongWall(
    const Index3& start, Index count, const RowUnits& row, const Field& uPlus) const;

  std::array<WallMean, 2> Measure(const WallPressure& pressure, double given, Messages& warnings);
  void CheckShape(Messages& warnings) const;
  /// Whether each side's friction velocity is that of its whole drag, on bodies too.
  bool TakesBodies() const { return !this->IsLocal() && this->Shear.IsRough(this->Grid); }
  WallMean SideOf(const WallMeans& means, int side) const;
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
  std::vector<WallMean> Locals; ///< by level and station, for local units
  std::vector<double> Signs;    ///< of the stream, by level
  std::vector<int> Halves;      ///< by level, the side whose drag it is a part of
  Friction Overall;
  double LargestSlope = 0;
  std::vector<WallOutline::Foot> Feet; ///< of the samples of a body-fitted grid's section
};
}
