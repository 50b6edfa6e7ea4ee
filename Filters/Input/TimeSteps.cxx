#include "Filters/Input/TimeSteps.h"

#include "Common/Arrays.h"
#include "Common/Core/Positions.h"
#include "Common/Core/Progress.h"
#include "Filters/Input/SnapshotParts.h"
#include "Filters/vtkWallFlowFilter.h"

#include <vtkDataSet.h>
#include <vtkExecutive.h>
#include <vtkInformationExecutivePortKey.h>
#include <vtkInformationIterator.h>
#include <vtkInformationKey.h>

namespace wallflow
{
namespace
{
/// The key goes by its name, since ParaView 5.11 lacks it.
bool DeniesPriorSteps(vtkInformation* output)
{
  vtkNew<vtkInformationIterator> keys;
  keys->SetInformationWeak(output);
  for (keys->InitTraversal(); !keys->IsDoneWithTraversal(); keys->GoToNextItem())
  {
    if (const char* name = keys->GetCurrentKey()->GetName();
        name && std::string(name) == "NO_PRIOR_TEMPORAL_ACCESS")
    {
      return true;
    }
  }
  return false;
}

std::optional<double> TimeOf(vtkDataObject* data)
{
  return data && data->GetInformation()->Has(vtkDataObject::DATA_TIME_STEP())
    ? std::optional(data->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP()))
    : std::nullopt;
}
}

bool TimeSteps::IsWithin(double time, const std::array<double, 2>& range)
{
  const double rounding = RoundingOf(time, Precision::Single);
  return time >= range[0] - rounding && time <= range[1] + rounding;
}

std::vector<double> TimeSteps::Offered(const Request& request, const std::array<double, 2>& range)
{
  const double* all = request.Input->Get(Pipeline::TIME_STEPS());
  std::vector<double> times;
  std::copy_if(all, all + request.Input->Length(Pipeline::TIME_STEPS()), std::back_inserter(times),
    [&](double time) { return IsWithin(time, range); });
  return times;
}

bool TimeSteps::IsInSitu(const Request& request)
{
  for (vtkInformation* input = request.Input; input;)
  {
    vtkAlgorithm* stage = vtkExecutive::PRODUCER()->GetExecutive(input)->GetAlgorithm();
    // Catalyst's sources list their earlier times, and pass the newest step off as any of them.
    if (DeniesPriorSteps(input) ||
      (input->Has(Pipeline::TIME_STEPS()) &&
        (stage->IsA("vtkTrivialProducer") || stage->IsA("vtkConduitSource"))))
    {
      return true;
    }
    const bool isFilter =
      stage->GetNumberOfInputPorts() > 0 && stage->GetNumberOfInputConnections(0) > 0;
    input = isFilter ? stage->GetInputInformation(0, 0) : nullptr;
  }
  return false;
}

double TimeSteps::Newest() const
{
  const std::vector<double> times = Offered(this->Pass);
  const double mine = TimeOf(this->Pass.InputData()).value_or(Infinity);
  const double stamped = this->Pass.Ranks.Minimum(mine);
  if (times.empty() && stamped == Infinity)
  {
    Fail(this->Subject, " input has no time.");
  }
  return times.empty() ? stamped : times.back();
}

void TimeSteps::RemoveFrom(vtkInformation* output)
{
  output->Remove(Pipeline::TIME_STEPS());
  output->Remove(Pipeline::TIME_RANGE());
}

void TimeSteps::AskForAny(Request& request)
{
  const double* times = request.Input->Get(Pipeline::TIME_STEPS());
  if (times && !request.Input->Has(Pipeline::UPDATE_TIME_STEP()))
  {
    request.Input->Set(Pipeline::UPDATE_TIME_STEP(), *times);
  }
}

TimeSteps::TimeSteps(vtkWallFlowFilter& filter, Request& request, const std::string& subject)
  : Filter(filter)
  , Pass(request)
  , Subject(subject.empty() ? "The" : subject + ": the")
{
  AskForAny(request);
  this->PresentTime = request.Input->Get(Pipeline::UPDATE_TIME_STEP());
}

std::vector<double> TimeSteps::Within(const std::array<double, 2>& range) const
{
  if (!this->Pass.Input->Has(Pipeline::TIME_STEPS()))
  {
    Fail(this->Subject, " input has no time steps. Open a series of files.");
  }
  std::vector<double> times = Offered(this->Pass, range);
  if (times.empty())
  {
    Fail("TimeRange, from ", range[0], " to ", range[1], ", holds none of the input's time steps.");
  }
  return times;
}

void TimeSteps::ForEach(
  const std::vector<double>& times, const Visitor& visit, const std::optional<Box>& points)
{
  this->Run(
    [&]
    {
      for (Index step = 0; step < Length(times); ++step)
      {
        const ProgressScope progress(step, Length(times));
        this->Visit(times[step], visit, points);
      }
    });
}

void TimeSteps::Run(const std::function<void()>& work)
{
  const std::string failure = this->Pass.Ranks.Attempt(work);
  // The input's other consumers get it back as they had it.
  this->Update(this->PresentTime, {});
  if (!failure.empty())
  {
    throw Error(failure);
  }
}

void TimeSteps::Visit(double time, const Visitor& visit, const std::optional<Box>& points)
{
  ProgressScope::Report(0);
  this->Pass.Ranks.Barrier(); // no rank goes upstream without one that has failed
  const std::vector<double> times = Offered(this->Pass);
  const bool isPast = !times.empty() && time < times.back();
  const bool refuses = isPast && IsInSitu(this->Pass);
  const bool failed = !refuses && this->Pass.Ranks.Any(!this->Update(time, points));
  if (refuses ||
    (isPast && !failed && this->Pass.Ranks.Any(TimeOf(this->Pass.InputData()) == times.back())))
  {
    throw Gone(Concat(this->Subject,
      " input has only its newest step, as in situ, and not that at "
      "time ",
      time, ". Save the steps, and open them as a series."));
  }
  this->PresentTime = this->Stays && !failed ? time : this->PresentTime;
  const vtkSmartPointer<vtkDataSet> grid = failed ? nullptr : this->Filter.GridOf(this->Pass);
  const InputCatalogue catalogue(grid, this->Pass);
  if (!catalogue.HasSamples())
  {
    Fail(this->Subject, " snapshot at time ", time,
      " is empty. Leave it out of the files, or of TimeRange.");
  }
  visit(time, catalogue);
}

bool TimeSteps::Update(double time, const std::optional<Box>& points)
{
  if (this->Parts)
  {
    return this->Parts->FetchColumn(this->Pass.Ranks, time);
  }
  vtkInformation* input = this->Pass.Input;
  if (const int* extent = input->Get(Pipeline::WHOLE_EXTENT()))
  {
    const Box whole = PointsOf(extent);
    input->Set(
      Pipeline::UPDATE_EXTENT(), ExtentOf(points ? points->Intersect(whole) : whole).data(), 6);
  }
  return this->Filter.UpdateInput(this->Pass, time);
}
}
