#pragma once

#include "Filters/Statistics/Census.h"
#include "Filters/Statistics/History.h"
#include "Filters/Statistics/OuterUnits.h"
#include "Filters/Statistics/ProfileColumns.h"
#include "Filters/Statistics/StandardErrors.h"
#include "Filters/Statistics/TimeMeans.h"

namespace wallflow
{
struct ProfileOptions
{
  WallSelection Selection;
  bool StressBudgets = false;
  bool Errors = false; ///< of the average over the snapshots
  bool DoubleAverage = false;
  bool CountsSamples = false;         ///< also if none is missing
  double VirtualOrigin = 0;           ///< the distance of y = 0 from the wall
  std::optional<OuterScales> Outer{}; ///< for columns in outer units too
};

/**
 * Statistics over planes parallel to the wall, in wall units: those of ProfileColumns that the
 * input can give. It sums the products that their formulas ask for in one pass over each snapshot.
 *
 * It assumes that the flow is homogeneous along its periodic axes, and over the whole span if no
 * part of that is chosen. Along a range of another axis, fluctuations are about the local mean. It
 * checks that the snapshots are steady, and that a flat grid has what each column needs.
 */
class Profiles : public RunningStatistics
{
public:
  /// Plans for snapshots like this one, without adding it. Collective.
  Profiles(const FlowGrid& grid, const Snapshot& snapshot, const ProfileOptions& options,
    Messages& summary, Messages& warnings);

  void Add(const FlowGrid& grid, const Snapshot& snapshot) override;
  void Keep(const Ledger& ledger) override;
  Box Needed(const FlowGrid& grid) const override;
  Bins ScalarBins(const FlowGrid&) const override { return this->Walls.Planes(); }
  const WallReference& Reference() const { return this->Walls; }
  Index NonFinite() const { return this->Sums.NonFinite(); }
  /// `grid` is that of any snapshot.
  Table Finish(const FlowGrid& grid, Messages& summary, Messages& warnings) const;

private:
  /// Chooses the columns, and gives the products that they need.
  std::vector<Moments::Product> PlanColumns(const FlowGrid& grid);
  /// Takes out the columns that one plane cannot give.
  void LeaveOutUnseen(const FlowGrid& grid, Table& table, Messages& warnings) const;
  /// Hands the results so far to the errors.
  void FollowErrors(const FlowGrid& grid, double time, Index weight);
  /// From the sums so far: all columns, or only those that get errors.
  Table Tabulate(const FlowGrid& grid, bool all, Messages& summary, Messages& warnings) const;
  /// On the rows of the gap.
  Profile MeanOnRows(int variable, const WallRows& rows) const;
  /// Relative to the wall, weighted by mass, in the units of the grid; NaN in a part of a gap.
  double BulkVelocity(const WallRows& rows) const;
  Results BulkValues(const FlowGrid& grid, const WallRows& rows, Messages& warnings) const;
  /// The columns that say where each row is, and what it holds.
  void DescribeRows(const WallRows& rows, Table& table) const;
  /// Says what the fluid's and the model's arrays mean for the table.
  void ReportFluid(const Table& table, Messages& summary, Messages& warnings) const;

  ProfileOptions Options;
  bool HasHeat;
  Snapshot Contents; ///< tells which fields are in use; its data is not kept
  WallReference Walls;
  Planes Variables;
  std::vector<ProfileColumn> Columns;
  std::vector<Moments::Product> Products;
  Moments Sums;
  std::optional<TimeMeans> Steady; ///< for the double average of a series
  Census Counts;
  bool HasSolids;
  Index Snapshots = 0;
  TableErrors Errors;
  std::vector<std::pair<int, History>> Histories; ///< of U, T and P
};
}
