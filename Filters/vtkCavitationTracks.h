/**
 * @class vtkCavitationTracks
 * @brief Follows the sites of CavitationSites through a time series.
 *
 * Each site is carried with its own mean velocity to the next snapshot, and continues as the site
 * that it overlaps most, also across periodic ends and ranks. Port 0 has the centroids' paths, port
 * 1 a table with a row a track, the longest lived first, and port 2 the present step's surfaces
 * with TrackId. Another time step reads only that step.
 *
 * It assumes that sites move with the fluid in them, and that time is in the data's unit of length
 * over that of velocity. It warns if too little of the sites is found again from step to step.
 */
#pragma once

#include "vtkCavitationSites.h"

#include <array>
#include <memory>

class WALLFLOWFILTERS_EXPORT vtkCavitationTracks : public vtkCavitationSites
{
public:
  static vtkCavitationTracks* New();
  vtkTypeMacro(vtkCavitationTracks, vtkCavitationSites);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The first and last time. The default takes all.
  wallflowPair(TimeRange, TimeRange);

protected:
  vtkCavitationTracks();
  ~vtkCavitationTracks() override;

  void Describe(wallflow::Request& request) override;
  void RequestInput(wallflow::Request& request) override;
  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;
  bool NeedsPresentInput(const wallflow::Request&) const override { return false; }

private:
  struct Series;
#ifndef __VTK_WRAP__
  std::unique_ptr<Series> Follow(wallflow::Request& request, wallflow::TimeSteps& steps) const;
  void FillSurfaces(
    wallflow::Request& request, const wallflow::InputCatalogue& catalogue, std::size_t step) const;
#endif

  std::array<double, 2> TimeRange{ -1e30, 1e30 };
  std::unique_ptr<Series> Kept;
};
