#pragma once

#include "Filters/Derivatives/DerivativeMethod.h"
#include "Filters/Derivatives/Differences.h"

namespace wallflow
{
/**
 * Leads from the derivatives by a curved grid's own coordinates to the gradient.
 *
 * On a body-fitted grid the components are Cartesian. The coordinates are differentiated by the
 * same method as the velocity, and their Jacobian is inverted, so a linear field is exact. That
 * takes four numbers for each sample of one plane.
 *
 * On a cylindrical grid the components are axial, radial and azimuthal, and so are the gradient's.
 * On the axis itself it is the one tensor that fits the radial derivatives of all angles best.
 */
class Curvature
{
public:
  /// Collective.
  Curvature(const FlowGrid& grid, const Field& velocity, const DerivativeMethod& method,
    const FiniteDifferences& differences);

  void Apply(const Index3& start, Index count, GradientChunk& gradient) const;
  /// None unless the grid is body-fitted, and its rows lie within the section.
  std::optional<RowJacobian> OfRow(const Index3& start) const;

private:
  void InvertJacobian(const DerivativeMethod& method);
  void FitAxis(const FiniteDifferences& differences);
  void ApplyBodyFitted(const Index3& start, Index count, GradientChunk& gradient) const;
  template <typename Real>
  void ApplyCylindrical(const Index3& start, Index count, GradientChunk& gradient) const;
  void ApplyOnAxis(const Index3& at, Index n, GradientChunk& gradient) const;

  const FlowGrid& Grid;
  Field Velocity;
  /// [2 a + b] is the derivative of parameter a by coordinate b, for each sample of the section.
  std::array<std::vector<double>, 4> Inverse;
  std::vector<double> OverRadius; ///< 0 on the axis
  std::vector<std::array<Vector3, 2>>
    OnAxis; ///< by axial index: the derivatives at 0 and 90 degrees
};
}
