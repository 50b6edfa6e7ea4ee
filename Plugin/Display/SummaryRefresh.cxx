#include "Plugin/Display/SummaryRefresh.h"

#include <vtkCallbackCommand.h>
#include <vtkNew.h>
#include <vtkSMProperty.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSourceProxy.h>

namespace
{
void Observe(vtkObject* subject, unsigned long event,
  void (*callback)(vtkObject*, unsigned long, void*, void*))
{
  vtkNew<vtkCallbackCommand> observer;
  observer->SetCallback(callback);
  subject->AddObserver(event, observer);
}

void FetchSummary(vtkObject* caller, unsigned long, void*, void*)
{
  auto* stage = static_cast<vtkSMProxy*>(caller);
  stage->UpdatePropertyInformation(stage->GetProperty("Summary"));
}

void WatchIfStage(vtkObject*, unsigned long, void*, void* registered)
{
  const auto* entry = static_cast<vtkSMProxyManager::RegisteredProxyInformation*>(registered);
  if (entry && entry->Type == vtkSMProxyManager::RegisteredProxyInformation::PROXY &&
    entry->Proxy && entry->GroupName == std::string("sources"))
  {
    vtkSMProperty* summary = entry->Proxy->GetProperty("Summary");
    if (summary && summary->GetInformationOnly())
    {
      Observe(entry->Proxy, vtkCommand::UpdateDataEvent, FetchSummary);
    }
  }
}
}

void WallFlowKeepSummariesFresh()
{
  if (vtkSMProxyManager::IsInitialized())
  {
    Observe(vtkSMProxyManager::GetProxyManager(), vtkCommand::RegisterEvent, WatchIfStage);
  }
}
