/**
 * @class vtkWallShear
 * @brief The shear stress on every wall face, of the domain and of immersed bodies, as polygons.
 *
 * WallShearStress is the force per area that the fluid exerts along the wall, over density:
 * nu du/dn, with n into the fluid, or what a wall function makes of it. Inlets, outlets, symmetry
 * planes and periodic ends are no walls. The drag along the stream is summed over all faces, for
 * the shear and for the pressure. The second output is a table of the lower wall along the stream,
 * with the places where the flow separates and reattaches.
 *
 * It assumes, and checks on the mean profile next to each wall, that the wall is where and moves as
 * it is said to, and that the mesh and the stored digits resolve its slope.
 *
 * @warning A body's surface is the staircase of its cells, as the solver has it.
 */
#pragma once

#include "vtkWallFlowFilter.h"

#include <memory>

namespace wallflow
{
struct PipeMemory;
}

class WALLFLOWFILTERS_EXPORT vtkWallShear : public vtkWallFlowFilter
{
public:
  static vtkWallShear* New();
  vtkTypeMacro(vtkWallShear, vtkWallFlowFilter);
  void PrintSelf(ostream& os, vtkIndent indent) override;

protected:
  vtkWallShear();
  ~vtkWallShear() override = default;

  vtkSmartPointer<vtkDataSet> GridOf(wallflow::Request& request) override;
  void Filter(wallflow::Request& request, const wallflow::InputCatalogue& catalogue) override;

private:
  std::shared_ptr<wallflow::PipeMemory> Pipe;
};
