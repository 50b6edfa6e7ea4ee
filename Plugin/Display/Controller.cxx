#include "Plugin/Display/Controller.h"

#include "Plugin/Display/Camera.h"
#include "Plugin/Display/Charts.h"
#include "Plugin/Display/Colors.h"
#include "Plugin/Display/Proxies.h"
#include "Plugin/Display/Quantities.h"

#include <vtkDataObject.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPVArrayInformation.h>
#include <vtkPVDataInformation.h>
#include <vtkPVDataSetAttributesInformation.h>
#include <vtkPVXMLElement.h>
#include <vtkSMOutputPort.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxySelectionModel.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMRepresentationProxy.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSMTransferFunctionManager.h>
#include <vtkSMViewLayoutProxy.h>

namespace wallflow
{
vtkStandardNewMacro(Controller);

namespace
{
/// The floor of Planes, as a share of the grid's planes: in a channel's usual grid, the buffer
/// layer.
constexpr double FloorHeight = 0.15;
/// A grey that stands out from a dark background and from a white one.
constexpr const char* BodyColor = "0.7 0.7 0.7";

vtkSMOutputPort* PortOf(vtkSMSourceProxy* stage, int port)
{
  const bool exists =
    stage && port >= 0 && port < static_cast<int>(stage->GetNumberOfOutputPorts());
  return exists ? stage->GetOutputPort(static_cast<unsigned int>(port)) : nullptr;
}

/// The number of axes along which a grid has more than one cell or point; 3 for other data.
int DimensionsOf(vtkSMOutputPort* port)
{
  vtkPVDataInformation* data = port->GetDataInformation();
  const int* extent = data->GetExtent();
  const int least = data->GetPointDataInformation()->GetNumberOfArrays() > 0 ? 1 : 2;
  int dimensions = 0;
  for (int axis = 0; axis < 3; ++axis)
  {
    const bool extends = extent[2 * axis + 1] - extent[2 * axis] >= least;
    dimensions += extends || !data->IsDataStructured() || data->GetNumberOfPoints() == 0 ? 1 : 0;
  }
  return dimensions;
}

/// A mean along a line is no picture, so the port that its hint names stands in for it.
bool IsLeftOut(vtkSMOutputPort* port)
{
  vtkSMSourceProxy* stage = port->GetSourceProxy();
  vtkPVXMLElement* first = FirstHint(PortOf(stage, 0), "Scene");
  int standIn = 0;
  return first && first->GetScalarAttribute("stand_in", &standIn) &&
    port->GetPortIndex() != (DimensionsOf(PortOf(stage, 0)) < 2 ? standIn : 0);
}

bool Belongs(vtkSMOutputPort* port, const std::string& type, vtkSMProxy* view, bool isActive)
{
  if (!view || view->GetXMLName() != type)
  {
    return false;
  }
  if (vtkSMRenderViewProxy::SafeDownCast(view))
  {
    return true;
  }
  // The GUI resets the axes of a chart that was not the active one.
  const bool zoomed = TextOf(view, "LeftAxisUseCustomRange") == "1" ||
    TextOf(view, "BottomAxisUseCustomRange") == "1";
  const std::string abscissa = AbscissaOf(port);
  const std::vector<vtkSMProxy*> shown = ShownIn(view);
  const auto keepsApart = [](vtkSMOutputPort* of) { return FirstHint(of, "OwnChart") != nullptr; };
  return (isActive || !zoomed) &&
    std::all_of(shown.begin(), shown.end(),
      [&](vtkSMProxy* display)
      {
        return !abscissa.empty() && TextOf(display, "XArrayName") == abscissa &&
          keepsApart(InputOf(display)) == keepsApart(port);
      });
}

/// The active view, or the newest beside it, in which a port belongs. Null if there is none.
vtkSMViewProxy* ViewFor(vtkSMOutputPort* port, const std::string& type, vtkSMViewProxy* active)
{
  if (!active || Belongs(port, type, active, true))
  {
    return active;
  }
  vtkSMViewProxy* found = nullptr;
  for (vtkSMProxy* proxy : ViewsOf(active->GetSessionProxyManager()))
  {
    auto* view = vtkSMViewProxy::SafeDownCast(proxy);
    if (Belongs(port, type, view, false) &&
      vtkSMViewLayoutProxy::FindLayout(view) == vtkSMViewLayoutProxy::FindLayout(active))
    {
      found = view;
    }
  }
  return found;
}

/// A floor near the wall, and the two sides that are furthest from the camera.
void StartPlanes(vtkSMProxy* display, vtkSMOutputPort* port)
{
  const Stance stance = Stance::Of(port);
  std::array<double, 3> positions{};
  positions[stance.Up] = FloorHeight;
  positions[stance.Right] = 1;
  positions[stance.Depth()] = stance.Towards() > 0 ? 0 : 1;
  // The walls of a curved grid show its shape, which its box does not.
  if (vtkPVDataInformation* data = port->GetDataInformation();
      data->GetDataSetType() == VTK_STRUCTURED_GRID)
  {
    vtkPVArrayInformation* radial =
      data->GetFieldDataInformation()->GetArrayInformation("RadialAxis");
    positions[stance.Up] = 0;
    for (int axis = 0; radial && axis < 3; ++axis)
    {
      positions[axis] = radial->GetComponentRange(0)[0] == axis ? 1 : positions[axis];
    }
  }
  vtkSMPropertyHelper(display, "PlanePositions").Set(positions.data(), 3);
  vtkSMPropertyHelper(display, "Representation").Set(DimensionsOf(port) > 1 ? "Planes" : "Surface");
  display->GetProperty("Representation")->Modified(); // or its domain would choose
}

void StyleScene(vtkSMProxy* display, vtkPVXMLElement* hint, bool mapIsNew)
{
  if (display->GetProperty("PlanePositions"))
  {
    SetText(display, "Ambient", "0.55");
    SetText(display, "Diffuse", "0.5");
  }
  for (unsigned int n = 0; n < hint->GetNumberOfNestedElements(); ++n)
  {
    vtkPVXMLElement* setting = hint->GetNestedElement(n);
    SetText(display, setting->GetAttributeOrEmpty("name"), setting->GetAttributeOrEmpty("value"));
  }
  if (vtkSMProxy* map =
        mapIsNew ? vtkSMPropertyHelper(display, "LookupTable").GetAsProxy() : nullptr)
  {
    if (hint->GetAttribute("streamwise_component"))
    {
      SetText(map, "VectorMode", "Component");
      SetText(map, "VectorComponent", std::to_string(Stance::Of(InputOf(display)).Right));
    }
    StartColors(display, true);
  }
}

/// Leaves an outline of the planes that a stage's surfaces would be hidden by, and the bodies.
void Frame(vtkSMProxy* display, vtkSMViewProxy* view)
{
  if (display && TextOf(display, "Representation") == "Planes")
  {
    vtkPVDataInformation* data = InputOf(display)->GetDataInformation();
    const bool hasBodies = data->GetDataSetType() == VTK_STRUCTURED_GRID || // a curved wall
      data->GetArrayInformation("Fluid", vtkDataObject::POINT) ||
      data->GetArrayInformation("Fluid", vtkDataObject::CELL);
    SetText(display, "Representation", hasBodies ? "Bodies" : "Outline");
    if (hasBodies)
    {
      SetText(display, "AmbientColor", BodyColor);
      SetText(display, "DiffuseColor", BodyColor);
    }
    SetTexts(display, "ColorArrayName", { "", "", "", "0", "" });
    if (vtkSMProxy* map = vtkSMPropertyHelper(display, "LookupTable").GetAsProxy())
    {
      vtkNew<vtkSMTransferFunctionManager>()->HideScalarBarIfNotNeeded(map, view);
    }
  }
}
}

bool Controller::PostInitializeProxy(vtkSMProxy* proxy)
{
  vtkSMOutputPort* port = this->View ? InputOf(proxy) : nullptr;
  if (port && proxy->GetProperty("PlanePositions"))
  {
    StartPlanes(proxy, port);
  }
  const bool done = this->Superclass::PostInitializeProxy(proxy);
  if (port)
  {
    StartChart(proxy, this->View, this->Claiming);
  }
  return done;
}

vtkSMProxy* Controller::Show(
  vtkSMSourceProxy* stage, int port, vtkSMViewProxy* view, const char* representationType)
{
  vtkSMOutputPort* output = PortOf(stage, port);
  if (!output || !view || view->FindRepresentation(stage, port))
  {
    return this->Superclass::Show(stage, port, view, representationType);
  }
  const auto countMaps = [view]
  { return view->GetSessionProxyManager()->GetNumberOfProxies("lookup_tables"); };
  const unsigned int olderMaps = countMaps();
  this->View = view;
  this->Claiming = !representationType;
  vtkSMProxy* display = this->Superclass::Show(stage, port, view, representationType);
  this->View = nullptr;

  auto* scene = vtkSMRenderViewProxy::SafeDownCast(view);
  vtkPVXMLElement* hint = FirstHint(output, "Scene");
  if (display && scene && IsOurs(output) && display->GetProperty("LookupTable"))
  {
    WatchColors(display);
    if (this->Claiming && hint)
    {
      StyleScene(display, hint, countMaps() > olderMaps);
      AimCamera(scene, this->Applying);
    }
    else if (this->Claiming && countMaps() > olderMaps)
    {
      StartColors(display, true);
    }
  }
  if (display && this->Claiming)
  {
    RefreshChart(view);
    if (!hint)
    {
      RefreshColors(view);
    }
  }
  return display;
}

const char* Controller::GetPreferredViewType(vtkSMSourceProxy* stage, int port)
{
  vtkSMOutputPort* output = PortOf(stage, port);
  const char* hinted = this->Superclass::GetPreferredViewType(stage, port);
  if (!this->Applying || (hinted && hinted == std::string("None")))
  {
    return hinted;
  }
  if (const std::string abscissa = AbscissaOf(output); !abscissa.empty())
  {
    return StyleOf(abscissa).Is(QuantityStyle::Logarithmic) ? "WallProfileChartView"
                                                            : "XYChartView";
  }
  return hinted;
}

vtkSMViewProxy* Controller::ShowInPreferredView(
  vtkSMSourceProxy* stage, int port, vtkSMViewProxy* active)
{
  vtkSMOutputPort* output = PortOf(stage, port);
  const bool isScene = FirstHint(output, "Scene") && !FirstHint(output, "Map");
  if (!isScene && !FirstHint(output, "Chart") && !FirstHint(output, "Map"))
  {
    return this->Superclass::ShowInPreferredView(stage, port, active);
  }
  this->UpdatePipelineBeforeDisplay(stage, port, active);
  if (IsLeftOut(output))
  {
    return nullptr;
  }
  this->Applying = true;
  const char* type = this->GetPreferredViewType(stage, port);
  const bool fits = !type && active && vtkSMRenderViewProxy::SafeDownCast(active);
  vtkSMViewProxy* chosen = fits ? active : ViewFor(output, type ? type : "RenderView", active);
  vtkSMViewProxy* view = this->Superclass::ShowInPreferredView(stage, port, chosen);
  this->Applying = false;
  if (view && view == chosen)
  {
    stage->GetSessionProxyManager()
      ->GetSelectionModel("ActiveView")
      ->SetCurrentProxy(view, vtkSMProxySelectionModel::CLEAR_AND_SELECT);
    auto* scene = isScene ? vtkSMRenderViewProxy::SafeDownCast(view) : nullptr;
    if (vtkSMOutputPort* input = scene ? InputOf(stage) : nullptr)
    {
      if (FirstHint(output, "Scene")->GetAttribute("frame"))
      {
        Frame(view->FindRepresentation(input->GetSourceProxy(), input->GetPortIndex()), view);
      }
      else
      {
        this->Hide(input->GetSourceProxy(), input->GetPortIndex(), view);
      }
      // The GUI resets the camera of another view, and of one that shows one thing.
      if (view != active || ShownIn(view).size() == 1)
      {
        KeepCamera(scene);
      }
    }
  }
  return view;
}
}
