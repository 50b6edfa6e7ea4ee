#include "vtkTimeAveragingFilter.h"

#include "Common/Core/Progress.h"
#include "Filters/Checks/PressureLevel.h"
#include "Filters/Checks/SameGrid.h"
#include "Filters/Checks/SmallScales.h"
#include "Filters/Derivatives/DerivativeMethod.h"
#include "Filters/Input/SingleValues.h"
#include "Filters/Input/SnapshotParts.h"
#include "Filters/Input/SnapshotReading.h"
#include "Filters/Input/TimeSteps.h"
#include "Filters/Saving/SavedSeries.h"
#include "Filters/Statistics/ScalarMeans.h"

#include <vtkDataSet.h>

#include <numeric>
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

/// What may change on the walls from step to step: their velocities, and then their temperatures.
std::vector<double*> ValuesOnWalls(FlowBoundaries& boundaries)
{
  std::vector<double*> values;
  for (auto& ends : boundaries.Ends)
  {
    for (DomainEnd& end : ends)
    {
      values.insert(values.end(), { &end.Velocity[0], &end.Velocity[1], &end.Velocity[2] });
    }
  }
  if (auto& temperatures = boundaries.WallTemperatures)
  {
    values.insert(values.end(), { &temperatures->front(), &temperatures->back() });
  }
  return values;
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
  ScalarMeans::Integrals Pressures; ///< of the latest snapshot
  bool InSlabs = false;
  Index Snapshots = 0;
  int Ranks = 0;
  Messages Warnings;
  Messages Summary;
  /// The sums of ValuesOnWalls less those of First; empty while the walls do not change.
  std::vector<double> WallChanges;

  void AddWalls(FlowBoundaries boundaries, Index weight)
  {
    const std::vector<double*> first = ValuesOnWalls(this->First->Boundaries);
    const std::vector<double*> now = ValuesOnWalls(boundaries);
    for (std::size_t n = 0; n < std::min(first.size(), now.size()); ++n)
    {
      if (*now[n] != *first[n])
      {
        this->WallChanges.resize(first.size());
        this->WallChanges[n] += static_cast<double>(weight) * (*now[n] - *first[n]);
      }
    }
  }

  /// Gives First the walls' means, once the sums are saved.
  void AverageWalls()
  {
    const std::vector<double*> values = ValuesOnWalls(this->First->Boundaries);
    for (std::size_t n = 0; n < this->WallChanges.size(); ++n)
    {
      *values[n] += this->WallChanges[n] / static_cast<double>(this->Snapshots);
    }
  }

  void KeepWalls(const Ledger& ledger)
  {
    const std::vector<double>& saved = ledger.Carry("WallChanges", this->WallChanges);
    if (saved.empty())
    {
      return;
    }
    // The saved changes are those from another first snapshot.
    std::vector<double> origin = ledger["Flow"].Carry("WallVelocities", {});
    const std::vector<double> temperatures = ledger["Flow"].Carry("WallTemperatures", {});
    origin.insert(origin.end(), temperatures.begin(), temperatures.end());
    const std::vector<double*> first = ValuesOnWalls(this->First->Boundaries);
    if (saved.size() != first.size() || origin.size() != first.size())
    {
      Fail("has other walls");
    }
    const std::vector<double>& weights = ledger.Carry("Weights", {});
    const double count = std::accumulate(weights.begin(), weights.end(), 0.0);
    this->WallChanges.resize(first.size());
    for (std::size_t n = 0; n < first.size(); ++n)
    {
      this->WallChanges[n] += saved[n] + count * (origin[n] - *first[n]);
    }
  }

  void Keep(const Ledger& ledger)
  {
    this->KeepWalls(ledger);
    ledger.SameText("choice of arrays", this->Roles);
    ledger.Same("Staggering", this->Common.Number("Staggered", 0));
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
  if (this->NeedsOfParts())
  {
    InputParts::AskForCornerIfLarge(request);
  }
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
  input.UseOwnFrame();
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
      " are not those at time ", run.Times[0], ". ", HowToMakeAlike(*run.First, input.Grid()));
  }
  if (request.IsPreview)
  {
    return;
  }
  if (!run.InSlabs)
  {
    run.Fingerprint = 0;
    run.Pressures = {};
  }
  const FlowGrid& grid = input.Grid();
  if (this->Parts && !run.InSlabs)
  {
    return visit(input, snapshot);
  }
  if (run.InSlabs &&
    (RolesOf(snapshot) != run.Roles || grid.Material.Varies() != run.First->Material.Varies()))
  {
    Fail("The snapshot is read in parts, and these differ in ",
      RolesOf(snapshot) != run.Roles
        ? "which arrays seem to hold the flow. Name the arrays in FlowSetup."
        : "whether the density or the viscosity is uniform. Deselect that array in the reader, or "
          "give the whole field room with more nodes or a larger WALLFLOW_MEMORY_MIB.");
  }
  if (snapshot.Time)
  {
    std::vector<Field> fields{ input.Read(leader), snapshot.Pressure.Values,
      snapshot.Temperature.Values };
    for (const NamedField& other : snapshot.Others)
    {
      fields.push_back(other.Values);
    }
    run.Fingerprint += FingerprintOf(grid, fields, run.Sums->Needed(grid));
  }
  const ScalarMeans scalars(grid, run.Sums->ScalarBins(grid), needs.Everything, snapshot,
    run.Pressures, request.Summary, request.Warnings);
  visit(input, snapshot);
}

