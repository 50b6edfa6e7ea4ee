#include "vtkCavitationTracks.h"

#include "Common/Core/Positions.h"
#include "Filters/Cavitation/Tracks.h"
#include "Filters/Checks/AllZero.h"
#include "Filters/Checks/SameGrid.h"
#include "Filters/Checks/Steadiness.h"
#include "Filters/Input/FlowInput.h"
#include "Filters/Input/SingleValues.h"
#include "Filters/Input/SurfaceOutput.h"
#include "Filters/Input/TimeSteps.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <map>

using namespace wallflow;

vtkStandardNewMacro(vtkCavitationTracks);

namespace
{
enum Ports
{
  PathsPort,
  TablePort,
  SurfacesPort
};

/// A line of one point is a vertex, and VTK numbers those first.
void FillPaths(const TrackPaths& paths, vtkPolyData* output)
{
  vtkNew<vtkPoints> points;
  points->SetData(NewArrayOf("Points", paths.Points, 3));
  output->SetPoints(points);
  for (const Column& column : paths.Arrays)
  {
    vtkSmartPointer<vtkDataArray> array = NewArrayOf(column.Name, column.Values);
    if (column.Integral)
    {
      const vtkNew<vtkIntArray> integers;
      integers->DeepCopy(array);
      integers->SetName(column.Name.c_str());
      array = integers;
    }
    output->GetPointData()->AddArray(array);
  }
  const vtkNew<vtkIntArray> ofCells;
  ofCells->SetName("TrackId");
  for (const bool single : { true, false })
  {
    vtkNew<vtkCellArray> cells;
    for (std::size_t line = 1; line < paths.LineStarts.size(); ++line)
    {
      const Index first = paths.LineStarts[line - 1];
      const Index count = paths.LineStarts[line] - first;
      if ((count == 1) == single)
      {
        cells->InsertNextCell(static_cast<int>(count));
        for (Index point = first; point < first + count; ++point)
        {
          cells->InsertCellPoint(point);
        }
        ofCells->InsertNextValue(static_cast<int>(paths.Arrays[0].Values[first]));
      }
    }
    single ? output->SetVerts(cells) : output->SetLines(cells);
  }
  output->GetCellData()->AddArray(ofCells);
  output->GetPointData()->SetActiveScalars("TrackId");
}
}

/// What is kept from one time step to the next.
struct vtkCavitationTracks::Series
{
  std::vector<double> Times;
  Tracks Linked;
  Metadata Common; ///< the numbers in the field data that all snapshots share
  int Ranks = 0;
  Messages Warnings;
  Messages Summary;
};

vtkCavitationTracks::vtkCavitationTracks()
  : vtkCavitationSites({ OutputKind::Surface, OutputKind::Table, OutputKind::Surface })
{
}

vtkCavitationTracks::~vtkCavitationTracks() = default;

void vtkCavitationTracks::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "TimeRange", this->TimeRange);
}

void vtkCavitationTracks::Describe(Request& request)
{
  this->Kept.reset();
  TimeSteps::RemoveFrom(request.OutputInformation(PathsPort));
  TimeSteps::RemoveFrom(request.OutputInformation(TablePort));
}

void vtkCavitationTracks::RequestInput(Request& request)
{
  this->Superclass::RequestInput(request);
  TimeSteps::AskForAny(request);
}

