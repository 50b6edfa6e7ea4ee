/**
 * @class vtkTimeAveragingFilter
 * @brief The base of the filters that can average over a time series.
 *
 * It takes one snapshot after another, so memory does not grow with their number. A run calls
 *
 * 1. Start with the first snapshot, which plans the filter's RunningStatistics. A preview ends
 * here.
 * 2. their Add with every snapshot, once for each of their passes.
 * 3. Finish, which fills the outputs.
 * 4. FollowTime with the present snapshot, for an output that passes the input on. Such a filter
 *    keeps its sums, and at another time step the run starts at Finish, until anything changes.
 *
 * Each snapshot's scalars first go through ScalarMeans. Numbers in the input's field data pass to
 * an average only if they are the same in all snapshots.
 */
#pragma once

#include "vtkWallFlowFilter.h"

#include <array>
#include <functional>
#include <memory>

namespace wallflow
{
class FlowInput;
struct FlowGrid;
class RunningStatistics;
struct Snapshot;
struct SnapshotNeeds;
}

class WALLFLOWFILTERS_EXPORT vtkTimeAveragingFilter : public vtkWallFlowFilter
{
public:
  vtkTypeMacro(vtkTimeAveragingFilter, vtkWallFlowFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// Whether all snapshots within TimeRange are averaged, with equal weights. Off by default.
  wallflowProperty(AverageOverTime, bool, AverageOverTime);
  /// The first and last time. The default takes all.
  wallflowPair(TimeRange, TimeRange);

protected:
  explicit vtkTimeAveragingFilter(std::vector<OutputKind> outputs);
  ~vtkTimeAveragingFilter() override;

#ifndef __VTK_WRAP__
  virtual wallflow::SnapshotNeeds Needs() const = 0;
  /// Drops the sums of any earlier run, and plans for snapshots like this one. Collective.
  virtual wallflow::RunningStatistics& Start(
    wallflow::Request& request, wallflow::FlowInput& input, const wallflow::Snapshot& snapshot) = 0;
  /// Fills the outputs. `grid` is the first snapshot's, without its mask. Collective.
  virtual void Finish(
    wallflow::Request& request, const wallflow::FlowGrid& grid, int snapshots) = 0;
  /// Fills the last output, if that passes the input on. Collective.
  virtual void FollowTime(wallflow::Request&, wallflow::FlowInput&, const wallflow::Snapshot&) {}
#endif

  /// Whether a run takes more than the present time step.
  bool IsAveraging(const wallflow::Request& request) const;

  void Describe(wallflow::Request& request) override;
  void RequestInput(wallflow::Request& request) override;
  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;
  bool NeedsPresentInput(const wallflow::Request& request) const override
  {
    return !this->IsAveraging(request);
  }

private:
  struct Run;
#ifndef __VTK_WRAP__
  using Visitor = std::function<void(wallflow::FlowInput&, const wallflow::Snapshot&)>;
  /// Reads the input's snapshot, starts the run if it is the first, and hands it on.
  void WithSnapshot(wallflow::Request& request, const wallflow::InputCatalogue& catalogue, Run& run,
    double time, const Visitor& visit);
  void AverageSeries(wallflow::Request& request, wallflow::TimeSteps& input);
  void AddSeries(wallflow::Request& request, wallflow::TimeSteps& input, Run& run);
#endif

  bool AverageOverTime = false;
  std::array<double, 2> TimeRange{ -1e30, 1e30 };
  std::unique_ptr<Run> Kept;
};
