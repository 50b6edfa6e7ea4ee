#pragma once

#include "Common/Core/Axis.h"
#include "Common/Core/Metadata.h"
#include "Common/Core/Turn.h"

#include <optional>

namespace wallflow
{
/// A length and a velocity by which values were divided, in the data's own units.
struct Units
{
  double Length = 1;
  double Velocity = 1;

  bool operator==(const Units& other) const
  {
    return this->Length == other.Length && this->Velocity == other.Velocity;
  }
};

/// One of the six ends of the domain.
struct DomainEnd
{
  bool IsWall = false;
  double Position = 0;
  Vector3 Velocity{ 0, 0, 0 };
};

/// A rectangle that is no wall although it lies on one: an inlet or an outlet.
struct Opening
{
  int Axis = 0;
  Vector3 Lower{}; ///< along Axis, Lower and Upper both hold the plane's position
  Vector3 Upper{};
};

/// How a grid's own coordinates lie in space. On a Cartesian grid they are x, y and z.
struct GridShape
{
  /// They are a length along the axis, a radius, and an angle in radians. In space, the angle runs
  /// from the RadialAxis towards the AzimuthalAxis.
  bool Cylindrical = false;
  int RadialAxis = -1; ///< -1 if unknown, as is the next
  int AzimuthalAxis = -1;
  /// A point of the axis, if the data is in space. If not, its coordinates and its components are
  /// the cylindrical ones.
  std::optional<Vector3> AxisOrigin;
  /// Of a body-fitted grid, whose other two coordinates are mere parameters; else -1.
  int StraightAxis = -1;
  /// Where VTK's extent began when those parameters were described, by which a subset finds its
  /// own.
  std::optional<Index3> FirstNode;

  bool IsBodyFitted() const { return this->StraightAxis >= 0; }
  bool IsCurved() const { return this->Cylindrical || this->IsBodyFitted(); }
  /// Whether the data is a vtkStructuredGrid, with Cartesian components.
  bool IsInSpace() const { return this->AxisOrigin || this->IsBodyFitted(); }
  int AxialAxis() const { return ThirdAxis(this->RadialAxis, this->AzimuthalAxis); }
  /// From cylindrical components at an angle to Cartesian ones.
  Turn TurnAt(double angle) const
  {
    return { this->RadialAxis, this->AzimuthalAxis, std::cos(angle), std::sin(angle) };
  }
  /// The place of cylindrical coordinates, whose angle has this turn.
  Vector3 PolarPlace(const Vector3& own, const Turn& turn) const;

  static GridShape From(const Metadata& data);
  Metadata ToMetadata() const;
};

/// The cells, and how they repeat.
struct Geometry : GridShape
{
  std::array<Axis, 3> Axes;

  GridShape& Shape() { return *this; }
};

/// The walls, what holds on them, and which way the flow runs along them.
struct FlowBoundaries
{
  std::array<std::array<DomainEnd, 2>, 3> Ends; ///< by axis, lower then upper
  std::vector<Opening> Openings;
  std::optional<std::array<double, 2>> WallTemperatures; ///< lower, then upper
  double FrictionVelocity = 0; ///< to use in place of the measured one; 0 if none was given
  int WallNormal = -1;         ///< an axis, or -1 if unknown
  int Streamwise = -1;
  bool HasSolids = false;
  bool BodiesOnSamples = false; ///< a body's wall passes through the last samples of the fluid

  bool HasWall(int axis) const { return this->Ends[axis][0].IsWall || this->Ends[axis][1].IsWall; }
};

/// Whether the mean of a snapshot's pressure has a meaning. Saved files hold these numbers.
enum class PressureLevels
{
  Automatic,
  Arbitrary,
  Physical
};

/// The fluid's constants, and the rotation of the frame in which it is seen.
struct FluidProperties
{
  double Viscosity = 0;   ///< kinematic; 0 if unknown
  double Density = 0;     ///< by which a pressure is divided; 0 if unknown, which counts as 1
  double Diffusivity = 0; ///< of the temperature; 0 if unknown
  Vector3 RotationRate{ 0, 0, 0 };
  PressureLevels PressureLevel = PressureLevels::Automatic;

  double DensityOrOne() const { return this->Density > 0 ? this->Density : 1; }
  /// The viscosity, or an error that says where to set it.
  double RequireViscosity() const;
};

/// What the numbers are measured in.
struct FlowScales
{
  Units GridUnit; ///< of the coordinates, and of all in a description that has no other
  double ReferenceVelocity = 0; ///< of pressure coefficients, in the data's own unit; 0 if unknown

  bool IsRescaled() const { return !(this->GridUnit == Units()); }
};

/// What filters need to know of a flow beyond its arrays. It travels in field data.
struct FlowDescription : Geometry
{
  FlowBoundaries Boundaries;
  FluidProperties Fluid;
  FlowScales Scales;

  /// Throws if the field data holds a description that makes no sense.
  static FlowDescription From(const Metadata& data);
  Metadata ToMetadata() const;

  /// Makes an axis periodic, which removes its walls, or with 0 not periodic.
  void SetPeriod(int axis, double period);
  /// Puts a wall on the first (side 0) or last (side 1) of an axis's Faces.
  void SetWall(int axis, int side, const Vector3& velocity);
  /// The same flow with lengths and velocities measured in new units.
  FlowDescription InUnits(double length, double velocity) const;
};

/// An axis's centres, unless they are the midpoints of its faces or are unknown.
std::vector<double> OffsetCentres(const Axis& axis);
}
