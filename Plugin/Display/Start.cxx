#include "Plugin/Display/Start.h"

#include "Plugin/Display/Camera.h"
#include "Plugin/Display/Charts.h"
#include "Plugin/Display/Colors.h"
#include "Plugin/Display/Controller.h"
#include "Plugin/Display/Proxies.h"

#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkSMPropertyHelper.h>
#include <vtkSMProxyManager.h>
#include <vtkSMRenderViewProxy.h>
#include <vtkSMUndoStackBuilder.h>
#include <vtkVersion.h>

using namespace wallflow;

namespace
{
class ControllerFactory : public vtkObjectFactory
{
public:
  static ControllerFactory* New() { VTK_STANDARD_NEW_BODY(ControllerFactory); }
  vtkTypeMacro(ControllerFactory, vtkObjectFactory);
  const char* GetVTKSourceVersion() override { return vtkVersion::GetVTKSourceVersion(); }
  const char* GetDescription() override { return "WallFlow's first views"; }

protected:
  ControllerFactory()
  {
    this->RegisterOverride("vtkSMParaViewPipelineControllerWithRendering", "wallflow::Controller",
      "Shows WallFlow's stages", 1, []() -> vtkObject* { return Controller::New(); });
  }
};

/// What follows from the stages is worked out before each render. It is no step of the user's: as
/// one, it would empty the list of what Redo can bring back.
void Refresh(vtkSMViewProxy* view)
{
  vtkSMUndoStackBuilder* undo = vtkSMProxyManager::GetProxyManager()->GetUndoStackBuilder();
  const bool records = undo && !undo->GetIgnoreAllChanges();
  view->Update();
  if (records)
  {
    undo->SetIgnoreAllChanges(true);
  }
  RefreshChart(view);
  if (auto* scene = vtkSMRenderViewProxy::SafeDownCast(view))
  {
    RefreshColors(scene);
    RefreshCamera(scene);
  }
  if (records)
  {
    undo->SetIgnoreAllChanges(false);
  }
}

void Watch(const std::string& group, vtkSMProxy* proxy)
{
  if (group == "sources" && proxy->GetProperty("SummaryBox"))
  {
    // The Properties panel fetches before it applies, so it would show the run before.
    Observe(proxy, vtkCommand::UpdateDataEvent,
      [=](void*)
      {
        proxy->UpdatePropertyInformation(proxy->GetProperty("Summary"));
        vtkSMPropertyHelper(proxy, "SummaryBox").Set(TextOf(proxy, "Summary").c_str());
      });
  }
  if (group == "sources" && proxy->GetProperty("Plot"))
  {
    // Within the user's step, so that Undo brings back the series of before.
    Observe(proxy, vtkCommand::UpdateEvent,
      [=](void*)
      {
        for (vtkSMProxy* view : ViewsOf(proxy->GetSessionProxyManager()))
        {
          RefreshChart(view);
        }
      });
  }
  if (auto* view = group == "views" ? vtkSMViewProxy::SafeDownCast(proxy) : nullptr)
  {
    Observe(view, vtkCommand::StartEvent, [=](void*) { Refresh(view); });
  }
}
}

void WallFlowStartDisplay()
{
  vtkObjectFactory::RegisterFactory(vtkNew<ControllerFactory>());
  if (vtkSMProxyManager::IsInitialized())
  {
    Observe(vtkSMProxyManager::GetProxyManager(), vtkCommand::RegisterEvent,
      [](void* registered)
      {
        using Entry = vtkSMProxyManager::RegisteredProxyInformation;
        const auto* entry = static_cast<Entry*>(registered);
        if (entry && entry->Type == Entry::PROXY && entry->Proxy && entry->GroupName)
        {
          Watch(entry->GroupName, entry->Proxy);
        }
      });
    if (auto* session = vtkSMProxyManager::GetProxyManager()->GetActiveSessionProxyManager())
    {
      for (vtkSMProxy* view : ViewsOf(session))
      {
        Watch("views", view);
      }
    }
  }
}
