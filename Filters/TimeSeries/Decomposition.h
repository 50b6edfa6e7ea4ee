#pragma once

// The linear algebra of POD and DMD by the method of snapshots. It needs only the products of the
// snapshots with each other, and gives each mode as a combination of them.

#include "Filters/TimeSeries/EvenTimes.h"
#include "Filters/TimeSeries/SeriesBlock.h"

#include <complex>

namespace wallflow
{
/// Volume means of products.
struct SnapshotProducts
{
  std::vector<double> OfFluctuations; ///< a symmetric matrix, with a row for each time
  std::vector<double> WithMean;       ///< of each fluctuation
  double MeanSquare = 0;
  double Rounding = 0; ///< the mean square of a snapshot's rounding errors
};

/// A field whose mean square is 1, and its coefficient at each time. Its part of the series is the
/// real part of their product.
struct FlowMode
{
  std::vector<Combination> Parts; ///< the real one, and for a conjugate pair the imaginary one
  std::vector<std::complex<double>> Coefficients;
  double Energy = 0;         ///< the mean square of its part of the series
  std::complex<double> Rate; ///< of DMD: the coefficient goes as exp(Rate t)
};

/// The eigenvectors of the fluctuations' covariance, by falling energy, down to the rounding.
std::vector<FlowMode> OrthogonalModes(const SnapshotProducts& products);

struct DynamicModes
{
  /**
   * Exact DMD of the whole snapshots, in their leading `rank` singular vectors; with 0 in all that
   * stand above the rounding. The amplitudes fit all snapshots by least squares.
   *
   * A standing wave has one shape for two eigenvalues, and so no linear map from a snapshot to the
   * next. If the shapes that stand above the noise fit far better when each snapshot is stacked
   * with those after it, that is done, whatever the rank.
   */
  DynamicModes(const SnapshotProducts& products, const EvenTimes& times, int rank);

  std::vector<FlowMode> Modes; ///< by falling energy
  Index Rank = 0;
  Index Delays = 0;
  double Residual = 0; ///< the mean square of what all modes together miss
};
}
