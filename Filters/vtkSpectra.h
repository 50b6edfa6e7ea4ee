/**
 * @class vtkSpectra
 * @brief One-dimensional velocity spectra and two-point correlations at each wall distance.
 *
 * Port 0 is a grid over wavelength and y+, both in wall units. Each one-sided spectrum holds the
 * energy of each mode, so that it sums to its variance. Port 1 is a grid over separation and y+
 * with the correlation coefficients.
 *
 * @warning Mode 0, whose wavelength is infinite, stands at twice the period.
 */
#pragma once

#include "vtkTimeAveragingFilter.h"

class WALLFLOWFILTERS_EXPORT vtkSpectra : public vtkTimeAveragingFilter
{
public:
  static vtkSpectra* New();
  vtkTypeMacro(vtkSpectra, vtkTimeAveragingFilter);

  enum Directions
  {
    STREAMWISE,
    SPANWISE
  };
  /// STREAMWISE by default.
  vtkSetClampMacro(Direction, int, STREAMWISE, SPANWISE);
  /// As in vtkWallProfiles; folded by default.
  vtkSetClampMacro(Half, int, 0, 3);
  /// Whether the coordinates of the spectra are decimal logarithms. Off by default.
  vtkSetMacro(LogarithmicAxes, bool);

protected:
  vtkSpectra();
  void Describe(wallflow::Request& request) override;
  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;

private:
  int Direction = STREAMWISE;
  int Half = 0;
  bool LogarithmicAxes = false;
};
