/**
 * @class vtkJointPDF
 * @brief The joint probability density of Q and R, of u' and v', or of two arrays.
 *
 * The output is a flat image with a cell for each bin, which rank 0 holds whole. Samples count by
 * their volume. Q and R are scaled by the mean of Q_W = |vorticity|^2 / 4; u' and v' are in wall
 * units and in the frame of their wall.
 *
 * It assumes what vtkWallProfiles does. A staggered velocity counts by the mean of each cell's
 * faces.
 */
#pragma once

#include "vtkTimeAveragingFilter.h"

#include "Filters/Derivatives/DerivativeMethod.h"

namespace wallflow
{
class JointDensity;
struct DensityOptions;
}

class WALLFLOWFILTERS_EXPORT vtkJointPDF : public vtkTimeAveragingFilter
{
public:
  static vtkJointPDF* New();
  vtkTypeMacro(vtkJointPDF, vtkTimeAveragingFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// 0 (the default) for R across and Q up, 1 for u' and v', 2 for XArray and YArray.
  wallflowProperty(Variables, int, Variables);
  wallflowArrayProperty(XArray, XArray);
  wallflowArrayProperty(YArray, YArray);
  /// Along each axis; 100 by default.
  wallflowProperty(Bins, int, Bins);
  ///@{
  /// The outer edges of the bins. Both 0 (the default) takes them from the data.
  wallflowPair(XRange, XRange);
  wallflowPair(YRange, YRange);
  ///@}
  /// The wall distances that count. Both 0 (the default) takes all.
  wallflowPair(YPlusRange, YPlusRange);
  ///@{
  /// As in vtkWallProfiles; folded by default.
  vtkSetClampMacro(Half, int, 0, 3);
  vtkGetMacro(Half, int);
  ///@}
  ///@{
  /// As in vtkStrainInvariants, for Q and R.
  wallflowProperty(Order, int, Method.Order);
  wallflowProperty(Scheme, int, Method.Scheme);
  ///@}

protected:
  vtkJointPDF();
  ~vtkJointPDF() override;

  int FillOutputPortInformation(int port, vtkInformation* information) override;
  void Describe(wallflow::Request& request) override;

#ifndef __VTK_WRAP__
  wallflow::SnapshotNeeds Needs() const override;
  std::optional<PartNeeds> NeedsOfParts() const override;
  wallflow::RunningStatistics& Start(wallflow::Request& request, wallflow::FlowInput& input,
    const wallflow::Snapshot& snapshot) override;
  void Finish(wallflow::Request& request, const wallflow::FlowGrid& grid, int snapshots) override;
#endif

private:
  wallflow::DensityOptions Options() const;

  int Variables = 0;
  wallflow::ArrayChoice XArray;
  wallflow::ArrayChoice YArray;
  int Bins = 100;
  std::array<double, 2> XRange{};
  std::array<double, 2> YRange{};
  std::array<double, 2> YPlusRange{};
  int Half = 0;
  wallflow::DerivativeMethod Method;
  std::unique_ptr<wallflow::JointDensity> Sums;
};
