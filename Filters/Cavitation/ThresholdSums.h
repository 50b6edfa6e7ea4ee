#pragma once

#include "Common/Core/Table.h"
#include "Filters/Cavitation/CavitationModel.h"
#include "Filters/Statistics/Histogram.h"
#include "Filters/Statistics/History.h"
#include "Filters/Statistics/Moments.h"
#include "Filters/Statistics/Snapshot.h"

namespace wallflow
{
/// What the CavitationThreshold upstream says of the first snapshot.
struct ThresholdOrigin
{
  CavitationModel Model;
  Results Options;  ///< its other settings, on which Cp depends
  double MinimumCp; ///< serves only to choose a range
  bool IsSeries;
  std::string Array;
  Box Samples;
};

/**
 * The volume and the number of sites below each of many thresholds of Cp, from one pass over the
 * Tested field of each snapshot, which must be whole. A subclass chooses the thresholds.
 *
 * An automatic range follows from one snapshot's lowest Cp. That number is saved with the sums, so
 * a later run takes up the same range. It checks that the tested field is steady.
 */
class ThresholdSums : public RunningStatistics
{
public:
  void Add(const FlowGrid& grid, const Snapshot& snapshot) override;
  void Keep(const Ledger& ledger) override;

protected:
  explicit ThresholdSums(const ThresholdOrigin& origin);

  /// Calls SetThresholds. A subclass's constructor calls it first.
  virtual void Plan() = 0;
  /// In any order. It empties the sums.
  void SetThresholds(std::vector<double> thresholds);
  /// The thresholds that an automatic range spans: from before the onset, the further if other
  /// snapshots may have an earlier one, to where about half the flow cavitates.
  std::array<double, 2> AutomaticSpan() const;
  /// The lowest Cp of all snapshots.
  double Minimum() const { return this->Lowest; }
  /// The columns CpThreshold, CavitatingFraction and Sites, with a row for each threshold.
  std::vector<Column> Columns(int snapshots) const;
  void CheckSeries(Messages& warnings) const { this->Course.Check(this->Tested, warnings); }

private:
  std::size_t SlotOf(double cp) const;
  /// The number of thresholds that are not above a value.
  std::int32_t LevelOf(double cp) const;

  ThresholdOrigin Origin;
  bool IsEmpty = true;
  std::vector<double> Thresholds;
  std::vector<double> Sorted;
  ///@{
  /// Equal slots of Cp, and the first threshold in each, which spare most of a search.
  double FirstSlot = 0;
  double SlotsPerUnit = 0;
  std::vector<std::int32_t> SlotStarts;
  ///@}
  Histogram Volumes{ 0 };
  Accumulator SiteChanges;
  double Lowest = Infinity;
  Moments Tested; ///< of a series, for its Course
  History Course;
};

/// Equal steps from the first of a range to exactly the second.
std::vector<double> Spread(const std::array<double, 2>& range, int count);
}
