#pragma once

// Assumed: a series is steady, so that its snapshots differ only as samples of one flow do. Whole
// periods of an oscillation count as steady.

#include "Common/Core/Error.h"

namespace wallflow
{
/// What is kept of a field in one snapshot.
struct SnapshotMeasures
{
  double Time = 0;
  /// The means in a few zones, weighted so that the distance between two such lists is an rms. NaN
  /// for a zone without samples.
  std::vector<double> Zones;
  double Mean = 0;   ///< the rms speed of the mean flow, or a scalar's volume mean
  double Spread = 0; ///< the same speed, or the rms of a scalar's mean about its volume mean
  double Energy = 0; ///< the variance about the snapshot's own means
  bool IsZero = false;
};

/// How far the snapshots of a steady flow differ in a field.
enum class Variability
{
  Slight, ///< as the velocity and the temperature
  Any     ///< as the pressure, or an array that may be intermittent
};

/// What a series is for, and what its messages call it.
struct SeriesUse
{
  std::string Property = "AverageOverTime";
  bool Oscillates = false;  ///< so it may pass through the same few states again and again
  bool OfStretches = false; ///< its members are stretches of a signal, and no snapshots
  bool MayDrift = false;
};

/// Warns that an array is all zero at some times.
void WarnOfZeros(const std::string& array, const std::vector<double>& times, Messages& warnings,
  const SeriesUse& use);

/// Warns of snapshots that are all zero or far from the others, and of a drift. `variance` is that
/// of the whole series. Returns whether it has warned.
bool CheckSteadiness(const std::string& array, Variability variability,
  const std::vector<SnapshotMeasures>& series, double variance, Messages& warnings,
  const SeriesUse& use = {});
}
