#pragma once

#include "Filters/Derivatives/DerivativeMethod.h"
#include "Filters/Derivatives/Differences.h"

#include <memory>

namespace wallflow
{
class Curvature;
class Slopes;

/**
 * The one derivative operator: finite differences, or with the spectral scheme a Fourier or
 * Chebyshev series along each axis that allows one. Lines that meet a solid, or a value that is not
 * finite, keep their finite differences. The angle of a cylindrical grid takes its Fourier series
 * under either scheme, since the error of a stencil would grow towards the axis. Curvature leads
 * from a curved grid's own coordinates to the gradient.
 *
 * Series need whole lines, so their derivatives are worked out ahead. An operator that serves any
 * chunk in any order holds three scalar fields for each such axis. VisitTiles holds three in all.
 */
class GradientOperator
{
public:
  /// Collective. Throws for an unknown order or scheme.
  GradientOperator(const FlowGrid& grid, const Field& velocity, const DerivativeMethod& method);

  /// The gradient of `count` samples of a row, 0 in solids. Threads may call it at once.
  void Compute(const Index3& start, Index count, GradientChunk& gradient) const;
  /// A short cut to Q, with a share of the trace taken off, that never stores the gradient. The
  /// target is like the velocity in layout and precision. Returns false where Compute is needed.
  bool ComputeQ(const Index3& start, Index count, double traceShare, const Field& target) const;

  using Visitor = std::function<void(const Box&, const GradientOperator&)>;
  /// Calls visit(tile, derivative) in parallel for tiles of whole rows that cover the held samples.
  /// Each operator serves its tile alone. An `output`, a scalar field of the velocity's precision
  /// that the visitor writes only where it has taken the gradient, stands in for one field of
  /// scratch. Collective.
  static void VisitTiles(const FlowGrid& grid, const Field& velocity,
    const DerivativeMethod& method, const Visitor& visit, const Field& output = {});

private:
  class TileWalk;
  GradientOperator() = default;
  void PrepareStencils(const FlowGrid& grid, const Field& velocity, const DerivativeMethod& method);
  void TakeSeries(int axis, const Index3& start, Index count, GradientChunk& gradient) const;

  std::shared_ptr<const FiniteDifferences> Differences;
  std::array<std::shared_ptr<Slopes>, 3> Series; ///< null along an axis without one
  std::shared_ptr<const Curvature> Curved;       ///< null on a Cartesian grid
};

/// Says in the summary how each axis is differentiated, and warns if the grid is a slice, across
/// which derivatives are unknown.
void ReportDerivatives(
  const FlowGrid& grid, const DerivativeMethod& method, Messages& summary, Messages& warnings);
}
