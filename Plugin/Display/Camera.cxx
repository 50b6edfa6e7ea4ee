#include "Plugin/Display/Camera.h"

#include "Common/Core/Box.h"
#include "Plugin/Display/Proxies.h"

#include <vtkBoundingBox.h>
#include <vtkCamera.h>
#include <vtkCommand.h>
#include <vtkDataObject.h>
#include <vtkMath.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkSMOutputPort.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMSourceProxy.h>

#include <map>
#include <optional>
#include <utility>

namespace wallflow
{
namespace
{
// The first view, chosen by eye: the steps upstream and up for each step back, and the room around
// the flow, which to the sides holds a colour bar.
constexpr double Obliqueness = 0.55;
constexpr double RoomAbove = 1.08;
constexpr double RoomBeside = 1.18;
/// In radians: far above rounding, and far below a turn by one pixel.
constexpr double SameDirection = 1e-9;
/// A new view's camera is given in three digits.
constexpr double ResetTolerance = 0.01;
/// A flow has changed its unit of length if it grows or shrinks by more than a factor that no
/// change of subset is likely to give, while its shape stays the same to well within a cell.
constexpr double UnitChange = 2;
constexpr double SameShape = 1e-3;

struct Pose
{
  Vector3 Position{};
  Vector3 Focus{};
  Vector3 Up{};
  double Scale = 0; ///< of a parallel projection

