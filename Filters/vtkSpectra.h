/**
 * @class vtkSpectra
 * @brief Spectra and two-point correlations of the velocity and the pressure.
 *
 * Port 0 is a grid over wavelength and y+, both in wall units. Each one-sided spectrum holds the
 * energy of each mode, so that it sums to its variance. Port 1 is a grid over separation and y+
 * with the correlation coefficients. Port 2 is a table of the spectrum in the plane that is nearest
 * to YPlus. With the Direction BOTH, ports 0 and 1 are over both directions of that plane, and port
 * 2 is streamwise.
 *
 * @warning Mode 0, whose wavelength is infinite, stands at twice the period.
 *
 * It assumes what vtkWallProfiles does. Each component of a staggered velocity is transformed on
 * its own faces.
 */
#pragma once

#include "vtkTimeAveragingFilter.h"

namespace wallflow
{
class Spectra;
}

class WALLFLOWFILTERS_EXPORT vtkSpectra : public vtkTimeAveragingFilter
{
public:
  static vtkSpectra* New();
  vtkTypeMacro(vtkSpectra, vtkTimeAveragingFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  enum Directions
  {
    STREAMWISE,
    SPANWISE,
    BOTH
  };
  ///@{
  /// STREAMWISE by default.
  vtkSetClampMacro(Direction, int, STREAMWISE, BOTH);
  vtkGetMacro(Direction, int);
  ///@}
  ///@{
  /// As in vtkWallProfiles; folded by default.
  vtkSetClampMacro(Half, int, 0, 3);
  vtkGetMacro(Half, int);
  ///@}
  /// The wall distance of the plane; 15 by default.
  wallflowProperty(YPlus, double, YPlus);
  /// Whether the coordinates of the spectra are decimal logarithms. Off by default.
  wallflowProperty(LogarithmicAxes, bool, LogarithmicAxes);

protected:
  vtkSpectra();
  ~vtkSpectra() override;

  void Describe(wallflow::Request& request) override;
#ifndef __VTK_WRAP__
  wallflow::SnapshotNeeds Needs() const override;
  std::optional<PartNeeds> NeedsOfParts() const override;
  wallflow::RunningStatistics& Start(wallflow::Request& request, wallflow::FlowInput& input,
    const wallflow::Snapshot& snapshot) override;
  void Finish(wallflow::Request& request, const wallflow::FlowGrid& grid, int snapshots) override;
#endif

private:
  int Direction = STREAMWISE;
  int Half = 0;
  static constexpr double DefaultYPlus = 15;
  double YPlus = DefaultYPlus;
  bool LogarithmicAxes = false;
  std::unique_ptr<wallflow::Spectra> Sums;
};
