#include "vtkTimeAveragingFilter.h"

#include "Common/Core/Progress.h"
#include "Filters/Checks/SmallScales.h"
#include "Filters/Input/SnapshotReading.h"
#include "Filters/Input/TimeSteps.h"
#include "Filters/Statistics/ScalarMeans.h"

#include <vtkDataSet.h>

using namespace wallflow;

namespace
{
/// Rounding bound: a grid or a viscosity that was stored as floats changes by less than this share.
constexpr double LargestChange = 1e-6;

/// Whether two snapshots can be averaged. Wall units differ from one to the next, for example.
bool AreAlike(const FlowGrid& first, const FlowGrid& second)
{
  const auto close = [](double a, double b, double scale)
  { return std::abs(a - b) <= LargestChange * scale; };
  bool alike = close(first.Fluid.Viscosity, second.Fluid.Viscosity, first.Fluid.Viscosity);
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& a = first.Axes[axis];
    const Axis& b = second.Axes[axis];
    alike = alike && a.RepeatsEnd == b.RepeatsEnd && close(a.Period, b.Period, a.Period) &&
      std::equal(a.Centres.begin(), a.Centres.end(), b.Centres.begin(), b.Centres.end(),
        [&](double x, double y) { return close(x, y, a.Extent()); });
  }
  return alike;
}

/// The arrays in a snapshot's roles, which must be the same at every time.
std::string RolesOf(const Snapshot& snapshot)
{
  std::string names = "'" + snapshot.VelocityName + "'";
  for (const NamedField* field : { &snapshot.Pressure, &snapshot.Temperature, &snapshot.Stress,
         &snapshot.FaceDifference, &snapshot.Cavitating })
  {
    names += *field ? ", '" + field->Name + "'" : "";
  }
  return names;
}

/// Keeps those numbers that a snapshot's field data has too.
void KeepCommon(Metadata& common, const Metadata& snapshot)
{
  for (auto& [name, values] : common.Numbers)
  {
    values = values == snapshot.List(name) ? values : std::vector<double>();
  }
}

/// The executive has given the output the field data of the present snapshot. Beside the flow's
/// description, only what all snapshots have in common holds of their average.
void DropSingleValues(const Metadata& common, const FlowDescription& flow, vtkFieldData* fieldData)
{
  const Metadata description = flow.ToMetadata();
  Metadata changes;
  for (const auto& [name, values] : ReadMetadata(fieldData).Numbers)
  {
    if (description.Numbers.count(name) == 0 && values != common.List(name))
    {
      changes.Numbers[name] = common.List(name);
    }
  }
  WriteMetadata(changes, fieldData);
}
}

/// What the base knows of the snapshots in a subclass's sums.
struct vtkTimeAveragingFilter::Run
{
  std::vector<double> Times; ///< empty for the present step alone
  RunningStatistics* Sums = nullptr;
  std::optional<FlowGrid> First;
  std::string Roles;
  std::string DroppedBy; ///< the filter that dropped the first snapshot's description
  Metadata Common;       ///< of the field data
  int Ranks = 0;
  Messages Warnings;
  Messages Summary;
};

vtkTimeAveragingFilter::vtkTimeAveragingFilter(std::vector<OutputKind> outputs)
  : vtkWallFlowFilter(std::move(outputs))
{
}

vtkTimeAveragingFilter::~vtkTimeAveragingFilter() = default;

void vtkTimeAveragingFilter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "AverageOverTime", this->AverageOverTime);
  PrintLine(os, indent, "TimeRange", this->TimeRange);
}

bool vtkTimeAveragingFilter::IsAveraging(const Request& request) const
{
  return this->AverageOverTime && request.Input->Has(Pipeline::TIME_STEPS());
}

void vtkTimeAveragingFilter::Describe(Request& request)
{
  this->Kept.reset();
  for (int port = 0; this->AverageOverTime && port < this->GetNumberOfOutputPorts(); ++port)
  {
    if (!this->PassesInput(port))
    {
      TimeSteps::RemoveFrom(request.OutputInformation(port));
    }
  }
}

void vtkTimeAveragingFilter::RequestInput(Request& request)
{
  this->Superclass::RequestInput(request);
  if (this->IsAveraging(request))
  {
    TimeSteps::AskForAny(request);
  }
}

