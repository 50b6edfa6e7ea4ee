/**
 * @class vtkWallFlowGridRepresentation
 * @brief ParaView's choice of ways to draw a grid, whose Slice keeps quiet while it is not in use.
 *
 * ParaView connects Slice, which takes images only, to every grid. On loading a state it asks each
 * way for its information, and Slice would answer a rectilinear grid with an error. So its
 * input takes any data until it is chosen. So does that of Volume, for the sake of curved grids.
 */
#pragma once

#include "WallFlowDisplayModule.h"

#include <vtkPVCompositeRepresentation.h>
#include <vtkWeakPointer.h>

class WALLFLOWDISPLAY_EXPORT vtkWallFlowGridRepresentation : public vtkPVCompositeRepresentation
{
public:
  static vtkWallFlowGridRepresentation* New();
  vtkTypeMacro(vtkWallFlowGridRepresentation, vtkPVCompositeRepresentation);
  void PrintSelf(ostream& os, vtkIndent indent) override;

  void AddRepresentation(const char* key, vtkPVDataRepresentation* way) override;
  /// The only virtual call that a change of the way makes.
  void Modified() override;

protected:
  vtkWallFlowGridRepresentation() = default;
  ~vtkWallFlowGridRepresentation() override = default;

private:
  vtkWeakPointer<vtkPVDataRepresentation> Slice;
  vtkWeakPointer<vtkPVDataRepresentation> Volume;
};