std::unique_ptr<vtkCavitationTracks::Series> vtkCavitationTracks::Follow(
  Request& request, TimeSteps& steps) const
{
  auto series = std::make_unique<Series>();
  series->Times = steps.Within(this->TimeRange);
  if (series->Times.size() < 2)
  {
    Fail("Tracks need at least two time steps, but the input has only the time ", series->Times[0],
      " within TimeRange. Open a series of files, or widen TimeRange.");
  }
  std::optional<FlowGrid> first;
  std::map<std::string, std::vector<double>> zeros; // the times at which an array has only those
  steps.ForEach(series->Times,
    [&](double time, const InputCatalogue& catalogue)
    {
      const ArrayEntry entry = this->ArrayIn(request, catalogue);
      const ArrayEntry velocity = this->VelocityIn(request, catalogue, Need::WholeFlow);
      if (velocity.OnCells != entry.OnCells)
      {
        Fail("Array: '", entry.Name, "' is ", entry.OnCells ? "cell" : "point",
          " data, but the velocity is not. Choose arrays on the same samples.");
      }
      FlowInput input(request, catalogue, entry.OnCells);
      const FlowGrid& grid = input.Grid();
      if (!first)
      {
        first = grid;
        series->Common = catalogue.FieldData();
        input.WarnOfOutdatedDescription();
      }
      if (!AreAlike(*first, grid))
      {
        Fail("The grid, its periods or the viscosity at time ", time, " are not those at time ",
          series->Times[0], ". ", HowToMakeAlike(*first, grid));
      }
      KeepCommon(series->Common, catalogue.FieldData());
      const auto labels = NewArray<vtkIntArray>("SiteId", grid.Held().Count());
      SiteReport sites = LabelSites(
        grid, input.Read(entry), this->GetBelow(), this->GetMinimumCells(), labels->GetPointer(0));
      if (sites.NonFinite > 0)
      {
        request.Warnings.Add(
          entry.Name, " is NaN or infinite in some cells. They belong to no site.");
      }
      const ArrayEntry* tested = entry.Record.What == Quantity::CavitationMargin
        ? FindArray(
            catalogue.Arrays(), catalogue.FieldData().Text("CavitationArray"), entry.OnCells)
        : nullptr;
      for (const ArrayEntry* source : { tested ? tested : &entry, &velocity })
      {
        if (IsAllZero(grid, input.Read(*source)))
        {
          zeros[source->Name].push_back(time);
        }
      }
      series->Linked.Add(
        grid, time, std::move(sites), labels->GetPointer(0), input.ReadVelocity(velocity));
    });
  for (const auto& [name, times] : zeros)
  {
    if (times.size() < series->Times.size())
    {
      WarnOfZeros(name, times, request.Warnings, { "TimeRange" });
      break;
    }
  }
  if (first->Scales.IsRescaled())
  {
    request.Summary.Add(
      "Birth, Lifetime and Time are in wall units. Multiplied by TimeUnit, they are the "
      "data's own, as in TimeRange.");
  }
  series->Linked.Finish(request.Ranks, request.Warnings);
  series->Ranks = request.Ranks.Size();
  series->Warnings = request.Warnings;
  series->Summary = request.Summary;
  return series;
}

void vtkCavitationTracks::FillSurfaces(
  Request& request, const InputCatalogue& catalogue, std::size_t step) const
{
  const ArrayEntry entry = this->ArrayIn(request, catalogue);
  FlowInput input(request, catalogue, entry.OnCells);
  const FlowGrid& grid = input.Grid();
  const Field field = input.Read(entry);
  const auto labels = NewArray<vtkIntArray>("SiteId", grid.Held().Count());
  std::int32_t* ids = labels->GetPointer(0);
  const Index count = LabelSites(grid, field, this->GetBelow(), this->GetMinimumCells(), ids).Count;
  const std::vector<std::int32_t> tracks =
    this->Kept->Linked.OfSites(static_cast<Index>(step), request.Ranks);
  if (count != Length(tracks))
  {
    Fail("The snapshot at time ", this->Kept->Times[step],
      " has changed since its sites were followed. Choose File > Reload Files.");
  }
  std::transform(ids, ids + grid.Held().Count(), ids,
    [&](std::int32_t site) { return site < 0 ? site : tracks[site]; });
  auto* surfaces = request.Output<vtkPolyData>(SurfacesPort);
  SurfaceOutput(surfaces, grid, field, this->GetBelow(), ids).AddLabels("TrackId");
  surfaces->GetPointData()->SetActiveScalars("TrackId");
}

void vtkCavitationTracks::Filter(Request& request, const InputCatalogue&)
{
  TimeSteps steps(*this, request);
  if (request.Ranks.Any(!this->Kept || this->Kept->Ranks != request.Ranks.Size()))
  {
    this->Kept.reset();
    this->Kept = this->Follow(request, steps);
  }
  const Series& series = *this->Kept;
  request.Warnings.Append(series.Warnings);
  request.Summary.Append(series.Summary);
  const InputCatalogue now(this->GridOf(request), request);
  for (const int port : { PathsPort, TablePort })
  {
    DropSingleValues(series.Common, now.Flow(), request.Output(port)->GetFieldData());
  }
  FillPaths(series.Linked.Paths(), request.Output<vtkPolyData>(PathsPort));
  const Table table = series.Linked.Tabulate();
  request.Publish(table.Values, PathsPort);
  request.Publish(table, TablePort);

  // Between two steps, readers differ in the one that they give, so the earlier one is asked for.
  const double present = steps.Present();
  const std::vector<double> all = steps.Within({ -Infinity, Infinity });
  const auto later =
    std::upper_bound(all.begin() + 1, all.end(), present + RoundingOf(present, Precision::Single));
  const double time = std::binary_search(all.begin(), all.end(), present) ? present : later[-1];
  const std::size_t step =
    std::find(series.Times.begin(), series.Times.end(), time) - series.Times.begin();
  if (step == series.Times.size())
  {
    request.Summary.Add("The present time lies outside TimeRange, so there are no surfaces.");
  }
  else if (time == present && now.HasSamples())
  {
    this->FillSurfaces(request, now, step);
  }
  else
  {
    steps.ForEach({ time },
      [&](double, const InputCatalogue& catalogue)
      { this->FillSurfaces(request, catalogue, step); });
  }
}
