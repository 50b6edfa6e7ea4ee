/**
 * @class vtkTimeAveragingFilter
 * @brief The base of the filters that can average over a time series.
 *
 * It updates its input for one snapshot after another, so memory does not grow with their number.
 * A snapshot that cannot be read is an error: an average must not leave one out in silence.
 */
#pragma once

#include "vtkWallFlowFilter.h"

#include <array>
#include <functional>

namespace wallflow
{
class FlowInput;
struct Snapshot;
}

class WALLFLOWFILTERS_EXPORT vtkTimeAveragingFilter : public vtkWallFlowFilter
{
public:
  vtkTypeMacro(vtkTimeAveragingFilter, vtkWallFlowFilter);

  /// Whether all snapshots within TimeRange are averaged, with equal weights. Off by default.
  vtkSetMacro(AverageOverTime, bool);
  /// The first and last time. The default takes all.
  void SetTimeRange(double first, double last) { this->Assign(this->TimeRange, { first, last }); }

protected:
  explicit vtkTimeAveragingFilter(std::vector<OutputKind> outputs);

#ifndef __VTK_WRAP__
  using Visitor = std::function<void(wallflow::FlowInput&, const wallflow::Snapshot&)>;

  /// Visits each snapshot, or just the present one. Returns their number.
  int ForEachSnapshot(wallflow::Request& request, const Visitor& visit);
  /// Visits the input as it is, if it has samples.
  bool VisitInput(wallflow::Request& request, const Visitor& visit);
  /// Visits the input during the information pass, for outputs whose extent depends on field data.
  /// Failures are left to the data pass.
  void Preview(wallflow::Request& request, const Visitor& visit);
#endif

  /// Whether an output follows the input's time although the filter averages.
  virtual bool KeepsTime(int /*port*/) const
  {
    return false;
  }
  void Describe(wallflow::Request& request) override;
  bool NeedsPresentInput(wallflow::Request& request) const override;

  bool AverageOverTime = false;

private:
  std::vector<double> TimesInRange(wallflow::Request& request) const;
  void UpdateInput(wallflow::Request& request);

  std::array<double, 2> TimeRange{ -1e30, 1e30 };
};
