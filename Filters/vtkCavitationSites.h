/**
 * @class vtkCavitationSites
 * @brief Finds and measures the connected regions where an array is below a value.
 *
 * Cells join by their faces, also across periodic ends and ranks. Port 0 is the input with SiteId
 * (0 for the largest, -1 for none), port 1 a table with a row a site, and port 2 the surfaces
 * around the sites, with SiteId. The numbering does not depend on threads or ranks. The table has
 * the mean of each scalar array in each site, as NAMEMean.
 *
 * @warning A site that closes on itself around a periodic axis has no centroid along it; the table
 * gives that of its cells as they lie in the box.
 *
 * It assumes the walls and periods of the flow's description. On a grid that is one sample thick,
 * a site's diameter is that of a disc.
 */
#pragma once

#include "vtkWallFlowFilter.h"

class WALLFLOWFILTERS_EXPORT vtkCavitationSites : public vtkWallFlowFilter
{
public:
  static vtkCavitationSites* New();
  vtkTypeMacro(vtkCavitationSites, vtkWallFlowFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The array, chosen as the velocity is. "Automatic" (the default) is CavitationMargin.
  wallflowArrayProperty(Array, Array);
  ///@{
  /// 0 by default.
  vtkSetMacro(Below, double);
  double GetBelow() const { return this->Below; }
  ///@}
  ///@{
  /// Smaller sites are dropped. 1 by default.
  vtkSetMacro(MinimumCells, int);
  int GetMinimumCells() const { return this->MinimumCells; }
  ///@}

protected:
  explicit vtkCavitationSites(std::vector<OutputKind> outputs = {
                                OutputKind::LikeInput, OutputKind::Table, OutputKind::Surface });
  ~vtkCavitationSites() override = default;
  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;
#ifndef __VTK_WRAP__
  /// The array to test. Throws if there is none, or if Below is no number.
  wallflow::ArrayEntry ArrayIn(
    wallflow::Request& request, const wallflow::InputCatalogue& catalogue) const;
#endif

private:
  wallflow::ArrayChoice Array;
  double Below = 0;
  int MinimumCells = 1;
};
