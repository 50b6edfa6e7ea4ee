/**
 * @class vtkFlowReport
 * @brief The table with which a paper describes its simulation, with a verdict on each number.
 *
 * It has a row for each Quantity, with its Value, its Usual value and a Verdict: the Reynolds
 * numbers and the friction, the box and the spacings in wall and Kolmogorov units, the divergence,
 * the balance of momentum, and the uncertainty of an average. Each value is field data too.
 *
 * @warning The usual values are those of DNS of a turbulent channel. An LES is coarser by design.
 */
#pragma once

#include "vtkTimeAveragingFilter.h"

#include "Filters/Derivatives/DerivativeMethod.h"

namespace wallflow
{
struct PipeMemory;
class RunReport;
}

class WALLFLOWFILTERS_EXPORT vtkFlowReport : public vtkTimeAveragingFilter
{
public:
  static vtkFlowReport* New();
  vtkTypeMacro(vtkFlowReport, vtkTimeAveragingFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The order of the derivatives: 2, 4 (the default), 6 or 8.
  wallflowProperty(Order, int, Method.Order);
  /// 0 (the default) for finite differences, 1 for spectral derivatives where the grid allows them.
  wallflowProperty(Scheme, int, Method.Scheme);
  ///@{
  /// As in vtkWallProfiles.
  wallflowList(Station, Station);
  wallflowList(Span, Span);
  ///@}

protected:
  vtkFlowReport();
  ~vtkFlowReport() override;

  vtkSmartPointer<vtkDataSet> GridOf(wallflow::Request& request) override;
#ifndef __VTK_WRAP__
  wallflow::SnapshotNeeds Needs() const override;
  std::optional<PartNeeds> NeedsOfParts() const override;
  wallflow::RunningStatistics& Start(wallflow::Request& request, wallflow::FlowInput& input,
    const wallflow::Snapshot& snapshot) override;
  void Finish(wallflow::Request& request, const wallflow::FlowGrid& grid, int snapshots) override;
#endif

private:
  wallflow::DerivativeMethod Method;
  std::vector<double> Station;
  std::vector<double> Span;
  std::unique_ptr<wallflow::RunReport> Sums;
  std::shared_ptr<wallflow::PipeMemory> Pipe;
};
