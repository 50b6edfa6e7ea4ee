/**
 * @class vtkTimeAveragingFilter
 * @brief The base of the filters that can average over a time series.
 *
 * It takes one snapshot after another, so memory does not grow with their number. A run calls
 *
 * 1. Start with the first snapshot, which plans the RunningStatistics. A preview ends here.
 * 2. their Keep with each file of saved sums, and then their Add with every snapshot that those
 *    lack. A second pass takes all snapshots again. SavedSeries saves the sums meanwhile.
 * 3. Finish, which fills the outputs.
 * 4. FollowTime with the present snapshot, for an output that passes the input on. Such a filter
 *    keeps its sums, and at another time step the run starts at Finish, until anything changes.
 *
 * A snapshot that does not fit in memory goes to Start as a column of SnapshotParts, and to Add in
 * slabs. FollowTime is then left out.
 *
 * In situ a run has one snapshot, and the sums go from run to run as they would through a file.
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
struct DerivativeMethod;
class FlowInput;
struct FlowGrid;
class RunningStatistics;
class SavedSeries;
struct Snapshot;
struct SnapshotNeeds;
class SnapshotParts;
}

class WALLFLOWFILTERS_EXPORT vtkTimeAveragingFilter : public vtkWallFlowFilter
{
public:
  vtkTypeMacro(vtkTimeAveragingFilter, vtkWallFlowFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// Whether all snapshots within TimeRange are averaged. They have equal weights, except that a
  /// saved mean counts by its Snapshots. Off by default.
  wallflowProperty(AverageOverTime, bool, AverageOverTime);
  /// The first and last time. The default takes all.
  wallflowPair(TimeRange, TimeRange);
  ///@{
  /// The file in which an average keeps its sums, and from which it resumes. None by default.
  void SetSumsFile(const char* path)
  {
    this->Assign(this->SumsFile, std::string(path ? path : ""));
  }
  const char* GetSumsFile() const { return this->SumsFile.c_str(); }
  ///@}
  ///@{
  /// Other such files, which are added and not changed. Get gives null beyond the last.
  void AddMergeSums(const char* path);
  void RemoveAllMergeSums() { this->Assign(this->MergeSums, {}); }
  int GetNumberOfMergeSums() const { return static_cast<int>(this->MergeSums.size()); }
  const char* GetMergeSums(int index) const;
  ///@}

protected:
  explicit vtkTimeAveragingFilter(std::vector<OutputKind> outputs);
  ~vtkTimeAveragingFilter() override;

#ifndef __VTK_WRAP__
  struct PartNeeds
  {
    int Order = 0;        ///< of the derivatives, if it takes any
    int ScratchBytes = 0; ///< for each sample
  };
  /// The needs of derivatives by this method.
  static PartNeeds ForDerivatives(const wallflow::DerivativeMethod& method, int scratchBytes = 0);

  virtual wallflow::SnapshotNeeds Needs() const = 0;
  /// Nothing, as by default, for a filter that cannot take a snapshot in parts.
  virtual std::optional<PartNeeds> NeedsOfParts() const
  {
    return {};
  }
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
  void Execute(wallflow::Request& request) override;
  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;
  bool NeedsPresentInput(const wallflow::Request& request) const override
  {
    return !this->IsAveraging(request);
  }

private:
  struct Run;
  struct InSitu;
#ifndef __VTK_WRAP__
  using Visitor = std::function<void(wallflow::FlowInput&, const wallflow::Snapshot&)>;
  using PartVisitor = std::function<void(const wallflow::FlowGrid&, const wallflow::Snapshot&)>;
  /// Reads the input's snapshot, starts the run if it is the first, and hands it on.
  void WithSnapshot(wallflow::Request& request, const wallflow::InputCatalogue& catalogue, Run& run,
    double time, const Visitor& visit);
  /// Hands on the snapshot that WithSnapshot gave, or if that was a column, each of its slabs.
  void ForEachPart(wallflow::Request& request, Run& run, wallflow::FlowInput& input,
    const wallflow::Snapshot& snapshot, const PartVisitor& visit);
  void AddPresent(wallflow::Request& request, const wallflow::InputCatalogue& catalogue);
  /// Calls FollowTime, unless the snapshot does not fit in memory.
  void PassInput(
    wallflow::Request& request, wallflow::FlowInput& input, const wallflow::Snapshot& snapshot);
  bool HasFiles() const
  {
    return !this->SumsFile.empty() || !this->MergeSums.empty();
  }
  /// With files, the time to plan on and to compare with them, if no other is at hand.
  double TimeToCompare(const wallflow::Request& request) const;
  /// Leaves the run in Kept, unless in situ there is nothing to average yet.
  void AverageSeries(wallflow::Request& request, wallflow::TimeSteps& input);
  void AddSeries(wallflow::Request& request, wallflow::TimeSteps& input, bool inSitu);
  void AddPasses(wallflow::Request& request, wallflow::TimeSteps& input, Run& run,
    wallflow::SavedSeries& series);
#endif

  bool AverageOverTime = false;
  std::array<double, 2> TimeRange{ -1e30, 1e30 };
  std::string SumsFile;
  std::vector<std::string> MergeSums;
  std::unique_ptr<wallflow::SnapshotParts> Parts; ///< of the present run
  std::unique_ptr<Run> Kept;
  std::unique_ptr<InSitu> Earlier;
};
