#pragma once

#include "Readers/Couette/VelFile.h"

namespace wallflow
{
/// What continuity says of the cells of one plane. 0 means no signal.
struct CellAspect
{
  double ZOverX = 0;
  double ZOverY = 0;
  double Residual = Infinity; ///< relative
  double Error = 0; ///< of the aspects, relative: their scatter, and a bound on their bias
};

/// Samples of X dz/dx + Y dz/dy + Z = 0, where X, Y and Z are the changes of u, v and w over a
/// cell. Least squares give the aspects of a plane's cells, which are assumed to be all alike.
struct CellBalance
{
  std::vector<Vector3> Samples;
  double Magnitude = 0; ///< the sum of the squared velocities, which sets the rounding error

  /// Leaves out a sample that is not finite.
  void Add(const Vector3& sample, double squares);
  /// Least squares. `xOverY` is dx / dy, or 0 to fit that too.
  CellAspect Fit(double xOverY) const;
  /// The rms of the sum over that of its terms, for given aspects; NaN without signal.
  double Imbalance(double zOverX, double zOverY) const;

private:
  double Dot(int a, int b) const;
  double SquaredMisfit(double zOverX, double zOverY) const;
  bool HasSignal(int axis) const;
};

/// 0 if there are no values.
double Median(std::vector<double> values);
}
