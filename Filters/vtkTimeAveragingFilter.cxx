#include "vtkTimeAveragingFilter.h"

#include "Common/Core/Progress.h"
#include "Filters/Checks/SameGrid.h"
#include "Filters/Checks/SmallScales.h"
#include "Filters/Input/SingleValues.h"
#include "Filters/Input/SnapshotReading.h"
#include "Filters/Input/TimeSteps.h"
#include "Filters/Saving/SavedSeries.h"
#include "Filters/Statistics/ScalarMeans.h"

#include <vtkDataSet.h>

#include <utility>

using namespace wallflow;

namespace
{
/// The arrays in a snapshot's roles, which must be the same at every time.
std::string RolesOf(const Snapshot& snapshot)
{
  std::string names = "'" + snapshot.VelocityName + "'";
  for (const NamedField* field : { &snapshot.Pressure, &snapshot.Temperature, &snapshot.Stress,
         &snapshot.FaceDifference, &snapshot.Cavitating, &snapshot.Tested })
  {
    names += *field ? ", '" + field->Name + "'" : "";
  }
  return names;
}

/// How many snapshots a saved mean over time stands for; none if it is no such mean.
std::optional<Index> CountOf(const Snapshot& snapshot, const Metadata& fieldData)
{
  const ArrayRecord& record = snapshot.VelocityName.empty() && !snapshot.Others.empty()
    ? snapshot.Others[0].Record
    : snapshot.VelocityRecord;
  const double count = fieldData.Number("Snapshots", 0);
  return record.IsMean() && count >= 1 && count <= std::numeric_limits<int>::max()
    ? std::optional(static_cast<Index>(count))
    : std::nullopt;
}
}

/// What the base knows of the snapshots in a subclass's sums.
struct vtkTimeAveragingFilter::Run
{
  std::vector<double> Times; ///< to read in the first pass; empty for the present step alone
  RunningStatistics* Sums = nullptr;
  std::optional<FlowGrid> First;
  std::string Roles;
  std::string DroppedBy;  ///< the filter that dropped the first snapshot's description
  Metadata Common;        ///< of the field data
  double Fingerprint = 0; ///< of the latest snapshot
  Messages OfSnapshots;   ///< the warnings from reading them, which are saved with their sums
  Index Snapshots = 0;
  int Ranks = 0;
  Messages Warnings;
  Messages Summary;

  void Keep(const Ledger& ledger)
  {
    ledger.SameText("choice of arrays", this->Roles);
    this->Sums->Keep(ledger["Sums"]);
    for (auto& [name, values] : this->Common.Numbers)
    {
      if (ledger["FieldData"].Carry(name, values) != values && ledger.IsAdding())
      {
        values.clear();
      }
    }
    std::istringstream saved(ledger.CarryText("Warnings", Join(this->OfSnapshots.Lines(), "\n")));
    for (std::string line; std::getline(saved, line);)
    {
      this->OfSnapshots.Add(line);
    }
  }
};

/// What is left of the last run, for a source that cannot go back to its step.
struct vtkTimeAveragingFilter::InSitu
{
  Metadata Sums;
  double Time;
  vtkMTimeType Settings;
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
  PrintLine(os, indent, "SumsFile", this->SumsFile);
  PrintLine(os, indent, "MergeSums", this->MergeSums);
}

void vtkTimeAveragingFilter::AddMergeSums(const char* path)
{
  if (path && *path)
  {
    this->MergeSums.emplace_back(path);
    this->Modified();
  }
}

const char* vtkTimeAveragingFilter::GetMergeSums(int index) const
{
  return index >= 0 && index < this->GetNumberOfMergeSums() ? this->MergeSums[index].c_str()
                                                            : nullptr;
}

bool vtkTimeAveragingFilter::IsAveraging(const Request& request) const
{
  return this->AverageOverTime &&
    (request.Input->Has(Pipeline::TIME_STEPS()) || this->HasFiles() ||
      TimeSteps::IsInSitu(request));
}

