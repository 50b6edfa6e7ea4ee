#pragma once

#include "Filters/Derivatives/Basis.h"
#include "Filters/Derivatives/LineBundle.h"

namespace wallflow
{
/// The derivatives of three components along one axis, in three arrays over a box. They have the
/// velocity's precision, and are NaN on lines that meet a solid or a value that is not finite.
class Slopes
{
public:
  /// With room for any box of up to `samples`. The last array may be a borrowed one.
  Slopes(Precision type, Index samples, void* borrowed = nullptr);

  Field Component(int component) const;

  Box Layout;

private:
  Precision Type;
  Index Stride;
  Scratch<char> Memory;
  void* Last;
};

/**
 * The exact derivative along one axis of the Fourier or Chebyshev series through each whole line.
 *
 * A Chebyshev series is a cosine series in the points' angle. So a line is mirrored into a full
 * period of that angle, differentiated like a periodic one, and divided by dx/d(angle).
 */
class SpectralDerivative
{
public:
  /// "Fourier" or "Chebyshev", or null if the axis is not one for either.
  static const char* BasisOf(const Axis& axis);

  /// The axis must have a basis.
  SpectralDerivative(const FlowGrid& grid, const Field& velocity, int direction);

  /// Whether some lines are spread over several ranks.
  bool Split() const { return this->IsSplit; }
  LineBundle NewBundle() const;

  /// Differentiates a box of whole lines that this rank holds, on this thread.
  void Compute(const Box& lines, LineBundle& bundle, const Slopes& target) const;
  /// Differentiates one round of the slabs. What this rank holds of it goes to targetOf(part),
  /// where each part lies within one slab. Collective.
  void ComputeRound(const Slabs& slabs, Index round,
    const std::function<const Slopes&(const Box&)>& targetOf) const;
  /// Differentiates all that this rank holds. Collective.
  Slopes ComputeAll(void* borrowed = nullptr) const;

private:
  void Compute(const LineBlock& block, LineBundle& bundle, const Slopes& target) const;
  void ComputeOnThreads(const LineBlock& block, const Slopes& target) const;
  int LaneAxis(const Box& lines) const;
  void Differentiate(double* values, double* modes) const;
  void DifferentiatePolynomials(double* values, double* modes) const;

  const FlowGrid& Grid;
  Field Velocity;
  int Direction;
  bool IsSplit;
  std::optional<ChebyshevPoints> Chebyshev;
  Index Samples; ///< of a line, without a repeated end
  Index Period;  ///< in samples, with the mirror image
  Fourier Transform;
  std::vector<double> Factors;                   ///< the wavenumber over Period
  std::vector<double> Metric;                    ///< d(angle)/dx at each Chebyshev point
  std::array<std::vector<double>, 2> EndWeights; ///< for Lobatto ends, where that is infinite
};
}
