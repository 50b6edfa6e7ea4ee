#pragma once

// The mean streamwise velocity of a developing flow, as one profile for each station.

#include "Filters/Grid/Accumulator.h"
#include "Filters/Grid/Bins.h"
#include "Filters/Grid/Curve.h"
#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/WallMap.h"

namespace wallflow
{
/// The means of the streamwise velocity along one axis.
struct LineMeans
{
  Bins Places;
  Accumulator Sums;
};

/// Those along each axis but the `normal`, which may be unknown, from one pass over the field. A
/// sample whose velocity is not finite is left out. Collective.
std::array<LineMeans, 3> MeansAlongAxes(
  const FlowGrid& grid, const Field& velocity, int stream, int normal);

/// The means over the span, along which the flow is assumed to be homogeneous.
class SpanMeans
{
public:
  SpanMeans(const FlowGrid& grid, const LineMeans& means, const FlowFrame& frame)
    : Grid(grid)
    , Frame(frame)
    , Means(means)
  {
  }

  /// The velocity over the normal coordinate, on those of some rows that hold fluid.
  Curve Profile(Index station, Index firstRow, Index endRow) const;

private:
  const FlowGrid& Grid;
  FlowFrame Frame;
  const LineMeans& Means;
};

/// The means along the stream, which show how a free shear flow lies in the grid.
class CrossSection
{
public:
  CrossSection(const FlowGrid& grid, const LineMeans& means);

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
  Box All;
  Profile Weights;
  Profile Velocities;
};

/// For each station, the velocity over the square of the radius, averaged in rings about an axis.
/// Collective.
std::vector<Curve> RingProfiles(
  const FlowGrid& grid, const Field& velocity, int stream, const Vector3& axis);
}
