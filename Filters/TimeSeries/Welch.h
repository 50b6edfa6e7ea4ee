#pragma once

#include "Filters/Derivatives/Fourier.h"
#include "Filters/TimeSeries/EvenTimes.h"

#include <functional>

namespace wallflow
{
/// Saved states hold these numbers.
enum class Window
{
  Hann,
  Hamming,
  Blackman,
  Rectangular
};

/// The periodic form of a window.
std::vector<double> WindowOf(Window window, Index length);

/// Welch's estimate of a one-sided spectral density: the mean over segments that overlap by half,
/// each less its own mean and times a window.
class Welch
{
public:
  /// With 0 `segments`, up to 8 of at least 64 samples. Throws if the record is too short.
  Welch(const EvenTimes& times, int segments, Window window);

  Index Segments() const { return this->Count; }
  Index SegmentLength() const { return Length(this->Taper); }
  Index Bins() const { return this->SegmentLength() / 2 + 1; }
  double BinWidth() const { return 1 / (this->Step * static_cast<double>(this->SegmentLength())); }

  /// Takes a row of signals for each even time, and adds their densities by component and bin.
  using Adder = std::function<void(const double* rows, double* densities)>;
  /// Signal n is of component n % `components`, and each half of a row holds whole tuples. An adder
  /// serves one thread.
  /// It takes the first `segments`.
  Adder NewAdder(Index width, int components, Index segments) const;

  /// The frequency of the one sine that gives a bin and its two neighbours their proportions.
  double FrequencyNear(Index bin, const std::vector<double>& density) const;

private:
  /// 2 for a bin that also stands for its negative frequency, else 1.
  double Sides(Index bin) const { return bin == 0 || 2 * bin == this->SegmentLength() ? 1 : 2; }

  Window Shape;
  double Step;
  std::vector<double> Taper;
  Index Hop;
  Index Count;
};
}
