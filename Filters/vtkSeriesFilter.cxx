#include "vtkSeriesFilter.h"

#include "Common/Core/Progress.h"
#include "Common/RecordStorage.h"
#include "Filters/Input/FieldSeries.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>

using namespace wallflow;

namespace
{
/// Fact: fewer snapshots have no fluctuation that is not the other's opposite.
constexpr std::size_t FewestSnapshots = 3;

void KeepOnly(const std::vector<std::string>& names, vtkDataSetAttributes* attributes)
{
  for (int n = attributes->GetNumberOfArrays() - 1; n >= 0; --n)
  {
    const char* name = attributes->GetArrayName(n);
    if (!name || std::count(names.begin(), names.end(), name) == 0)
    {
      attributes->RemoveArray(n);
    }
  }
}
}

struct vtkSeriesFilter::Gathered
{
  FieldSeries Series;
  std::string Key;
  Messages Warnings;
  Messages Summary;
};

vtkSeriesFilter::vtkSeriesFilter(std::vector<OutputKind> outputs)
  : vtkWallFlowFilter(std::move(outputs))
{
}

vtkSeriesFilter::~vtkSeriesFilter() = default;

void vtkSeriesFilter::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Array", this->Array.Name);
  PrintLine(os, indent, "TimeRange", this->TimeRange);
}

void vtkSeriesFilter::Describe(Request& request)
{
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port)
  {
    TimeSteps::RemoveFrom(request.OutputInformation(port));
  }
}

void vtkSeriesFilter::RequestInput(Request& request)
{
  this->Superclass::RequestInput(request);
  TimeSteps::AskForAny(request);
}

bool vtkSeriesFilter::NeedsPresentInput(const Request& request) const
{
  return !request.Input->Has(Pipeline::TIME_STEPS());
}

void vtkSeriesFilter::RequireTimes(std::size_t count, std::size_t least)
{
  if (count < least)
  {
    Fail("The input has ", count, count == 1 ? " time" : " times",
      " within TimeRange, and this filter needs at least ", least,
      ". Open more files of the series, or widen TimeRange.");
  }
}

bool vtkSeriesFilter::CarriesItself(const FlowInput& input, const FieldSeries& series)
{
  const ArrayRecord& record = series.Subject().Record;
  return record.What == Quantity::Velocity && series.Subject().Components == 3 &&
    !record.IsScaled() && !input.Grid().Scales.IsRescaled();
}

void vtkSeriesFilter::ClearFieldData(Request& request)
{
  for (int port = 0; port < this->GetNumberOfOutputPorts(); ++port)
  {
    request.Output(port)->GetFieldData()->Initialize();
  }
}

std::string vtkSeriesFilter::KeyOf(const Request& request)
{
  auto* upstream = vtkDemandDrivenPipeline::SafeDownCast(this->GetInputExecutive());
  return Concat(request.Input, " ", upstream->GetPipelineMTime(), " ", request.Ranks.Size(), " ",
    std::hexfloat, this->TimeRange[0], this->TimeRange[1], " ", this->Array.OnCells,
    this->Array.Name, " ", this->GatherSettings());
}

bool vtkSeriesFilter::InputMayBeCut()
{
  // One of ParaView's own filters, such as Gradient, would take a slab's sides for the flow's.
  for (vtkAlgorithm* stage = this->GetInputAlgorithm();
       stage->GetTotalNumberOfInputConnections() > 0; stage = stage->GetInputAlgorithm())
  {
    if (!stage->IsA("vtkWallFlowAlgorithm") && !stage->IsA("vtkPVPostFilter"))
    {
      return false;
    }
  }
  return true;
}

void vtkSeriesFilter::Filter(Request& request, const InputCatalogue&)
{
  this->ClearFieldData(request);
  TimeSteps steps(*this, request);
  const auto analyse = [&]
  {
    if (request.Ranks.Any(!this->Kept || this->Kept->Key != this->KeyOf(request)))
    {
      this->Kept.reset();
      const ProgressScope progress(0, 2);
      const std::vector<double> times = steps.Within(this->TimeRange);
      RequireTimes(times.size(), FewestSnapshots);
      FieldSeries series(request, steps, times, this->Array, this->InputMayBeCut());
      this->Gather(request, steps, series);
      this->Kept = std::make_unique<Gathered>(
        Gathered{ std::move(series), this->KeyOf(request), request.Warnings, request.Summary });
    }
    request.Warnings.Append(this->Kept->Warnings);
    request.Summary.Append(this->Kept->Summary);
    const ProgressScope progress(1, 2);
    this->Conclude(request, steps, this->Kept->Series);
  };
  const std::string failure = request.Ranks.Attempt([&] { steps.Run(analyse); });
  if (this->Kept)
  {
    this->Kept->Series.ReleaseBlock();
  }
  if (!failure.empty())
  {
    throw Error(failure);
  }
  // The present step spares a reading, but it need not be one of the series.
  if (!this->PublishFields(request, InputCatalogue(this->GridOf(request), request)))
  {
    steps.ForEach({ this->Kept->Series.Subject().Times[0] },
      [&](double, const InputCatalogue& first) { this->PublishFields(request, first); });
  }
}

bool vtkSeriesFilter::PublishFields(Request& request, const InputCatalogue& catalogue)
{
  const FieldSeries& series = this->Kept->Series;
  if (!catalogue.HasSamples())
  {
    return false;
  }
  FlowInput input(request, catalogue, series.IsOnCells());
  if (!(input.Grid().Whole() == series.Whole()) || !series.Holds(input.Grid(), {}))
  {
    return false;
  }
  int port = 0;
  while (!this->PassesInput(port))
  {
    ++port;
  }
  std::vector<std::string> names = this->AddFields(request, input, series);
  auto* output = request.Output<vtkDataSet>(port);
  const Metadata values = ReadMetadata(output->GetFieldData());
  input.PassTo(port, names[0].c_str())
    ->SetActiveVectors(series.Subject().Components == 3 ? names[0].c_str() : nullptr);
  names.emplace_back(vtkDataSetAttributes::GhostArrayName());
  for (const ArrayEntry& entry : catalogue.Arrays())
  {
    names.insert(names.end(), InfoOf(entry.Record.What).MarksSamples ? 1 : 0, entry.Name);
  }
  for (const bool onCells : { false, true })
  {
    KeepOnly(names, AttributesOf(output, onCells));
  }
  output->GetInformation()->Remove(vtkDataObject::DATA_TIME_STEP());
  output->GetFieldData()->Initialize();
  WriteMetadata(input.Grid().ToMetadata(), output->GetFieldData());
  WriteMetadata(values, output->GetFieldData());
  ListRecords(output);
  return true;
}
