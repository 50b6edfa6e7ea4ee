#pragma once

#include "Common/Core/ArrayRecord.h"
#include "Common/Core/Communicator.h"
#include "Filters/Checks/Steadiness.h"
#include "Filters/TimeSeries/SeriesBlock.h"

#include <functional>

namespace wallflow
{
/// An array through a series.
struct SeriesSubject
{
  std::string Name;
  ArrayRecord Record;
  Precision Type = Precision::Double;
  int Components = 1;
  std::vector<double> Times;
  bool ExpectsMissing = false; ///< the user has been told of samples without a value
};

/// Volume means over the tiles of a series, block by block: those that a stage asks for, and a few
/// for each time, which tell whether the series is whole and steady.
class SeriesSums
{
public:
  /// Adds to the stage's sums from a tile that has been weighed. Each thread gets one of its own.
  using Adder = std::function<void(const SeriesTile&, double* sums)>;

  SeriesSums(SeriesSubject subject, Index count);

  void Add(const SeriesBlock& block, const std::function<Adder()>& newAdder);
  /// Sums over the ranks, and tells of missing values. Throws if nothing varies. Collective.
  void Finish(Communicator& ranks, Messages& warnings);
  void CheckSteadiness(bool mayDrift, Messages& warnings) const;

  const SeriesSubject& Subject() const { return this->Array; }
  const double* Values() const { return &this->Sums[this->Place(Measures, Totals)]; }
  /// The products of the mean with itself, and with each time's fluctuation.
  double MeanSquare() const { return this->Sums[this->Place(Measures, SquareOfMean)]; }
  const double* AlongMean() const { return &this->Sums[this->Place(WithMean)]; }
  /// The mean square of the fluctuations, and how much of it the array's rounding may be.
  double Variance() const;
  double RoundingVariance() const;

private:
  enum Measure
  {
    Energy,
    WithMean,
    VolumeMean,
    Replaced,
    Measures
  };
  enum Total
  {
    SquareOfMean,
    MeanOfMean,
    Weight,
    Unknown,
    Totals
  };
  /// The measures come first, each for all times, then the totals, and then the stage's sums.
  Index Place(Measure measure, Index offset = 0) const
  {
    return measure * Length(this->Array.Times) + offset;
  }
  void AddMeasures(const SeriesTile& tile, double* sums) const;
  void CheckMissing(Messages& warnings) const;

  SeriesSubject Array;
  std::vector<double> Sums;
  double LargestLevel = 0;
};
}
