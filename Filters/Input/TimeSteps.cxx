#include "Filters/Input/TimeSteps.h"

#include "Common/Arrays.h"
#include "Common/Core/Positions.h"
#include "Common/Core/Progress.h"
#include "Filters/vtkWallFlowFilter.h"

#include <vtkDataSet.h>

namespace wallflow
{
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
  const double* all = this->Pass.Input->Get(Pipeline::TIME_STEPS());
  if (!all)
  {
    Fail(this->Subject, " input has no time steps. Open a series of files.");
  }
  std::vector<double> times;
  std::copy_if(all, all + this->Pass.Input->Length(Pipeline::TIME_STEPS()),
    std::back_inserter(times),
    [&](double time)
    {
      const double rounding = RoundingOf(time, Precision::Single);
      return time >= range[0] - rounding && time <= range[1] + rounding;
    });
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
  const bool failed = this->Pass.Ranks.Any(!this->Update(time, points));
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
