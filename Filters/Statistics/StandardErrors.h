#pragma once

#include "Common/Core/Error.h"
#include "Common/Core/Table.h"
#include "Filters/Grid/Accumulator.h"

#include <map>

namespace wallflow
{
/// The uncertainty of the weighted means of correlated values, for several series side by side. Its
/// memory is bounded: a long series is kept as the sums of batches, in the order of their times.
class CorrelatedSeries
{
public:
  static constexpr Index FewestValues = 8;

  struct Uncertainty
  {
    double StandardError;
    double Independent; ///< how many uncorrelated values would do as well; NaN if all are equal
  };

  explicit CorrelatedSeries(Index width = 0);

  void Add(double time, Index weight, const Profile& values);
  /// Adds another's values, each series moved by a constant so that its weighted sum is as given.
  void Merge(CorrelatedSeries other, const Profile& totals);
  /// Saves, or fills an empty object.
  void Keep(const Ledger& ledger);

  Index Width() const { return this->Spread.BinCount(); }
  Index Count() const;
  /// NaN with fewer than FewestValues.
  std::vector<Uncertainty> Estimate() const;

private:
  struct Batch
  {
    double Time; ///< of its first value
    Index Count;
    double Weight;
    Profile Sums;

    void Join(const Batch& other);
  };

  /// Sorts the batches, and joins neighbours while there are too many.
  void Arrange();
  double Weight() const;
  Profile Totals() const;

  Accumulator Spread; ///< a bin a series, weighted by the squares of the weights
  Index BatchLength = 1;
  std::vector<Batch> Batches;
};

/**
 * The standard errors of a table of averages over time.
 *
 * Most columns are no plain means, since they are scaled by the mean friction velocity or taken
 * about a mean. So a snapshot counts by its effect: if A(n) is a result from the first n snapshots,
 * the series n A(n) - (n - 1) A(n - 1) has the mean A, and to first order the error of A.
 *
 * A part that was summed apart has its effects about its own beginning. In a merge they are moved
 * together, so that their sum is the effect of the whole part, which is again right to first order.
 */
class TableErrors
{
public:
  /// `soFar` is the result from `snapshots` in all, of which the last has this time and weight. A
  /// weight of 0 stands for the part that Keep has just been given.
  void Add(const Table& soFar, Index snapshots, double time, Index weight);
  /// If it adds, Add must follow.
  void Keep(const Ledger& ledger);
  /// Adds NAMEError for each column and value that it has followed, and IndependentSnapshots.
  void AppendTo(Table& table, Messages& summary) const;

private:
  struct Entry
  {
    Profile Total; ///< n A(n)
    CorrelatedSeries Effects;
  };

  Index Snapshots = 0;
  std::map<std::string, Entry> Entries;
  std::map<std::string, CorrelatedSeries> Part; ///< between Keep and Add
};
}
