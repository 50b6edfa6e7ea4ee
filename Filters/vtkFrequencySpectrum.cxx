#include "vtkFrequencySpectrum.h"

#include "Common/Core/ParallelFor.h"
#include "Filters/Input/FieldSeries.h"
#include "Filters/Input/TableSignals.h"
#include "Filters/TimeSeries/Aliasing.h"
#include "Filters/TimeSeries/TimeSpectrum.h"

#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkFrequencySpectrum);

struct vtkFrequencySpectrum::Result
{
  TimeSpectrum Spectrum;
  double Frequency = 0; ///< of the fields; 0 while there are none
  SeriesFields Fields;  ///< the wave's real and imaginary parts, and the mean
};

vtkFrequencySpectrum::vtkFrequencySpectrum()
  : vtkSeriesFilter({ OutputKind::Table, OutputKind::LikeInput })
{
}

vtkFrequencySpectrum::~vtkFrequencySpectrum() = default;

void vtkFrequencySpectrum::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Segments", this->Segments);
  PrintLine(os, indent, "Window", this->Window);
  PrintLine(os, indent, "ReferenceLength", this->ReferenceLength);
  PrintLine(os, indent, "ReferenceVelocity", this->ReferenceVelocity);
  PrintLine(os, indent, "Frequency", this->Frequency);
  PrintLine(os, indent, "TimeColumn", this->TimeColumn);
}

void vtkFrequencySpectrum::Describe(Request& request)
{
  // A table holds its own times, so one that changes gets a spectrum at each of its steps.
  if (!HoldsTables(request.InputData()))
  {
    this->Superclass::Describe(request);
  }
  if (this->Segments < 0)
  {
    Fail("Segments must be at least 1, or 0 for automatic.");
  }
  if (!(this->Frequency >= 0))
  {
    Fail("Frequency must be positive, or 0 for the peak.");
  }
  if (const double ratio = this->ReferenceLength / this->ReferenceVelocity;
      !(this->ReferenceLength > 0 && ratio > 0 && std::isfinite(ratio)))
  {
    Fail("ReferenceLength and ReferenceVelocity must be positive.");
  }
}

void vtkFrequencySpectrum::Execute(Request& request)
{
  if (request.Ranks.Any(!HoldsTables(request.InputData())))
  {
    this->Superclass::Execute(request);
  }
  else
  {
    this->FilterTables(request);
  }
}

void vtkFrequencySpectrum::FilterTables(Request& request)
{
  this->ClearFieldData(request);
  const double first =
    request.Ranks.Minimum(HasRows(request.InputData()) ? request.Ranks.Rank() : Infinity);
  if (first == Infinity)
  {
    return;
  }
  if (first > 0)
  {
    Fail(
      "The input's rows are on rank ", first, ", but a table over time must be whole on rank 0.");
  }
  Table table;
  Metadata values;
  if (request.Ranks.Rank() == 0)
  {
    const TableSignals signals(request.InputData(), this->TimeColumn,
      this->Array.IsAutomatic() ? "" : this->Array.Name, this->TimeRange, request.Summary);
    RequireTimes(signals.Times.size(), FewestForSpectrum);
    table = SpectrumOfColumns(signals.Times, signals.Columns, this->Segments,
      static_cast<wallflow::Window>(this->Window), request.Warnings)
              .Densities;
    for (const auto& [name, value] : table.Values)
    {
      values.Numbers[name] = { value };
    }
  }
  values.Broadcast(request.Ranks, 0);
  request.Publish(table);
  WriteMetadata(values, request.Output()->GetFieldData());
  this->PublishStrouhal(request, values.Number("PeakFrequency", 0));
}

void vtkFrequencySpectrum::PublishStrouhal(Request& request, double peak) const
{
  request.Publish(
    Results{ { "Strouhal", peak * this->ReferenceLength / this->ReferenceVelocity } });
}

std::string vtkFrequencySpectrum::GatherSettings() const
{
  return Concat(this->Segments, " ", this->Window);
}

void vtkFrequencySpectrum::Gather(Request& request, TimeSteps& steps, FieldSeries& series)
{
  this->Kept.reset();
  RequireTimes(series.Subject().Times.size(), FewestForSpectrum);
  FieldSpectrum sums(series.Subject(), this->Segments, static_cast<wallflow::Window>(this->Window),
    request.Warnings);
  series.ForEachBlock(request, steps, [&](const SeriesBlock& block) { sums.Add(block); });
  this->Kept =
    std::make_unique<Result>(Result{ sums.Finish(request.Ranks, request.Warnings), 0, {} });
}

void vtkFrequencySpectrum::Conclude(Request& request, TimeSteps& steps, FieldSeries& series)
{
  Result& result = *this->Kept;
  if (this->Frequency > result.Spectrum.Nyquist)
  {
    Fail("Frequency is ", this->Frequency, ", but these snapshots show none above ",
      result.Spectrum.Nyquist, ".");
  }
  const double frequency = this->Frequency > 0 ? this->Frequency : result.Spectrum.Peak;
  if (request.Ranks.Any(frequency != result.Frequency))
  {
    const std::vector<double>& times = series.Subject().Times;
    const auto [real, imaginary] =
      WaveAt(frequency, times, static_cast<wallflow::Window>(this->Window));
    result.Frequency = 0;
    result.Fields = {};
    result.Fields = series.Combine(request, steps, { real, imaginary, { {}, 1 } });
    result.Frequency = frequency;
  }
  request.Publish(result.Spectrum.Densities);
  this->PublishStrouhal(request, result.Spectrum.Peak);
  request.Publish(Results{ { "Frequency", frequency } }, 1);
}

std::vector<std::string> vtkFrequencySpectrum::AddFields(
  Request& request, FlowInput& input, const FieldSeries& series)
{
  const SeriesSubject& subject = series.Subject();
  const ArrayRecord& record = subject.Record;
  const auto add = [&](Index field, const char* name, const ArrayRecord& holds)
  {
    const Field values = input.NewField(name, holds, subject.Type, subject.Components);
    this->Kept->Fields.CopyTo(field, input.Grid(), values);
    return values;
  };
  // They hold the real and the imaginary part at first.
  const Field amplitude = add(
    0, "Amplitude", ArrayRecord::Derived(record.LengthPower, record.VelocityPower, record.Unit));
  const Field phase = add(1, "Phase", ArrayRecord::Derived());
  const Field mean = add(2, "Mean", record.Averaged(ArrayRecord::OverTime));
  if (CarriesItself(input, series))
  {
    CheckConvection(input.Grid(), { this->Kept->Frequency, mean, amplitude, phase },
      this->Kept->Spectrum.Nyquist, request.Warnings);
  }
  const Index samples = input.Grid().Held().Count();
  ParallelFor(samples, samples,
    [&](Index begin, Index end)
    {
      for (Index sample = begin; sample < end; ++sample)
      {
        for (int c = 0; c < subject.Components; ++c)
        {
          const double real = amplitude.Get(sample, c);
          const double imaginary = phase.Get(sample, c);
          amplitude.Set(sample, c, std::hypot(real, imaginary));
          phase.Set(sample, c, real == 0 && imaginary == 0 ? 0 : std::atan2(imaginary, real));
        }
      }
    });
  return { "Amplitude", "Phase", "Mean" };
}
