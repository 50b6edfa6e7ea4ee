/**
 * @class vtkVortexSurfaces
 * @brief The surfaces around the vortices of a velocity field, in one step.
 *
 * It computes Q, Lambda2 or the swirling strength as vtkStrainInvariants does, may divide it by its
 * rms at each wall distance (del Alamo and others, J. Fluid Mech. 2006), and contours it by
 * marching cubes. The surfaces have normals, the velocity, StreamwiseVorticity and, where the
 * walls and the viscosity are known, YPlus and UPlus. They close at solids, and continue across
 * ranks and over the whole of a period. A flat grid gives lines.
 *
 * @warning It keeps up to four scalar fields between runs, so that a new Level or MinimumCells only
 * contours again.
 */
#pragma once

#include "vtkWallFlowFilter.h"

#include "Filters/Surfaces/VortexField.h"

#include <memory>

namespace wallflow
{
class FlowInput;
}

class WALLFLOWFILTERS_EXPORT vtkVortexSurfaces : public vtkWallFlowFilter
{
public:
  static vtkVortexSurfaces* New();
  vtkTypeMacro(vtkVortexSurfaces, vtkWallFlowFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  /// 0 (the default) for Q, 1 for Lambda2, 2 for the swirling strength.
  wallflowProperty(Criterion, int, Options.Criterion);
  /// The order of the stencils: 2, 4 (the default), 6 or 8.
  wallflowProperty(Order, int, Options.Method.Order);
  /// 0 (the default) for finite differences, 1 for spectral derivatives where the grid allows them.
  wallflowProperty(Scheme, int, Options.Method.Scheme);
  /// 1 for none, 2 for the rms of each plane parallel to the wall. 0 (the default) takes the rms
  /// between two walls along which the flow is periodic, and none elsewhere.
  wallflowProperty(Normalization, int, Options.Normalization);
  ///@{
  /// The value of the normalized criterion on the surfaces; for Lambda2 it is taken as negative.
  /// 0 (the default) chooses one that encloses 3 % of the fluid.
  vtkSetMacro(Level, double);
  vtkGetMacro(Level, double);
  ///@}
  ///@{
  /// Vortices of fewer cells are dropped. 1 by default.
  vtkSetMacro(MinimumCells, int);
  vtkGetMacro(MinimumCells, int);
  ///@}

protected:
  vtkVortexSurfaces();
  ~vtkVortexSurfaces() override;
  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;

private:
  struct Fields;
  std::unique_ptr<Fields> ComputeFields(wallflow::FlowInput& input,
    const wallflow::ArrayEntry& velocity, wallflow::Request& request) const;

  wallflow::VortexOptions Options;
  double Level = 0;
  int MinimumCells = 1;
  std::unique_ptr<Fields> Kept;
};
