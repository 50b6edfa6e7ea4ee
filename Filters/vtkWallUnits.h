/**
 * @class vtkWallUnits
 * @brief Measures the friction velocity, and puts the flow in wall units.
 *
 * u_tau = sqrt(nu |dU/dn|), from the cubic through the wall and the three nearest samples. The
 * filter adds YPlus, UPlus, VelocityPlus, and a "Plus" form of every other array whose unit it
 * knows.
 *
 * Over bodies in a periodic stream, u_tau is that of the whole drag, by pressure too; in a duct,
 * that of the mean over the perimeter; under a skewed flow, that of the whole mean stress. A
 * density or a viscosity that varies is taken at the wall. YPlus is the distance to the nearest
 * wall.
 *
 * It assumes, and checks, that each wall lies, moves and has the temperature as described, that the
 * mesh and the stored digits resolve its slopes, and that a mean flow shears it.
 *
 * @warning Where the local wall shear vanishes, values that would divide by it are NaN.
 */
#pragma once

#include "vtkWallFlowFilter.h"

class WALLFLOWFILTERS_EXPORT vtkWallUnits : public vtkWallFlowFilter
{
public:
  static vtkWallUnits* New();
  vtkTypeMacro(vtkWallUnits, vtkWallFlowFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// The friction velocity to use everywhere. 0 (the default) measures it.
  wallflowProperty(FrictionVelocity, double, FrictionVelocity);

  enum Scalings
  {
    AUTOMATIC,
    GLOBAL,
    NEAREST_WALL,
    LOCAL
  };
  /// AUTOMATIC (the default) is GLOBAL where the stream is periodic, and LOCAL elsewhere.
  wallflowProperty(Scaling, int, Scaling);

  /// Whether the grid and its description are put in wall units too. On by default.
  wallflowProperty(RescaleCoordinates, bool, RescaleCoordinates);

protected:
  vtkWallUnits() = default;
  ~vtkWallUnits() override = default;

  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;

private:
  double FrictionVelocity = 0;
  int Scaling = AUTOMATIC;
  bool RescaleCoordinates = true;
};