double vtkTimeAveragingFilter::TimeToCompare(const Request& request) const
{
  const std::vector<double> all = TimeSteps::Offered(request);
  const std::vector<double> within = TimeSteps::Offered(request, this->TimeRange);
  if (within.empty())
  {
    return all.empty() ? 0 : all.back();
  }
  // Files without times count from 0, so those of another job may pass for the earlier ones.
  // Otherwise the newest is the most likely to be needed, and the last to be deleted.
  return all.front() == 0 && all.back() == static_cast<double>(all.size() - 1) ? within.front()
                                                                               : within.back();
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
  if (!this->IsAveraging(request))
  {
    return;
  }
  TimeSteps::AskForAny(request);
  const std::vector<double> times = TimeSteps::Offered(request);
  if (!times.empty() && TimeSteps::IsInSitu(request))
  {
    request.Input->Set(Pipeline::UPDATE_TIME_STEP(), times.back());
  }
  else if (!times.empty() && this->HasFiles() &&
    !this->PassesInput(this->GetNumberOfOutputPorts() - 1))
  {
    request.Input->Set(Pipeline::UPDATE_TIME_STEP(), this->TimeToCompare(request));
  }
}

void vtkTimeAveragingFilter::WithSnapshot(
  Request& request, const InputCatalogue& catalogue, Run& run, double time, const Visitor& visit)
{
  const SnapshotNeeds needs = this->Needs();
  const Roles roles = needs.Velocity ? catalogue.RolesFor(this->Choices, *needs.Velocity) : Roles();
  const ArrayEntry leader = needs.Velocity ? Take(roles.Of.at(Quantity::Velocity), request).value()
                                           : LeadingScalar(catalogue, needs);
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
    run.Fingerprint = snapshot.Time ? FingerprintOf(input.Grid(), input.Read(leader)) : 0;
    const ScalarMeans scalars(input.Grid(), run.Sums->ScalarBins(input.Grid()), needs.Everything,
      snapshot, request.Summary, request.Warnings);
    visit(input, snapshot);
  }
}

void vtkTimeAveragingFilter::AddPasses(
  Request& request, TimeSteps& input, Run& run, SavedSeries& series)
{
  const std::vector<double> lacking = series.Lacking();
  bool begun = false;
  bool second = false;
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
        if (!std::exchange(begun, true))
        {
          series.Begin(
            *run.First, [&run](const Ledger& ledger) { run.Keep(ledger); }, run.Sums->Passes());
        }
        series.Compare(time, run.Fingerprint);
        if (!second && !std::binary_search(lacking.begin(), lacking.end(), time))
        {
          return;
        }
        const std::optional<Index> count = CountOf(snapshot, catalogue.FieldData());
        if (snapshot.IsAverage())
        {
          request.Summary.Add(count ? "Saved means count by their Snapshots."
                                    : "Means that do not give their Snapshots count as one each.");
        }
        FlowGrid grid = flow.Grid();
        grid.Weight = count.value_or(1);
        series.Open();
        run.Sums->Add(grid, snapshot);
        if (!second)
        {
          KeepCommon(run.Common, catalogue.FieldData());
          run.OfSnapshots.Append(request.Warnings);
        }
        series.Close(time, run.Fingerprint, grid.Weight);
      });
  };

  const Index first = request.IsPreview ? 1 : Length(run.Times);
  const Index all = Length(series.Times()) + Length(lacking);
  for (Index step = 0; step < first; ++step)
  {
    const ProgressScope progress(step, first + (!run.Sums || run.Sums->Passes() > 1 ? all : 0));
    input.Visit(run.Times[step], add);
  }
  if (request.IsPreview || run.Sums->Passes() == 1)
  {
    return;
  }
  const std::vector<double> again =
    series.BeginSecondPass([&] { run.Sums->StartNextPass(*run.First, request.Warnings); },
      [&run](const Ledger& ledger) { run.Sums->KeepSecondPass(ledger); });
  second = true;
  for (Index step = 0; step < Length(again); ++step)
  {
    const ProgressScope progress(first + step, first + Length(again));
    input.Visit(again[step], add);
  }
}

