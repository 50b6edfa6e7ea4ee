#pragma once

#include "Filters/Grid/FlowGrid.h"
#include "Filters/Grid/Ledger.h"
#include "Filters/Saving/AtomicFile.h"

#include <chrono>

namespace wallflow
{
/// Where an average finds earlier sums, and leaves its own.
struct SumsPlaces
{
  std::string File; ///< none if empty
  std::vector<std::string> Merged;
  const Metadata* Memory = nullptr; ///< stands in for the file, in situ
  /// A solver that restarts repeats some steps, but not to the bit. Those are passed over.
  bool InSitu = false;
};

/// A number by which to tell snapshots apart, from a few samples in a region. It is the same on any
/// number of ranks, and that of a snapshot is the sum of those of its parts. Collective.
double FingerprintOf(const FlowGrid& grid, const std::vector<Field>& fields, const Box& region);

/**
 * Knows which snapshots an average holds, adds saved sums to it, and saves it as it grows.
 *
 * No snapshot counts twice: a file whose times are all in the others is passed over, and one that
 * shares only some is an error. A time that is met again must have the same fingerprint. A second
 * pass depends on the whole first, so what is saved of it holds only until a snapshot is added.
 *
 * Rank 0 alone touches the files. An error names the property and the file.
 */
class SavedSeries
{
public:
  static constexpr double FormatVersion = 1;
  /// Visits the state of the stage.
  using Keeper = std::function<void(const Ledger&)>;

  /// Reads the files. `offered` are the increasing times that the stage is to add. Collective.
  SavedSeries(
    std::string stage, const SumsPlaces& places, std::vector<double> offered, Communicator& ranks);

  bool Holds(double time) const { return this->Find(time) != nullptr; }
  std::vector<double> Times() const;
  /// Those of the offered times that the sums lack.
  std::vector<double> Lacking() const;
  /// How many snapshots the sums stand for.
  Index Snapshots() const;

  /// Adds the files to a stage that has just been planned. The grid must outlast this object.
  /// Throws if a second pass would need a time that is not offered.
  void Begin(const FlowGrid& grid, Keeper keep, int passes);
  /// Throws if the sums hold another snapshot under this time.
  void Compare(double time, double fingerprint) const;

  ///@{
  /// These enclose the work on a snapshot, during which the sums cannot be saved. `weight` is the
  /// number of snapshots that it stands for. The sums are then saved if that is due.
  void Open() { this->IsOpen = true; }
  void Close(double time, double fingerprint, Index weight);
  ///@}

  /// Runs `start`, which plans the second pass, and returns the offered times that it still needs.
  std::vector<double> BeginSecondPass(const std::function<void()>& start, Keeper keep);

  /// Writes what has changed, unless a snapshot is half added.
  void Save();
  /// What Save writes.
  Metadata Entries() const;
  /// Tells what came from files, and what of that the stage was not to add.
  void Report(
    const std::function<bool(double)>& isWanted, Messages& summary, Messages& warnings) const;

private:
  using Clock = std::chrono::steady_clock;
  struct Step
  {
    double Time;
    double Fingerprint;
    Index Weight;
  };
  struct Part
  {
    std::string Label; ///< for messages
    bool IsOwn = false;
    Metadata Entries;
    std::vector<Step> Steps;
  };

  /// Empty if the stage's `own` file, which it opens, is yet to be written. Collective.
  static Metadata Load(const std::string& label, const std::string& path,
    std::optional<AtomicFile>* own, Communicator& ranks);
  void ReadSteps(Part& part) const;
  /// Takes parts that share no times, and together have all. Returns why it cannot, or nothing.
  std::string Choose(const std::vector<Part>& parts, bool withOwn, std::vector<bool>& chosen);
  const Step* Find(double time) const;
  void Insert(const Step& step);
  /// The offered time that stands for one in the sums; none if it is not offered.
  std::optional<double> OfferedFor(double time) const;
  void KeepAll(const Ledger& ledger) const;
  void RequireAllOffered() const;

  std::string Stage;
  std::string Label;
  bool InSitu;
  std::optional<AtomicFile> File; ///< on rank 0
  std::vector<double> Offered;
  double Spacing = Infinity; ///< the least between any two times of the input or of one file
  std::vector<Part> Parts;
  std::vector<Step> Held; ///< by time

  const FlowGrid* Grid = nullptr;
  Keeper Keep;
  Keeper KeepSecondPass;
  Metadata FirstPass; ///< as it was before the second
  Index Recounted = 0;

  bool IsOpen = false;
  bool HasChanged = false;
  Clock::time_point Started = Clock::now();
  Clock::time_point LastClosed = Started;
  Clock::time_point LastSaved = Started;
  Clock::duration SavingTakes{};
};
}
