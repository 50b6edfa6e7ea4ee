#pragma once

#include "Filters/Derivatives/Fourier.h"
#include "Filters/Grid/Lines.h"

namespace wallflow
{
/**
 * A few neighbouring lines of a vector field, side by side as [position][lane]. Two lanes make one
 * complex sequence for Fourier, so one transform serves two lines of the same component.
 *
 * A line is held less its first value, so that a large mean costs no digits and a constant is
 * exactly 0. Lanes without a usable line hold 0.
 */
class LineBundle
{
public:
  /// The number of lanes. It fills the widest vector, and a cache line.
  static constexpr int Size = 8;

  struct Line
  {
    Vector3 First{}; ///< what has been taken off
    Vector3 Sum{};   ///< of what is left
    Index Solids = 0;
    bool Usable = false; ///< it is there, and all fluid and finite
  };

  /// For the first `samples` of each line, with room for `length`.
  LineBundle(int direction, Index samples, Index length);

  /// Takes `count` lines, from the one that starts at `start` on along `laneAxis`.
  void Gather(const LineBlock& block, const Index3& start, int laneAxis, int count);

  const Line& LineOf(int lane) const { return this->Lines[lane]; }
  double* Values(int component) const { return this->Memory.get() + component * this->Stride; }
  /// Room for the transform of one component.
  double* Spare() const { return this->Values(3); }
  /// Sets one lane of every component.
  void Fill(int lane, double value) const;

private:
  template <typename Real>
  void Copy(const Real* first, Index step, Index laneStep, int count);
  void SumLines();

  int Direction;
  Index Samples;
  Index Stride;
  Scratch<double> Memory;
  std::array<Line, Size> Lines;
};

/// The distance in samples between neighbours along an axis of an array over a box.
inline Index StepAlong(const Box& layout, int axis)
{
  return (axis > 0 ? layout.Size(0) : 1) * (axis > 1 ? layout.Size(1) : 1);
}
}
