#pragma once

// The frames of curved walls. A face's own frame has the face's axis along its normal; the mean
// frame is that of a whole body-fitted wall. On a Cartesian grid neither is turned.

#include "Filters/Grid/Section.h"
#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/WallFaces.h"

namespace wallflow
{
/// Of a face of a body-fitted grid. One that is normal to the straight axis has its sample's place.
Section::Edge EdgeOf(const FlowGrid& grid, const WallFace& face);
/// From a face's own components to Cartesian ones.
Turn FrameOf(const FlowGrid& grid, const WallFace& face);

/// That in which a body-fitted grid repeats, or has straight rows. Else it is that of x, y and z.
Turn MeanFrame(const FlowGrid& grid, int normal);
/// From the own frame of a body-fitted face to the mean frame.
Turn ToMeanFrame(const FlowGrid& grid, const WallFace& face, int normal);
/// The normal of such a face, in which a tilt within rounding is none.
Vector3 ProjectionsOf(const Turn& toMean, int axis);
/// The area of a cell's lower face, as seen along the mean frame's normal.
double PlanArea(const FlowGrid& grid, const Index3& cell, int normal);
/// Whether body-fitted walls can rise and fall about a plane.
bool HasWavyWalls(const FlowGrid& grid, int normal);

/// The stream's axis, with the positions that its stations have on one wall, in the mean frame. A
/// wall that turns back has the grid's own.
Axis StationsOnWall(const FlowGrid& grid, const FlowFrame& frame, int side);
/// The wall-normal axis, in which each row of a body-fitted grid has its true mean thickness.
Axis MeanRows(const FlowGrid& grid, int normal);
}
