#pragma once

// The colour maps of render views. A map is fitted to quantiles of what it colours, and locked,
// since Apply would stretch it over the outliers. A note of the range tells this lock from the
// user's. ParaView shares a map among all arrays of one name, so the lock is taken off as soon as
// it colours data that has not come through a WallFlow stage.

class vtkSMOutputPort;
class vtkSMProxy;

namespace wallflow
{
/// Whether a port's data has come through one of WallFlow's stages that opens in a render view.
bool IsOurs(vtkSMOutputPort* port);

/// Chooses the range of a display's new map, and with `recolor` its colours. After ParaView's own
/// filters it does so only for the arrays of cavitation, which is red in every view.
void StartColors(vtkSMProxy* display, bool recolor);

/// Calls StartColors for the maps that choosing another array will create.
void WatchColors(vtkSMProxy* display);

/// Fits the maps to data that a new setting has changed, and titles their bars. A range that the
/// user has set stays. So does the range from one time step to the next.
void RefreshColors(vtkSMProxy* view);
}
