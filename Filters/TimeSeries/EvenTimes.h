#pragma once

#include "Common/Core/Box.h"
#include "Common/Core/Error.h"

namespace wallflow
{
/// Whether increasing times are evenly spaced, as far as their digits tell.
bool AreEven(const std::vector<double>& times);

/// As many even times as a record has, from its first to its last, and the way to its values there:
/// a cubic through the four nearest samples.
class EvenTimes
{
public:
  /// At least two times, which increase. Warns if they are uneven, and throws if they have a gap.
  EvenTimes(const std::vector<double>& times, Messages& warnings);

  Index Count() const { return this->Samples; }
  double Step() const { return this->Interval; }
  double At(Index n) const { return this->Start + static_cast<double>(n) * this->Interval; }
  double Nyquist() const { return 0.5 / this->Interval; }

  /// From a row of `width` values for each of the record's times, to one for each of these. Gives
  /// `rows` itself if the record is even, and else fills `scratch`.
  const double* Resample(const double* rows, Index width, std::vector<double>& scratch) const;

private:
  struct Stencil
  {
    Index First = 0;
    std::vector<double> Weights;
  };
  static Stencil StencilAt(const std::vector<double>& times, double time, Index points);

  Index Samples;
  double Start;
  double Interval;
  std::vector<Stencil> Stencils; ///< none for an even record
};
}
