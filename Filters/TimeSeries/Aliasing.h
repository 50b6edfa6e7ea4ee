#pragma once

// Assumed: nothing oscillates faster than half the sampling rate. What does so appears at a lower
// frequency, and the samples of one place cannot prove that it has not. These tests find the signs.

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// Warns if a peak has few samples to its period, or if the density, where there is one, has not
/// fallen at the highest frequencies.
void CheckSampling(
  double peak, double nyquist, const std::vector<double>& density, Messages& warnings);

/// A velocity that oscillates as Re((Real + i Imaginary) exp(2 pi i Frequency t)) about a mean.
struct Oscillation
{
  double Frequency;
  Field Mean;
  Field Real;
  Field Imaginary;
};

/// Warns if the mean flow carries the wave's crests past a point faster than the snapshots can
/// show. Collective.
void CheckConvection(
  const FlowGrid& grid, const Oscillation& wave, double nyquist, Messages& warnings);
}