void vtkTimeAveragingFilter::AddSeries(Request& request, TimeSteps& input, bool inSitu)
{
  const double present = inSitu ? input.Newest() : this->TimeToCompare(request);
  const std::vector<double> offered = inSitu
    ? std::vector<double>(TimeSteps::IsWithin(present, this->TimeRange) ? 1 : 0, present)
    : (this->HasFiles() ? TimeSteps::Offered(request, this->TimeRange)
                        : input.Within(this->TimeRange));
  if (!inSitu && !request.Input->Has(Pipeline::TIME_STEPS()))
  {
    Fail(this->SumsFile.empty() ? "MergeSums" : "SumsFile",
      ": the input has no time, by which to tell whether the sums hold it. Open it as a series, "
      "for "
      "example in a .pvd file.");
  }
  // A solver that goes back in time has started again.
  const bool goesOn = request.Ranks.Size() ==
    request.Ranks.Sum(Index{ inSitu && this->Earlier && this->Earlier->Time <= present &&
      this->Earlier->Settings == this->GetMTime() });
  const SumsPlaces places{ this->SumsFile, this->MergeSums, goesOn ? &this->Earlier->Sums : nullptr,
    inSitu };
  SavedSeries series(std::string(this->GetClassName()).substr(std::strlen("vtk")),
    request.IsPreview ? SumsPlaces() : places, offered, request.Ranks);

  auto run = std::make_unique<Run>();
  run->Times = series.Lacking();
  if (run->Times.empty() || series.Holds(present))
  {
    run->Times.insert(run->Times.begin(), present);
  }
  if (offered.empty() && series.Times().empty() && !request.IsPreview)
  {
    if (!inSitu)
    {
      input.Within(this->TimeRange);
    }
    request.Summary.Add("No step within TimeRange has come yet.");
    return;
  }
  try
  {
    this->AddPasses(request, input, *run, series);
  }
  catch (const Error&)
  {
    Communicator().Attempt([&] { series.Save(); }); // the first failure is the one to report
    throw;
  }
  series.Save();
  if (this->SumsFile.empty() && !request.IsPreview)
  {
    // A source that has one step so far may turn out to be in situ at its second.
    this->Earlier = inSitu || TimeSteps::Offered(request).size() == 1
      ? std::make_unique<InSitu>(InSitu{ series.Entries(), present, this->GetMTime() })
      : nullptr;
  }
  request.Warnings.Append(run->OfSnapshots);
  series.Report([&](double time) { return TimeSteps::IsWithin(time, this->TimeRange); },
    request.Summary, request.Warnings);
  run->Snapshots = series.Snapshots();
  run->Ranks = request.Ranks.Size();
  run->Warnings = request.Warnings;
  run->Summary = request.Summary;
  this->Kept = std::move(run);
}

void vtkTimeAveragingFilter::AverageSeries(Request& request, TimeSteps& input)
{
  if (this->HasFiles() && !this->PassesInput(this->GetNumberOfOutputPorts() - 1))
  {
    input.StayAtLastVisit();
  }
  input.Run(
    [&]
    {
      try
      {
        this->AddSeries(request, input, TimeSteps::IsInSitu(request));
      }
      catch (const TimeSteps::Gone&)
      {
        this->AddSeries(request, input, true);
      }
    });
}

void vtkTimeAveragingFilter::Filter(Request& request, const InputCatalogue& catalogue)
{
  if (!this->IsAveraging(request))
  {
    if (this->HasFiles())
    {
      request.Warnings.Add("AverageOverTime is off, so SumsFile and MergeSums are not used.");
    }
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
        this->Finish(request, input.Grid(),
          static_cast<int>(CountOf(snapshot, catalogue.FieldData()).value_or(1)));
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
  if (request.IsPreview || !run)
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
  this->Finish(request, *run->First, static_cast<int>(run->Snapshots));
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
