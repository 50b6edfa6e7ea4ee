#pragma once

#include "Filters/Input/InputCatalogue.h"

#include <array>
#include <functional>
#include <optional>

class vtkWallFlowFilter;

namespace wallflow
{
class SnapshotParts;

/**
 * Takes a filter's input through time, within one run of the filter. All of it is collective.
 *
 * A snapshot that cannot be read is an error: no result may leave one out in silence. That is why
 * this class updates the input itself, and at the end puts it back at the present time. The
 * executive's own loop, CONTINUE_EXECUTING, never ends once a reader has given up.
 */
class TimeSteps
{
public:
  /// The catalogue and its arrays are valid during the call only.
  using Visitor = std::function<void(double time, const InputCatalogue& catalogue)>;

  /// What Visit throws, on all ranks, if the input has only its newest step.
  struct Gone : Error
  {
    using Error::Error;
  };

  /// The input's times from the first of a TimeRange to the second, or all.
  static std::vector<double> Offered(
    const Request& request, const std::array<double, 2>& range = { -Infinity, Infinity });
  static bool IsWithin(double time, const std::array<double, 2>& range);
  /// Whether the input comes from a running solver, as under Catalyst, and says so.
  static bool IsInSitu(const Request& request);

  /// For Describe: an output that stands for the whole series has no times.
  static void RemoveFrom(vtkInformation* output);
  /// For RequestInput of a filter with such an output. A temporal filter that is asked for no time
  /// may fail, or take the step at hand for the first.
  static void AskForAny(Request& request);

  /// Messages begin with `subject`, if there is one.
  TimeSteps(vtkWallFlowFilter& filter, Request& request, const std::string& subject = {});

  /// Offered, which throws if there are none.
  std::vector<double> Within(const std::array<double, 2>& range) const;
  /// The time at which the filter was given its input.
  double Present() const { return this->PresentTime; }
  /// In situ, the time of the step at hand.
  double Newest() const;
  /// For a filter that chose the present time itself: spares reading that step again at the end.
  void StayAtLastVisit() { this->Stays = true; }

  /// Visits some times in order, with progress, and puts the input back. `points` is as for Visit.
  void ForEach(
    const std::vector<double>& times, const Visitor& visit, const std::optional<Box>& points = {});

  /// For a loop of one's own: runs `work`, and then puts the input back, also after a failure.
  void Run(const std::function<void()>& work);
  /// Within Run. `points` is a part of the input's whole extent, the same on all ranks, which they
  /// divide. The input may give more than that, so go by the grid that arrives.
  void Visit(double time, const Visitor& visit, const std::optional<Box>& points = {});

  /// From now on a visit gets only the column of a snapshot that does not fit in memory.
  void UseParts(const SnapshotParts* parts) { this->Parts = parts; }

private:
  bool Update(double time, const std::optional<Box>& points);

  vtkWallFlowFilter& Filter;
  Request& Pass;
  std::string Subject;
  const SnapshotParts* Parts = nullptr;
  double PresentTime = 0;
  bool Stays = false;
};
}
