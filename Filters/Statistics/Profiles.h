#pragma once

#include "Filters/Statistics/ProfileColumns.h"
#include "Filters/Statistics/StandardErrors.h"

namespace wallflow
{
struct ProfileOptions
{
  WallSelection Selection;
  bool StressBudgets = false;
  bool Errors = false; ///< of the average over the snapshots
};

/**
 * Statistics over planes parallel to the wall, in wall units: those of ProfileColumns that the
 * input can give. It sums the products that their formulas ask for in one pass over each snapshot.
 *
 * It assumes that the flow is homogeneous over each plane's part in use, and steady over the
 * snapshots.
 */
class Profiles : public RunningStatistics
{
public:
  /// Plans for snapshots like this one, without adding it. Collective.
  Profiles(const FlowGrid& grid, const Snapshot& snapshot, const ProfileOptions& options,
    Messages& summary, Messages& warnings);

  void Add(const FlowGrid& grid, const Snapshot& snapshot) override;
  Index NonFinite() const { return this->Sums.NonFinite(); }
  /// `grid` is that of any snapshot.
  Table Finish(const FlowGrid& grid, Messages& summary, Messages& warnings) const;

private:
  Moments PlanSums(const FlowGrid& grid);
  /// From the sums so far: all columns, or only those that get errors.
  Table Tabulate(const FlowGrid& grid, bool all, Messages& warnings) const;
  Results BulkValues(const FlowGrid& grid, const WallRows& rows) const;

  ProfileOptions Options;
  bool HasHeat;
  WallReference Walls;
  Planes Variables;
  std::vector<ProfileColumn> Columns;
  Moments Sums;
  Index Snapshots = 0;
  TableErrors Errors;
};
}