void vtkTimeAveragingFilter::WithSnapshot(
  Request& request, const InputCatalogue& catalogue, Run& run, double time, const Visitor& visit)
{
  const SnapshotNeeds needs = this->Needs();
  const Roles roles = needs.Velocity ? catalogue.RolesFor(this->Choices, *needs.Velocity) : Roles();
  const ArrayEntry leader = needs.Velocity
    ? Take(roles.Of.at(Quantity::Velocity), request).value()
    : needs.Scalars[0].second.In(catalogue.Arrays(), needs.Scalars[0].first, 1);
  FlowInput input(request, catalogue, leader.OnCells);
  Snapshot snapshot = ReadSnapshot(input, roles, needs, request);
  snapshot.Time = run.Times.empty() ? std::nullopt : std::optional(time);
  if (!run.First)
  {
    run.First = input.Grid();
    run.First->Mask = nullptr;
    run.Roles = RolesOf(snapshot);
    run.DroppedBy = catalogue.DescriptionDroppedBy();
    run.Common = catalogue.FieldData();
    if (snapshot.WasStaggered)
    {
      ReportStaggering(static_cast<bool>(snapshot.FaceDifference), request.Summary);
    }
    input.WarnOfOutdatedDescription();
    run.Sums = &this->Start(request, input, snapshot);
  }
  if (const std::string dropped = catalogue.DescriptionDroppedBy();
      dropped.empty() != run.DroppedBy.empty())
  {
    Fail("AverageOverTime: a ", dropped + run.DroppedBy,
      " upstream has dropped the flow's description at time ",
      dropped.empty() ? run.Times[0] : time,
      ". Average its input instead: snapshots that are interpolated in time add nothing, and have "
      "too little variance.");
  }
  if (!AreAlike(*run.First, input.Grid()))
  {
    Fail("AverageOverTime: the grid, its periods or the viscosity at time ", time,
      " are not those at time ", run.Times[0],
      ". After WallUnits, turn RescaleCoordinates off or give it a FrictionVelocity.");
  }
  if (!request.IsPreview)
  {
    const ScalarMeans scalars(input.Grid(), run.Sums->ScalarBins(input.Grid()), needs.Everything,
      snapshot, request.Summary, request.Warnings);
    visit(input, snapshot);
  }
}

void vtkTimeAveragingFilter::AddSeries(Request& request, TimeSteps& input, Run& run)
{
  const Index count = Length(run.Times);
  const auto steps = [&]
  { return request.IsPreview ? 1 : count * (run.Sums ? run.Sums->Passes() : 2); };
  for (Index step = 0; step < steps(); ++step)
  {
    const ProgressScope progress(step, steps());
    const auto add = [&](double time, const InputCatalogue& catalogue)
    {
      this->WithSnapshot(request, catalogue, run, time,
        [&](FlowInput& flow, const Snapshot& snapshot)
        {
          if (RolesOf(snapshot) != run.Roles)
          {
            Fail("AverageOverTime: the snapshot at time ", time, " has ", RolesOf(snapshot),
              ", but that at time ", run.Times[0], " has ", run.Roles,
              ". Choose the arrays, or narrow TimeRange.");
          }
          KeepCommon(run.Common, catalogue.FieldData());
          if (step > 0 && step % count == 0)
          {
            run.Sums->StartNextPass(flow.Grid(), request.Warnings);
          }
          run.Sums->Add(flow.Grid(), snapshot);
        });
    };
    input.Visit(run.Times[step % count], add);
  }
}

void vtkTimeAveragingFilter::AverageSeries(Request& request, TimeSteps& input)
{
  auto run = std::make_unique<Run>();
  run->Times = input.Within(this->TimeRange);
  input.Run([&] { this->AddSeries(request, input, *run); });
  run->Ranks = request.Ranks.Size();
  run->Warnings = request.Warnings;
  run->Summary = request.Summary;
  this->Kept = std::move(run);
}

void vtkTimeAveragingFilter::Filter(Request& request, const InputCatalogue& catalogue)
{
  if (!this->IsAveraging(request))
  {
    Run run;
    this->WithSnapshot(request, catalogue, run, 0,
      [&](FlowInput& input, const Snapshot& snapshot)
      {
        for (int pass = 0; pass < run.Sums->Passes(); ++pass)
        {
          if (pass > 0)
          {
            run.Sums->StartNextPass(input.Grid(), request.Warnings);
          }
          run.Sums->Add(input.Grid(), snapshot);
        }
        this->Finish(request, input.Grid(), 1);
        this->FollowTime(request, input, snapshot);
      });
    return;
  }

  TimeSteps steps(*this, request, "AverageOverTime");
  if (request.Ranks.Any(!this->Kept || this->Kept->Ranks != request.Ranks.Size()))
  {
    this->Kept.reset();
    this->AverageSeries(request, steps);
  }
  std::unique_ptr<Run> run = std::move(this->Kept);
  if (request.IsPreview)
  {
    return;
  }
  request.Warnings.Append(run->Warnings);
  request.Summary.Append(run->Summary);
  run->First->Ranks = &request.Ranks;
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port)
  {
    if (!this->PassesInput(port))
    {
      DropSingleValues(run->Common, *run->First, request.Output(port)->GetFieldData());
    }
  }
  this->Finish(request, *run->First, static_cast<int>(run->Times.size()));
  if (this->PassesInput(this->GetNumberOfOutputPorts() - 1))
  {
    const InputCatalogue now(this->GridOf(request), request);
    if (now.HasSamples())
    {
      this->WithSnapshot(request, now, *run, steps.Present(),
        [&](FlowInput& input, const Snapshot& snapshot)
        { this->FollowTime(request, input, snapshot); });
    }
    this->Kept = std::move(run);
  }
}
