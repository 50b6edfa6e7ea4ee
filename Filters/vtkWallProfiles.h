/**
 * @class vtkWallProfiles
 * @brief Turbulence statistics over planes parallel to the wall, as a table in wall units.
 *
 * It gives the mean velocity, the Reynolds stresses, the budget of k, skewness and flatness, the
 * rms of pressure and vorticity, anisotropy, the ratios of k-epsilon models, and the statistics of
 * a temperature. An average over time has standard errors. u is streamwise, v wall-normal and w
 * spanwise. A column whose input is missing is left out.
 *
 * Over a rough wall it takes the double average. It adds a turbulence model's stress and energy,
 * and where the density varies it takes Favre means and semi-local units.
 *
 * It assumes a steady flow that is homogeneous along its periodic axes. It warns of a series that
 * is not steady, and takes off the pressure's arbitrary level and a scalar's mean gradient along
 * such an axis. Over a range of another axis, fluctuations are about the local mean.
 *
 * @warning The budget's residual holds what the other terms leave: in an unsteady or developing
 * flow, that includes the change of k.
 */
#pragma once

#include "vtkTimeAveragingFilter.h"

#include "Filters/Derivatives/DerivativeMethod.h"

namespace wallflow
{
struct PipeMemory;
class Profiles;
}

class WALLFLOWFILTERS_EXPORT vtkWallProfiles : public vtkTimeAveragingFilter
{
public:
  static vtkWallProfiles* New();
  vtkTypeMacro(vtkWallProfiles, vtkTimeAveragingFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Halves
  {
    FOLDED,
    LOWER,
    UPPER,
    WHOLE_GAP
  };
  ///@{
  /// FOLDED by default.
  vtkSetClampMacro(Half, int, FOLDED, WHOLE_GAP);
  vtkGetMacro(Half, int);
  ///@}
  /// The order of the derivatives: 2, 4 (the default), 6 or 8.
  wallflowProperty(Order, int, Method.Order);
  /// 0 (the default) for finite differences, 1 for spectral derivatives where the grid allows them.
  wallflowProperty(Scheme, int, Method.Scheme);
  /// Whether the budgets of uu, vv, ww and uv are added. Off by default.
  wallflowProperty(StressBudgets, bool, StressBudgets);

  /// 0 (the default) for fluctuations about a plane's mean, 1 for the double average.
  wallflowProperty(Decomposition, int, Decomposition);
  /// How far into the fluid from the wall y = 0 lies. 0 by default.
  wallflowProperty(VirtualOrigin, double, VirtualOrigin);
  /// 0 (the default) for wall units, 1 for outer units too.
  wallflowProperty(Units, int, Units);
  ///@{
  /// Of the outer units. 0 (the default) is automatic.
  wallflowProperty(LengthScale, double, LengthScale);
  wallflowProperty(VelocityScale, double, VelocityScale);
  ///@}

  /// One streamwise position, or the two ends of a range. None (the default) is all of a periodic
  /// stream, and the middle of another.
  wallflowList(Station, Station);
  /// The same across the stream, where a position takes the nearest plane. None (the default) is
  /// the whole span.
  wallflowList(Span, Span);

protected:
  vtkWallProfiles();
  ~vtkWallProfiles() override;

  vtkSmartPointer<vtkDataSet> GridOf(wallflow::Request& request) override;
#ifndef __VTK_WRAP__
  wallflow::SnapshotNeeds Needs() const override;
  std::optional<PartNeeds> NeedsOfParts() const override;
  wallflow::RunningStatistics& Start(wallflow::Request& request, wallflow::FlowInput& input,
    const wallflow::Snapshot& snapshot) override;
  void Finish(wallflow::Request& request, const wallflow::FlowGrid& grid, int snapshots) override;
#endif

private:
  int Half = FOLDED;
  bool StressBudgets = false;
  int Decomposition = 0;
  double VirtualOrigin = 0;
  int Units = 0;
  double LengthScale = 0;
  double VelocityScale = 0;
  wallflow::DerivativeMethod Method;
  std::vector<double> Station;
  std::vector<double> Span;
  std::unique_ptr<wallflow::Profiles> Sums;
  std::shared_ptr<wallflow::PipeMemory> Pipe;
};
