/**
 * @class vtkFlowModes
 * @brief The modes of a series of grids: its proper orthogonal or its dynamic mode decomposition.
 *
 * Both use the method of snapshots, with products that are weighted by the fluid's volume and
 * summed in double. POD decomposes the fluctuations about the mean over time. Exact DMD decomposes
 * the whole snapshots, and so lists the mean at frequency 0.
 *
 * Port 0 is the grid with one Mode, and the Mean. Port 1 is a table with a row a mode, by falling
 * Energy, and port 2 one of their coefficients over Time. The products and the listed modes are
 * kept, so another Mode reads nothing if memory allows, and never decomposes again.
 *
 * POD assumes a steady series, and weights all snapshots alike. DMD assumes even times, and a
 * linear map from each snapshot to the next. Each warns where that fails.
 */
#pragma once

#include "vtkSeriesFilter.h"

class WALLFLOWFILTERS_EXPORT vtkFlowModes : public vtkSeriesFilter
{
public:
  static vtkFlowModes* New();
  vtkTypeMacro(vtkFlowModes, vtkSeriesFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Methods
  {
    POD,
    DMD
  };
  ///@{
  /// POD by default.
  vtkSetClampMacro(Method, int, POD, DMD);
  vtkGetMacro(Method, int);
  ///@}
  /// The most modes that are listed; 10 by default. Those within the rounding never are.
  wallflowProperty(NumberOfModes, int, NumberOfModes);
  /// The row whose field is on port 0, from 0.
  wallflowProperty(Mode, int, Mode);
  /// The number of singular vectors in which DMD works. 0 (the default) takes all.
  wallflowProperty(Rank, int, Rank);

protected:
  vtkFlowModes();
  ~vtkFlowModes() override;

  void Describe(wallflow::Request& request) override;
#ifndef __VTK_WRAP__
  void Gather(
    wallflow::Request& request, wallflow::TimeSteps& steps, wallflow::FieldSeries& series) override;
  void Conclude(
    wallflow::Request& request, wallflow::TimeSteps& steps, wallflow::FieldSeries& series) override;
  std::vector<std::string> AddFields(wallflow::Request& request, wallflow::FlowInput& input,
    const wallflow::FieldSeries& series) override;
#endif

private:
  struct Result;

  int Method = POD;
  int NumberOfModes = 10;
  int Mode = 0;
  int Rank = 0;
  std::unique_ptr<Result> Kept;
};
