#pragma once

#include "Common/Core/Box.h"

#include <string>
#include <vector>

namespace wallflow
{
/// The mean of the velocity or the temperature at the samples next to one plane of wall. A
/// temperature is the first component of each vector.
struct WallProfile
{
  int Axis = 0;
  int Side = 0;
  bool OnBody = false;
  bool IsSideWall = false;
  bool IsEndWall = false; ///< a side wall across the described stream
  bool IsTemperature = false;
  bool HasSampleOnWall = false;
  bool IsSpectral = false; ///< the slope in use is that of a series, not of the cubic

  Vector3 Wall{};                ///< the value that the wall is said to have
  Vector3 OnWall{};              ///< that of the sample on the wall, less Wall; 0 if there is none
  std::vector<double> Distances; ///< of three to five samples off the wall
  std::vector<Vector3> Rises;    ///< their values, less Wall
  ///@{
  /// Means of magnitudes, which do not cancel: of the first rise, and of the rise that the parabola
  /// through three samples has at the wall. The second is 0 if only the mean flow is in use.
  double FirstRiseSize = 0;
  double SlipSize = 0;
  ///@}

  double TypicalSlope = 0;  ///< an error counts beside this, where the wall's own slope is less
  double Share = 1;         ///< of this plane in the walls' area
  double ValueRounding = 0; ///< how far a stored value may be off
  double PlaceRounding = 0;
  double Viscosity = 0;
  /// Of a velocity, the given one. Of a temperature, that in use times the cube root of the Prandtl
  /// number, by which the thermal sublayer is thinner. 0 for none.
  double FrictionVelocity = 0;

  /// As "At the lower wall in y, ".
  std::string Place() const;
  /// How FlowSetup's properties for this wall start.
  const char* Prefix() const
  {
    return this->IsEndWall ? "EndWall" : (this->IsSideWall ? "SideWall" : "Wall");
  }
};

/**
 * What polynomials of different degree make of a profile. The slope in use is that of the cubic
 * through the wall and three samples. Errors are shares of that slope.
 */
struct WallFit
{
  explicit WallFit(const WallProfile& profile);

  Vector3 Slope{};
  Vector3 OwnSlope{}; ///< of the samples alone, which a wrong place or value of the wall leaves
  /// The rise at the wall of the polynomials through three, four and five samples alone.
  std::array<Vector3, 3> Misses{};
  double Limit = 0;        ///< the error that matters
  double PerMiss = 0;      ///< the error of missing the wall's value by 1; 0 without any slope
  double Rounding = 0;     ///< the error that rounding may cause
  double Blur = 0;         ///< the most that rounding adds to the error of a miss
  double Disagreement = 0; ///< the error that polynomials of higher degree point to

  double WallUnits = 0; ///< y+ per length
  bool FollowsLaw = false;
  bool FeelsBufferLayer = false; ///< the samples reach the bend of the law of the wall
  bool IsCoarse = false;         ///< they lie too far out for the slope of a turbulent flow

  /// The error of a miss, with the sign of its part along the slope.
  double Lead(const Vector3& miss) const;
};

/// Reichardt's profile, which joins the viscous sublayer to the logarithmic layer.
double LawOfTheWall(double yPlus);

/// The rises at the wall of the polynomials through the first three, four and five samples, as far
/// as there are any.
std::array<Vector3, 3> MissesOf(
  const std::vector<double>& distances, const std::vector<Vector3>& rises);

inline double Dot(const Vector3& a, const Vector3& b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline double DistanceBetween(const Vector3& a, const Vector3& b)
{
  return Norm({ a[0] - b[0], a[1] - b[1], a[2] - b[2] });
}
}
