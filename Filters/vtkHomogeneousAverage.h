/**
 * @class vtkHomogeneousAverage
 * @brief Averages a flow over some axes, and over time, and gives the fluctuations about that mean.
 *
 * Port 0 is the reduced grid with the mean of every array under its own name, ReynoldsStress,
 * TurbulentKineticEnergy, the Dissipation of the fluctuations and the HeatFlux. Port 1 is the input
 * with a "Fluctuation" array for the velocity and for each scalar.
 *
 * It assumes that the means do not vary along the averaged axes, nor over the snapshots, and warns
 * where that of the velocity or the temperature does. A scalar's mean gradient along a periodic
 * axis, and a pressure's arbitrary level, count as no fluctuation.
 */
#pragma once

#include "vtkTimeAveragingFilter.h"

#include "Filters/Derivatives/DerivativeMethod.h"

#include <memory>

class WALLFLOWFILTERS_EXPORT vtkHomogeneousAverage : public vtkTimeAveragingFilter
{
public:
  static vtkHomogeneousAverage* New();
  vtkTypeMacro(vtkHomogeneousAverage, vtkTimeAveragingFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum
  {
    NO_AXES = 8
  };

  ///@{
  /// 1 for x + 2 for y + 4 for z. 0 (the default) takes the periodic axes, and NO_AXES none.
  vtkSetClampMacro(Axes, int, 0, NO_AXES);
  vtkGetMacro(Axes, int);
  ///@}
  /// The order of the derivatives in the dissipation: 2, 4 (the default), 6 or 8.
  wallflowProperty(Order, int, Method.Order);
  /// 0 (the default) for finite differences, 1 for spectral derivatives where the grid allows them.
  wallflowProperty(Scheme, int, Method.Scheme);

protected:
  vtkHomogeneousAverage();
  ~vtkHomogeneousAverage() override;

  void Describe(wallflow::Request& request) override;
#ifndef __VTK_WRAP__
  wallflow::SnapshotNeeds Needs() const override;
  std::optional<PartNeeds> NeedsOfParts() const override;
  wallflow::RunningStatistics& Start(wallflow::Request& request, wallflow::FlowInput& input,
    const wallflow::Snapshot& snapshot) override;
  void Finish(wallflow::Request& request, const wallflow::FlowGrid& grid, int snapshots) override;
  void FollowTime(wallflow::Request& request, wallflow::FlowInput& input,
    const wallflow::Snapshot& snapshot) override;
#endif

private:
  struct Result;

  int Axes = 0;
  wallflow::DerivativeMethod Method;
  /// An average over time serves every time step of the fluctuations, until anything changes.
  std::unique_ptr<Result> Kept;
};
