#pragma once

// Spectra over frequency, of a table's columns or of a field, and their peak. Assumed: the series
// is steady, and has next to no energy above half its sampling rate.

#include "Common/Core/Table.h"
#include "Filters/TimeSeries/SeriesSums.h"
#include "Filters/TimeSeries/Welch.h"

namespace wallflow
{
/// Fact: fewer times have no bin between the mean and the highest frequency.
constexpr Index FewestForSpectrum = 4;

struct TimeSpectrum
{
  Table Densities;
  double Peak = 0;
  double Nyquist = 0;
};

/// The times increase. Values that are not finite are replaced by their column's mean.
TimeSpectrum SpectrumOfColumns(const std::vector<double>& times, const std::vector<Column>& columns,
  int segments, Window window, Messages& warnings);

/// The volume mean of each component's density, over the blocks of a series.
class FieldSpectrum
{
public:
  FieldSpectrum(const SeriesSubject& subject, int segments, Window window, Messages& warnings);

  void Add(const SeriesBlock& block);
  /// Collective.
  TimeSpectrum Finish(Communicator& ranks, Messages& warnings);

private:
  EvenTimes Times;
  Welch Method;
  SeriesSums Sums;
};

/// The fields a and b of the wave Re((a + i b) exp(2 pi i f (t - t0))) that, with a constant, best
/// fits a series under a window over its whole length. t0 is the first time.
std::array<Combination, 2> WaveAt(
  double frequency, const std::vector<double>& times, Window window);
}