  static Pose Of(vtkSMRenderViewProxy* view)
  {
    vtkCamera* camera = view->GetActiveCamera();
    Pose pose;
    camera->GetPosition(pose.Position.data());
    camera->GetFocalPoint(pose.Focus.data());
    camera->GetViewUp(pose.Up.data());
    pose.Scale = camera->GetParallelScale();
    return pose;
  }
  void ApplyTo(vtkSMRenderViewProxy* view) const
  {
    view->SynchronizeCameraProperties();
    vtkSMPropertyHelper(view, "CameraPosition").Set(this->Position.data(), 3);
    vtkSMPropertyHelper(view, "CameraFocalPoint").Set(this->Focus.data(), 3);
    vtkSMPropertyHelper(view, "CameraViewUp").Set(this->Up.data(), 3);
    vtkSMPropertyHelper(view, "CameraParallelScale").Set(this->Scale);
    vtkSMPropertyHelper(view, "CenterOfRotation").Set(this->Focus.data(), 3);
    view->UpdateVTKObjects();
  }
  bool operator==(const Pose& other) const
  {
    return this->Position == other.Position && this->Focus == other.Focus && this->Up == other.Up &&
      this->Scale == other.Scale;
  }
  /// As in a new view, or as a reset leaves that: along -z, and as far off as VTK puts it for the
  /// scale, which depends on the view's shape.
  bool IsPristine(double viewAngle) const
  {
    const double half = vtkMath::RadiansFromDegrees(viewAngle / 2);
    const double distance = (this->Position[2] - this->Focus[2]) / this->Scale;
    return this->Up == Vector3{ 0, 1, 0 } && this->Position[0] == this->Focus[0] &&
      this->Position[1] == this->Focus[1] && distance * std::tan(half) > 1 - ResetTolerance &&
      distance * std::sin(half) < 1 + ResetTolerance;
  }
};

/// What is known of a view's camera since its last render.
struct Memory
{
  Pose Last;
  bool Ours = false;
  bool Forced = false;
  Stance Flow;
  std::optional<Pose> Kept;
  vtkBoundingBox Bounds;
  vtkSMProxy* Origin = nullptr; ///< only ever compared
  std::vector<int> Size;
};

void NoteReset(vtkSMRenderViewProxy* view, Memory& memory)
{
  if (memory.Kept)
  {
    std::exchange(memory.Kept, std::nullopt)->ApplyTo(view);
    return;
  }
  // A reset is no choice of an angle. The properties still hold what came before it.
  const std::vector<double> before = vtkSMPropertyHelper(view, "CameraPosition").GetDoubleArray();
  const Pose now = Pose::Of(view);
  std::array<Vector3, 2> directions{};
  vtkMath::Subtract(now.Position, now.Focus, directions[0]);
  vtkMath::Subtract(memory.Last.Position, memory.Last.Focus, directions[1]);
  if (memory.Ours && std::equal(before.begin(), before.end(), memory.Last.Position.begin()) &&
    now.Up == memory.Last.Up &&
    vtkMath::AngleBetweenVectors(directions[0].data(), directions[1].data()) < SameDirection)
  {
    memory.Last = now;
    view->SynchronizeCameraProperties();
  }
}

Memory& MemoryOf(vtkSMRenderViewProxy* view)
{
  // Never destroyed, since a view may outlive the plugin's statics.
  static auto* const memories = new std::map<vtkSMRenderViewProxy*, Memory>;
  if (memories->count(view) == 0)
  {
    Observe(view, vtkCommand::DeleteEvent, [view](void*) { memories->erase(view); });
    Observe(view, vtkCommand::ResetCameraEvent, [view](void*) { NoteReset(view, MemoryOf(view)); });
  }
  return (*memories)[view];
}

/// The grid that a port's data lies in, so that surfaces are seen from where their grid is.
vtkBoundingBox DomainOf(vtkSMOutputPort* port)
{
  vtkSMOutputPort* input = InputOf(port->GetSourceProxy());
  vtkPVDataInformation* data = port->GetDataInformation();
  data = input && !data->IsDataStructured() ? input->GetDataInformation() : data;
  return data->GetNumberOfPoints() > 0 ? vtkBoundingBox(data->GetBounds()) : vtkBoundingBox();
}

/// From upstream and above, or square on to a flat grid, with room for a colour bar.
Pose Fitted(const vtkBoundingBox& box, Stance stance, double aspect, double viewAngle)
{
  if (box.GetLength(stance.Up) == 0)
  {
    stance.Up = stance.Depth();
  }
  else if (box.GetLength(stance.Right) == 0)
  {
    stance.Right = stance.Depth();
  }
  const double oblique = box.GetLength(stance.Depth()) > 0 ? 1 : 0;
  Pose pose;
  Vector3 back{};
  back[stance.Depth()] = stance.Towards();
  back[stance.Right] = -Obliqueness * oblique;
  back[stance.Up] = Obliqueness * oblique;
  vtkMath::Normalize(back.data());
  pose.Up[stance.Up] = 1;
  Vector3 right{};
  Vector3 up{};
  vtkMath::Cross(pose.Up.data(), back.data(), right.data());
  vtkMath::Normalize(right.data());
  vtkMath::Cross(back.data(), right.data(), up.data());

  box.GetCenter(pose.Focus.data());
  const double slope = std::tan(vtkMath::RadiansFromDegrees(viewAngle / 2));
  double distance = 0;
  for (int n = 0; n < 8; ++n)
  {
    Vector3 corner{};
    box.GetCorner(n, corner.data());
    vtkMath::Subtract(corner, pose.Focus, corner);
    const double reach = std::max(RoomAbove * std::abs(vtkMath::Dot(corner.data(), up.data())),
      RoomBeside * std::abs(vtkMath::Dot(corner.data(), right.data())) / aspect);
    pose.Scale = std::max(pose.Scale, reach);
    distance = std::max(distance, reach / slope + vtkMath::Dot(corner.data(), back.data()));
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    pose.Position[axis] = pose.Focus[axis] + distance * back[axis];
  }
  return pose;
}

int DescribedAxis(vtkSMOutputPort* port, const char* name)
{
  for (; port; port = InputOf(port->GetSourceProxy()))
  {
    if (auto* array = port->GetDataInformation()->GetArrayInformation(name, vtkDataObject::FIELD))
    {
      const double axis = array->GetComponentRange(0)[0];
      return axis >= 0 && axis <= 2 ? static_cast<int>(axis) : -1;
    }
  }
  return -1;
}
}

Stance Stance::Of(vtkSMOutputPort* port)
{
  const int stream = DescribedAxis(port, "StreamwiseAxis");
  const int normal = DescribedAxis(port, "WallNormalAxis");
  Stance stance;
  stance.Up = normal >= 0 ? normal : (stream == 1 ? 2 : 1);
  stance.Right = stream >= 0 && stream != stance.Up ? stream : (stance.Up == 0 ? 1 : 0);
  return stance;
}

void AimCamera(vtkSMRenderViewProxy* view, bool applying)
{
  Memory& memory = MemoryOf(view);
  const Pose now = Pose::Of(view);
  if (memory.Forced || now.IsPristine(view->GetActiveCamera()->GetViewAngle()) ||
    (memory.Ours && now == memory.Last))
  {
    memory.Last = now;
    memory.Ours = true;
    memory.Forced = memory.Forced || applying;
    memory.Size.clear();
    view->SynchronizeCameraProperties();
  }
}

void KeepCamera(vtkSMRenderViewProxy* view)
{
  MemoryOf(view).Kept = Pose::Of(view);
}

void RefreshCamera(vtkSMRenderViewProxy* view)
{
  vtkBoundingBox bounds;
  vtkSMProxy* origin = nullptr;
  Stance flow;
  for (vtkSMProxy* display : ShownIn(view))
  {
    if (vtkSMOutputPort* port = InputOf(display); FirstHint(port, "Scene"))
    {
      flow = Stance::Of(port);
      bounds.AddBox(DomainOf(port));
      origin = OriginOf(port);
    }
  }
  if (!bounds.IsValid() || bounds.GetMaxLength() == 0)
  {
    return;
  }
  Memory& memory = MemoryOf(view);
  Pose pose = Pose::Of(view);
  const bool unmoved = std::exchange(memory.Forced, false) || pose == memory.Last;
  const std::vector<int> size = vtkSMPropertyHelper(view, "ViewSize").GetIntArray();
  const double growth =
    memory.Origin == origin ? bounds.GetDiagonalLength() / memory.Bounds.GetDiagonalLength() : 1;
  memory.Ours = memory.Ours && unmoved;
  if (memory.Ours && size[0] * size[1] > 0 &&
    (size != memory.Size || bounds != memory.Bounds || flow.Up != memory.Flow.Up ||
      flow.Right != memory.Flow.Right))
  {
    Fitted(
      bounds, flow, static_cast<double>(size[0]) / size[1], view->GetActiveCamera()->GetViewAngle())
      .ApplyTo(view);
  }
  else if (unmoved && std::max(growth, 1 / growth) > UnitChange &&
    std::abs(bounds.GetMaxLength() / memory.Bounds.GetMaxLength() / growth - 1) < SameShape)
  {
    vtkMath::MultiplyScalar(pose.Position.data(), growth);
    vtkMath::MultiplyScalar(pose.Focus.data(), growth);
    pose.Scale *= growth;
    pose.ApplyTo(view);
  }
  memory = { Pose::Of(view), memory.Ours, false, flow, std::nullopt, bounds, origin, size };
}
}
