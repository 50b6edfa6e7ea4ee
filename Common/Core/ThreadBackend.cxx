#include "Common/Core/ThreadBackend.h"

#include "Common/Core/Machine.h"

#include <vtkSMPTools.h>

#include <algorithm>
#include <cstdlib>
#include <thread>

namespace wallflow
{
ThreadBackend::ThreadBackend()
{
  // Sequential is ParaView's default in some builds; it counts only if the user asked for it.
  const std::string current = vtkSMPTools::GetBackend();
  this->Name =
    current == "Sequential" && !std::getenv("VTK_SMP_BACKEND_IN_USE") ? "STDThread" : current;
  // Each backend has settings of its own, which show only while it is in use.
  if (this->Name != current)
  {
    vtkSMPTools::SetBackend(this->Name.c_str());
  }
  this->Nested = vtkSMPTools::GetNestedParallelism();
  const int wanted = vtkSMPTools::GetEstimatedNumberOfThreads();
  if (this->Name != current)
  {
    vtkSMPTools::SetBackend(current.c_str());
  }
  static const auto cores = static_cast<int>(std::thread::hardware_concurrency()); // reads a file
  const bool untouched = !std::getenv("VTK_SMP_MAX_THREADS") && wanted >= cores;
  this->Count = std::min(wanted, untouched ? CoreShare() : static_cast<int>(AllowedCores().size()));
}

void ThreadBackend::Run(const std::function<void()>& work) const
{
  vtkSMPTools::LocalScope(vtkSMPTools::Config{ this->Count, this->Name, this->Nested }, work);
}
}
