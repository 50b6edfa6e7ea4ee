#pragma once

#include "Common/Core/Memory.h"
#include "Filters/Statistics/Histogram.h"
#include "Filters/Statistics/History.h"
#include "Filters/Statistics/Moments.h"
#include "Filters/Statistics/Snapshot.h"
#include "Filters/Walls/WallReference.h"

namespace wallflow
{
using Interval = std::array<double, 2>;

struct DensityOptions
{
  enum Pairs
  {
    QAndR,
    UAndV,
    Arrays
  };

  static constexpr int MostBins = 2000;

  int Variables = QAndR;
  int Bins = 100;
  std::array<Interval, 2> Ranges{}; ///< both ends 0 for one from the data
  Interval YPlusRange{};            ///< both 0 for all
  Half Part = Half::Folded;
  DerivativeMethod Method;

  bool NeedsWalls() const
  {
    return this->Variables == UAndV || this->YPlusRange != Interval{} || this->Part != Half::Folded;
  }
};

/// The joint probability of two variables. A first pass over the snapshots measures their means,
/// scales and ranges, and a second counts the samples into bins. It assumes of u' and v' what
/// Quadrants does, and checks that the snapshots are steady. A pressure whose level is arbitrary is
/// put at the mean level of the snapshots. Arrays in given ranges need no such measures, and so
/// only one pass.
class JointDensity : public RunningStatistics
{
public:
  /// The velocity may be absent for arrays that need no walls. Collective.
  JointDensity(const FlowGrid& grid, const Snapshot& snapshot, const DensityOptions& options,
    Messages& warnings);

  int Passes() const override { return this->CountsAtOnce ? 1 : 2; }
  void StartNextPass(const FlowGrid& grid, Messages& warnings) override;
  /// The snapshot's Others are the two scalars, if those are the variables.
  void Add(const FlowGrid& grid, const Snapshot& snapshot) override;
  void Keep(const Ledger& ledger) override;
  void KeepSecondPass(const Ledger& ledger) override { ledger.Sum("Counts", this->Counts); }

  Bins ScalarBins(const FlowGrid&) const override { return this->Sums.Binning(); }

  Index NonFinite() const { return this->Sums.NonFinite(); }
  /// The outer edges of the bins, across and up.
  const std::array<Interval, 2>& Ranges() const { return this->Edges; }
  /// A row a bin, the first variable running fastest.
  Table Finish(const FlowGrid& grid, Messages& warnings);

private:
  /// What turns the stored values in one bin of the moments into the two variables.
  struct Scaling
  {
    bool Used = true;
    std::array<double, 2> Origin{};
    std::array<double, 2> Factor{ 1, 1 };
  };

  using Pair = std::array<double, 2>; ///< a number for each variable

  Moments PlanSums(const FlowGrid& grid) const;
  std::vector<Field> Invariants(const FlowGrid& grid, const Field& velocity);
  void StartHistories(const FlowGrid& grid, const Snapshot& snapshot);
  void CheckAssumptions(const FlowGrid& grid, Messages& warnings) const;
  void FindExtremes(const FlowGrid& grid, const std::vector<Field>& arrays, const Pair& levels);
  void SelectRows(const FlowGrid& grid, Messages& warnings);
  void ScaleInvariants();
  /// Finds the correlation, and the ranges that were not given.
  void Measure();
  /// The mean of value(bin) over the bins of the moments that are in use.
  double Average(const std::function<double(Index)>& value) const;
  void CountIntoBins(const FlowGrid& grid, const std::vector<Field>& fields, const Pair& levels);

  DensityOptions Options;
  bool CountsAtOnce;
  std::optional<WallReference> Walls;
  FlowFrame Frame;
  std::array<int, 2> Variable; ///< among those of the moments
  Moments Sums;
  Index Snapshots = 0;
  std::vector<History> Histories;
  std::optional<Moments> Velocities; ///< for the history of a series whose variables are Q and R
  std::array<bool, 3> Unseen{};
  Pair MeanLevels{};    ///< their sums, until the first pass is over
  Pair LargestLevels{}; ///< in size
  std::vector<std::unique_ptr<void, void (*)(void*)>> Scratch; ///< of the invariants
  std::vector<std::array<Interval, 2>> Extremes;               ///< by bin of the moments

  std::vector<Scaling> Scalings;
  std::array<Interval, 2> Edges;
  Results Values;
  std::optional<Histogram> Counts; ///< the last bin holds what lies outside
};
}
