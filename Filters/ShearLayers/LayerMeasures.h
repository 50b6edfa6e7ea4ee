#pragma once

// The measures of one mean velocity profile. Each is NaN where it does not exist.

#include "Filters/Grid/Curve.h"

namespace wallflow
{
/// Puts a profile in similarity form: (U - Base) / Velocity against (y - Origin) / Length.
struct LayerScales
{
  double Origin = 0;
  double Length = NotANumber;
  double Base = 0;
  double Velocity = NotANumber;
};

struct BoundaryLayer
{
  /// The profile starts at the wall, with distance and velocity 0. Length is the 99 % thickness,
  /// and Velocity that of the edge: the greatest, provided that the profile has levelled off there,
  /// or else that of a free stream that drifts along a straight line.
  explicit BoundaryLayer(const Curve& profile);

  LayerScales Scales;
  double Displacement = NotANumber;
  double Momentum = NotANumber;
  bool Drifts = false; ///< the free stream varies by enough to matter, and not along a line
};

/// The share by which the stretch from the wall to the first sample leaves the thicknesses open.
double UncertaintyOfFirstStep(const Curve& profile, const BoundaryLayer& layer);

/// A profile whose first sample lies beyond the viscous sublayer, with the law of the wall in the
/// stretch before it. It is unchanged if the sample does not keep to that law.
Curve WithLawOfTheWall(const Curve& profile, double frictionVelocity, double viscosity);

struct MixingLayer
{
  /// The profile rises from the slow side to the fast one. Either end may be a wall, whose node it
  /// includes. Length is the vorticity thickness.
  MixingLayer(const Curve& profile, bool wallOnSlowSide, bool wallOnFastSide);

  LayerScales Scales;
  double Momentum = NotANumber;
  bool Attached = false; ///< a boundary layer: much of its shear is at a wall
};

/// From a profile of the excess velocity over the square of the radius. Length is the half width.
LayerScales MeasureRadialJet(const Curve& overSquaredRadius);
/// From a profile of the excess velocity across a whole plane jet.
LayerScales MeasurePlaneJet(const Curve& profile);
}
