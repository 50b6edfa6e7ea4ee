#include "vtkSMWallFlowGridHelper.h"

#include <vtkBoundingBox.h>
#include <vtkCallbackCommand.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPVDataInformation.h>
#include <vtkSMOutputPort.h>
#include <vtkSMProperty.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMSourceProxy.h>

#include <array>
#include <cmath>

vtkStandardNewMacro(vtkSMWallFlowGridHelper);

namespace
{
vtkSMOutputPort* InputOf(vtkSMProxy* proxy)
{
  return proxy && proxy->GetProperty("Input")
    ? vtkSMPropertyHelper(proxy, "Input").GetAsOutputPort()
    : nullptr;
}

/// Whether a view holds a stage's input, and shows nothing else but the stage.
bool ShowsOnly(vtkSMProxy* view, vtkSMOutputPort* stage, vtkSMOutputPort* input)
{
  bool holdsInput = false;
  const vtkSMPropertyHelper representations(view, "Representations");
  for (unsigned int n = 0; n < representations.GetNumberOfElements(); ++n)
  {
    vtkSMProxy* representation = representations.GetAsProxy(n);
    vtkSMOutputPort* shown = InputOf(representation);
    holdsInput = holdsInput || shown == input;
    if (shown && shown != input && shown->GetSourceProxy() != stage->GetSourceProxy() &&
      vtkSMPropertyHelper(representation, "Visibility", true).GetAsInt() != 0)
    {
      return false;
    }
  }
  return holdsInput;
}

void FollowRescaling(vtkObject* caller, unsigned long, void* observer, void*)
{
  auto* representation = static_cast<vtkSMProxy*>(caller);
  representation->RemoveObserver(static_cast<vtkCommand*>(observer));
  vtkSMOutputPort* stage = InputOf(representation);
  vtkSMOutputPort* input = stage ? InputOf(stage->GetSourceProxy()) : nullptr;
  if (!input)
  {
    return;
  }
  std::array<double, 6> bounds{};
  stage->GetDataInformation()->GetBounds(bounds.data());
  const vtkBoundingBox after(bounds.data());
  const vtkBoundingBox before(input->GetDataInformation()->GetBounds());
  if (!after.IsValid() || !before.IsValid() ||
    std::abs(std::log2(after.GetDiagonalLength() / before.GetDiagonalLength())) < 1)
  {
    return;
  }
  for (unsigned int n = 0; n < representation->GetNumberOfConsumers(); ++n)
  {
    auto* view = vtkSMRenderViewProxy::SafeDownCast(representation->GetConsumerProxy(n));
    if (view && ShowsOnly(view, stage, input))
    {
      std::array<double, 3> centre{};
      after.GetCenter(centre.data());
      vtkSMPropertyHelper(view, "CenterOfRotation").Set(centre.data(), 3);
      view->UpdateProperty("CenterOfRotation");
      view->ResetCamera(bounds.data());
    }
  }
}
}

void vtkSMWallFlowGridHelper::PostInitializeProxy(vtkSMProxy* proxy, vtkPVXMLElement*, vtkMTimeType)
{
  // ParaView chooses a default, next, for each property that was not modified.
  vtkSMPropertyHelper(proxy, "Representation").Set("Surface");
  proxy->GetProperty("Representation")->Modified();
  vtkNew<vtkCallbackCommand> observer;
  observer->SetClientData(observer.Get());
  observer->SetCallback(FollowRescaling);
  proxy->AddObserver(vtkCommand::UpdateDataEvent, observer);
}