void vtkTimeAveragingFilter::ForEachPart(
  Request& request, Run& run, FlowInput& input, const Snapshot& snapshot, const PartVisitor& visit)
{
  const FlowGrid& grid = input.Grid();
  if (!this->Parts)
  {
    return visit(grid, snapshot);
  }
  const auto isLevelled = [&](const NamedField& field)
  { return field && IsLevelled(grid, field.Record); };
  const bool hasLevels = snapshot.Time &&
    (isLevelled(snapshot.Pressure) ||
      std::any_of(snapshot.Others.begin(), snapshot.Others.end(), isLevelled));
  this->Parts->Cut(grid, input.IsOnCells(), hasLevels ? grid.Whole() : run.Sums->Needed(grid),
    this->NeedsOfParts()->Order, request.Summary, request.Warnings);
  const auto sweep = [&](const PartVisitor& take)
  {
    run.Fingerprint = 0;
    run.InSlabs = true;
    const bool read = this->Parts->ForEach(request.Ranks,
      [&]
      {
        this->WithSnapshot(request, InputCatalogue(this->GridOf(request), request), run,
          snapshot.Time.value_or(0),
          [&](FlowInput& slab, const Snapshot& part) { take(slab.Grid(), part); });
      });
    run.InSlabs = false;
    if (!read)
    {
      Fail("A part of the snapshot", snapshot.Time ? Concat(" at time ", *snapshot.Time) : "",
        " cannot be read.");
    }
  };
  // Sums can be shifted by a level afterwards, but a sample is counted into its bin at once.
  if (hasLevels && !this->Needs().Scalars.empty())
  {
    sweep([](const FlowGrid&, const Snapshot&) {});
    run.Pressures.Complete = true;
  }
  sweep(visit);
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
        if (!second && !std::binary_search(lacking.begin(), lacking.end(), time))
        {
          this->ForEachPart(request, run, flow, snapshot, [](const FlowGrid&, const Snapshot&) {});
          return series.Compare(time, run.Fingerprint);
        }
        const std::optional<Index> count = CountOf(snapshot, catalogue.FieldData());
        if (snapshot.IsAverage())
        {
          request.Summary.Add(count ? "Saved means count by their Snapshots."
                                    : "Means that do not give their Snapshots count as one each.");
        }
        series.Open();
        this->ForEachPart(request, run, flow, snapshot,
          [&](FlowGrid grid, const Snapshot& part)
          {
            grid.Weight = count.value_or(1);
            run.Sums->Add(grid, part);
          });
        series.Compare(time, run.Fingerprint);
        if (!second)
        {
          KeepCommon(run.Common, catalogue.FieldData());
          run.AddWalls(flow.Grid().Boundaries, count.value_or(1));
          run.OfSnapshots.Append(request.Warnings);
        }
        series.Close(time, run.Fingerprint, count.value_or(1));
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
  if (run->First)
  {
    run->AverageWalls();
  }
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

vtkTimeAveragingFilter::PartNeeds vtkTimeAveragingFilter::ForDerivatives(
  const DerivativeMethod& method, int scratchBytes)
{
  // A series keeps three slopes along each periodic axis.
  constexpr int ofSeries = 6 * sizeof(double);
  return { method.Order,
    scratchBytes + (method.Scheme == DerivativeMethod::Spectral ? ofSeries : 0) };
}

void vtkTimeAveragingFilter::Execute(Request& request)
{
  this->Parts.reset();
  const std::optional<PartNeeds> needs = this->NeedsOfParts();
  const std::vector<double> times = this->IsAveraging(request)
    ? TimeSteps::Offered(request, this->TimeRange)
    : std::vector<double>();
  if (auto input = needs ? InputParts::IfTooLarge(*this, request, needs->ScratchBytes,
                             times.empty() ? std::nullopt : std::optional(times[0]))
                         : std::nullopt)
  {
    this->Parts = std::make_unique<SnapshotParts>(std::move(*input));
    this->Parts->FetchColumn(request.Ranks);
  }
  this->Superclass::Execute(request);
  request.Part.reset();
}

void vtkTimeAveragingFilter::PassInput(Request& request, FlowInput& input, const Snapshot& snapshot)
{
  if (!this->Parts)
  {
    this->FollowTime(request, input, snapshot);
  }
  else if (this->PassesInput(this->GetNumberOfOutputPorts() - 1))
  {
    request.Summary.Add("The fluctuations are left out, since they would not fit either.");
  }
}

void vtkTimeAveragingFilter::AddPresent(Request& request, const InputCatalogue& catalogue)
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
          run.Sums->StartNextPass(*run.First, request.Warnings);
        }
        this->ForEachPart(request, run, input, snapshot,
          [&](const FlowGrid& grid, const Snapshot& part) { run.Sums->Add(grid, part); });
      }
      this->Finish(request, *run.First,
        static_cast<int>(CountOf(snapshot, catalogue.FieldData()).value_or(1)));
      this->PassInput(request, input, snapshot);
    });
}

void vtkTimeAveragingFilter::Filter(Request& request, const InputCatalogue& catalogue)
{
  if (!this->IsAveraging(request))
  {
    return this->AddPresent(request, catalogue);
  }

  TimeSteps steps(*this, request, "AverageOverTime");
  steps.UseParts(this->Parts.get());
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
        { this->PassInput(request, input, snapshot); });
    }
    this->Kept = std::move(run);
  }
}
