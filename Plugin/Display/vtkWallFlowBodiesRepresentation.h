/**
 * @class vtkWallFlowBodiesRepresentation
 * @brief Draws the outline of a grid, and the faces at which its fluid meets a solid, its floor or
 * its ceiling.
 *
 * A sample is solid where the array Fluid is 0, and a face lies halfway between two samples. Only
 * the side that looks at the fluid is drawn, so that no lid hides the flow. A flat grid has its
 * solids filled. A rank does not see the cells of the next, and closes its solids towards them.
 */
#pragma once

#include "WallFlowDisplayModule.h"

#include <vtkGeometryRepresentationWithFaces.h>

class WALLFLOWDISPLAY_EXPORT vtkWallFlowBodiesRepresentation
  : public vtkGeometryRepresentationWithFaces
{
public:
  static vtkWallFlowBodiesRepresentation* New();
  vtkTypeMacro(vtkWallFlowBodiesRepresentation, vtkGeometryRepresentationWithFaces);
  void PrintSelf(ostream& os, vtkIndent indent) override;

protected:
  vtkWallFlowBodiesRepresentation() = default;
  ~vtkWallFlowBodiesRepresentation() override = default;

  int RequestData(
    vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs) override;
  void UpdateColoringParameters() override;
};
