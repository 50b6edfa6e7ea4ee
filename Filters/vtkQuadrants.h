/**
 * @class vtkQuadrants
 * @brief The shear stress at each wall distance, split by the signs of u' and v'.
 *
 * The output is a table by y+ with each quadrant's part of uv+ and its share of the volume. v
 * points away from the wall, so Q2 (u' < 0, v' > 0) holds the ejections and Q4 the sweeps. See
 * Wallace, Annu. Rev. Fluid Mech. 48 (2016).
 *
 * It assumes what vtkWallProfiles does. A staggered velocity counts by the mean of each cell's
 * faces.
 */
#pragma once

#include "vtkTimeAveragingFilter.h"

namespace wallflow
{
class Quadrants;
}

class WALLFLOWFILTERS_EXPORT vtkQuadrants : public vtkTimeAveragingFilter
{
public:
  static vtkQuadrants* New();
  vtkTypeMacro(vtkQuadrants, vtkTimeAveragingFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// An event counts if |u'v'| > Hole u_rms v_rms. 0 by default.
  wallflowProperty(Hole, double, Hole);
  ///@{
  /// As in vtkWallProfiles.
  vtkSetClampMacro(Half, int, 0, 3);
  vtkGetMacro(Half, int);
  wallflowList(Station, Station);
  ///@}

protected:
  vtkQuadrants();
  ~vtkQuadrants() override;

#ifndef __VTK_WRAP__
  wallflow::SnapshotNeeds Needs() const override;
  std::optional<PartNeeds> NeedsOfParts() const override;
  wallflow::RunningStatistics& Start(wallflow::Request& request, wallflow::FlowInput& input,
    const wallflow::Snapshot& snapshot) override;
  void Finish(wallflow::Request& request, const wallflow::FlowGrid& grid, int snapshots) override;
#endif

private:
  double Hole = 0;
  int Half = 0;
  std::vector<double> Station;
  std::unique_ptr<wallflow::Quadrants> Sums;
};
