#include "vtkCavitationMap.h"

#include "Filters/Input/CavitationTest.h"
#include "Filters/Input/GridOutput.h"
#include "Filters/Input/SnapshotReading.h"

#include <vtkDataSetAttributes.h>
#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkCavitationMap);

void vtkCavitationMap::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "VelocityRange", this->Options.VelocityRange);
  PrintLine(os, indent, "TemperatureRange", this->Options.TemperatureRange);
  PrintLine(os, indent, "NumberOfValues", this->Options.Count);
}

vtkCavitationMap::vtkCavitationMap()
  : vtkTimeAveragingFilter({ OutputKind::Grid })
{
}

void vtkCavitationMap::Describe(Request& request)
{
  this->Superclass::Describe(request);
  const int last = std::clamp(this->Options.Count, 2, MapOptions::MostValues) - 1;
  request.OutputInformation()->Set(
    Pipeline::WHOLE_EXTENT(), std::array{ 0, last, 0, last, 0, 0 }.data(), 6);
}

SnapshotNeeds vtkCavitationMap::Needs() const
{
  return SnapshotNeeds::OfCavitationTest();
}

RunningStatistics& vtkCavitationMap::Start(
  Request& request, FlowInput& input, const Snapshot& snapshot)
{
  const CavitationTest test(input.Catalogue());
  this->Map = std::make_unique<ThresholdMap>(test.Origin(input.Grid(), snapshot), this->Options);
  this->Reynolds =
    GapReynoldsNumber(input.Grid(), test.Velocity, request.Summary, request.Warnings);
  return *this->Map;
}

void vtkCavitationMap::Finish(Request& request, const FlowGrid&, int snapshots)
{
  const std::unique_ptr<ThresholdMap> map = std::move(this->Map);
  PublishGrid(request, 0, { map->Velocities(), map->Temperatures(), { 0 } }, false,
    map->Finish(snapshots, this->Reynolds, request.Warnings))
    ->SetActiveScalars("CavitatingFraction");
}
