#include "vtkCavitationSweep.h"

#include "Filters/Input/CavitationTest.h"
#include "Filters/Input/SnapshotReading.h"

#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkCavitationSweep);

void vtkCavitationSweep::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Vary", this->Options.Vary);
  PrintLine(os, indent, "Range", this->Options.Range);
  PrintLine(os, indent, "NumberOfValues", this->Options.Count);
}

vtkCavitationSweep::vtkCavitationSweep()
  : vtkTimeAveragingFilter({ OutputKind::Table })
{
}

SnapshotNeeds vtkCavitationSweep::Needs() const
{
  return SnapshotNeeds::OfCavitationTest();
}

RunningStatistics& vtkCavitationSweep::Start(
  Request& request, FlowInput& input, const Snapshot& snapshot)
{
  const CavitationTest test(input.Catalogue());
  this->Sweep = std::make_unique<ThresholdSweep>(
    test.Origin(input.Grid(), snapshot), this->Options, request.Warnings);
  return *this->Sweep;
}

void vtkCavitationSweep::Finish(Request& request, const FlowGrid&, int snapshots)
{
  const std::unique_ptr<ThresholdSweep> sweep = std::move(this->Sweep);
  request.Publish(sweep->Finish(snapshots, request.Warnings));
}
