#pragma once

// The camera of a render view. It is placed just before a render, when the view's shape is known,
// and is WallFlow's to place for as long as each render finds it where the last one left it. The
// flow is taken to lie along the axes.

class vtkSMOutputPort;
class vtkSMRenderViewProxy;

namespace wallflow
{
/// How a flow lies in its first view: the stream runs to the right, and the wall is at the bottom.
struct Stance
{
  int Right = 0;
  int Up = 1;

  /// From the flow's description, which may be upstream of the port.
  static Stance Of(vtkSMOutputPort* port);
  int Depth() const { return 3 - this->Right - this->Up; }
  /// 1 if the depth axis points at the viewer, and else -1.
  int Towards() const { return (this->Right + 1) % 3 == this->Up ? 1 : -1; }
};

/// Has the next render look at the flow from its first angle, if nobody has set the camera.
/// `applying` is for the GUI, which is about to set the camera in its own way.
void AimCamera(vtkSMRenderViewProxy* view, bool applying);

/// Undoes the reset that the GUI is about to make, since it takes the view for a new one.
void KeepCamera(vtkSMRenderViewProxy* view);

/// Keeps the flow in the picture. A camera that AimCamera set follows the view's shape and the
/// flow's size until the user moves it. Any camera follows a change of the unit of length.
void RefreshCamera(vtkSMRenderViewProxy* view);
}
