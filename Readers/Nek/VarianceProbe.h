#pragma once

#include "Common/Core/Axis.h"
#include "Readers/Nek/Probe.h"

#include <optional>

namespace wallflow::nek
{
/// Measures what equally spaced samples along a periodic axis do to the variances. On some lines in
/// some planes, it compares their sums with the polynomials' integrals.
class VarianceProbe
{
public:
  enum class Effort
  {
    Glance, ///< a few lines, for the velocity
    Survey
  };

  /// `axes` has the samples along `along`, and the planes that can be chosen across `normal`.
  VarianceProbe(
    const Layout& layout, const std::array<Axis, 3>& axes, int along, int normal, Effort effort);

  /// The largest relative error of any component in any plane.
  double Error(const Step& step) const;

private:
  double ErrorOf(const std::vector<double>& values) const;

  int Along;
  int Normal;
  std::vector<const char*> Fields;
  std::vector<std::array<double, 2>> Weights; ///< by position: in the integral, and in the sum
  std::optional<Probe> Grid;
};
}
