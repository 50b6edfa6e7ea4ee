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
  /// Equal slots of Cp, which spare most searches among the thresholds.
  struct SlotScale
  {
    double Start = 0;
    double PerUnit = 0;
    double Last = 0;

    double Place(double cp) const
    {
      const double place = (cp - this->Start) * this->PerUnit;
      const double positive = place > 0 ? place : 0;
      return positive < this->Last ? positive : this->Last;
    }
    std::int32_t Of(double cp) const { return static_cast<std::int32_t>(this->Place(cp)); }
  };

  /// The level of a value in a slot: the number of thresholds that are not above it.
  std::int32_t Search(std::int32_t slot, double cp) const;
  /// Writes the levels of some samples, and their bins of Volumes. Returns their lowest Cp, or
  /// `lowest` if that is lower.
  template <typename Real>
  double FindLevels(const FlowGrid& grid, const NamedField& tested, Index first, Index count,
    double lowest, int* levels, int* bins) const;

  ThresholdOrigin Origin;
  bool IsEmpty = true;
  std::vector<double> Thresholds;
  std::vector<double> Sorted;
  SlotScale Slots;
  /// The level at each slot's start, and at the end; with its bits inverted if it holds a
  /// threshold.
  std::vector<std::int32_t> SlotLevels;
  Histogram Volumes{ 0 };
  Accumulator SiteChanges;
  double Lowest = Infinity;
  Moments Tested; ///< of a series, for its Course
  History Course;
};

/// Equal steps from the first of a range to exactly the second.
std::vector<double> Spread(const std::array<double, 2>& range, int count);
}
