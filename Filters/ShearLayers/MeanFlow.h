#pragma once

// The mean streamwise velocity of a developing flow, as one profile for each station.

#include "Filters/Grid/Curve.h"
#include "Filters/Statistics/Moments.h"
#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/WallMap.h"

namespace wallflow
{
/// The means over the span, along which the flow is assumed to be homogeneous.
class SpanMeans
{
public:
  /// Collective.
  SpanMeans(const FlowGrid& grid, const Field& velocity, const FlowFrame& frame);

  /// The velocity over the normal coordinate, on those of some rows that hold fluid.
  Curve Profile(Index station, Index firstRow, Index endRow) const;
  Index NonFinite() const { return this->Means.NonFinite(); }

private:
  const FlowGrid& Grid;
  FlowFrame Frame;
  Moments Means;
};

/// The means along the stream, which show how a free shear flow lies in the grid.
class CrossSection
{
public:
  /// Collective.
  CrossSection(const FlowGrid& grid, const Field& velocity, int stream);

  /// The variance of the velocity along an axis, after the mean over the other.
  double VariationAlong(int axis) const;
  /// The sign of the velocity that differs most from `ambient`.
  double Direction(double ambient) const;
  /// A point on the axis of a round jet.
  Vector3 JetAxis(double ambient) const;

private:
  /// The velocity and the weight of a bin; both 0 without fluid.
  std::pair<double, double> At(const Index3& bin) const;

  const FlowGrid& Grid;
  int Stream;
  Moments Means;
};

/// For each station, the velocity over the square of the radius, averaged in rings about an axis.
/// Collective.
std::vector<Curve> RingProfiles(
  const FlowGrid& grid, const Field& velocity, int stream, const Vector3& axis);
}
