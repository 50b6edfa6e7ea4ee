#include "vtkQuadrants.h"

#include "Filters/Input/SnapshotReading.h"
#include "Filters/Pipes/Pipe.h"
#include "Filters/Statistics/Quadrants.h"

#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkQuadrants);

void vtkQuadrants::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Hole", this->Hole);
  PrintLine(os, indent, "Half", this->Half);
  PrintLine(os, indent, "Station", this->Station);
}

vtkQuadrants::vtkQuadrants()
  : vtkTimeAveragingFilter({ OutputKind::Table })
{
}

vtkQuadrants::~vtkQuadrants() = default;

SnapshotNeeds vtkQuadrants::Needs() const
{
  SnapshotNeeds needs;
  needs.Fluid = true;
  return needs;
}

auto vtkQuadrants::NeedsOfParts() const -> std::optional<PartNeeds>
{
  return PartNeeds();
}

RunningStatistics& vtkQuadrants::Start(Request& request, FlowInput& input, const Snapshot& snapshot)
{
  RefusePipe(input.Catalogue().FieldData());
  if (snapshot.IsAverage())
  {
    Fail("Velocity: '", snapshot.VelocityName,
      "' is a mean, which holds no events to count. Use snapshots.");
  }
  this->Sums = std::make_unique<Quadrants>(input.Grid(), snapshot, this->Hole,
    WallSelection{ static_cast<wallflow::Half>(this->Half), this->Station, {}, {} },
    request.Warnings);
  return *this->Sums;
}

void vtkQuadrants::Finish(Request& request, const FlowGrid& grid, int snapshots)
{
  const std::unique_ptr<Quadrants> quadrants = std::move(this->Sums);
  Table table = quadrants->Finish(grid, request.Warnings);
  table.Values.emplace_back("Snapshots", snapshots);
  request.Publish(table);
  request.WarnOfNonFinite(quadrants->NonFinite(), "The velocity", "Those cells are left out.");
}
