#include "vtkFlowModes.h"

#include "Filters/Input/FieldSeries.h"
#include "Filters/TimeSeries/Aliasing.h"
#include "Filters/TimeSeries/Modes.h"

#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkFlowModes);

struct vtkFlowModes::Result
{
  Modes Products;
  std::array<int, 3> Settings{}; ///< of the list: the method, the number of modes and the rank
  ModeList List{};
  SeriesFields Fields{};             ///< the mean, and then the parts of some modes
  std::map<int, Index> FirstField{}; ///< of those modes
};

vtkFlowModes::vtkFlowModes()
  : vtkSeriesFilter({ OutputKind::LikeInput, OutputKind::Table, OutputKind::Table })
{
}

vtkFlowModes::~vtkFlowModes() = default;

void vtkFlowModes::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Method", this->Method);
  PrintLine(os, indent, "NumberOfModes", this->NumberOfModes);
  PrintLine(os, indent, "Mode", this->Mode);
  PrintLine(os, indent, "Rank", this->Rank);
}

void vtkFlowModes::Describe(Request& request)
{
  this->Superclass::Describe(request);
  if (this->NumberOfModes < 1)
  {
    Fail("NumberOfModes must be at least 1.");
  }
  if (this->Mode < 0 || this->Mode >= this->NumberOfModes)
  {
    Fail("Mode is ", this->Mode, ", but must be from 0 to ", this->NumberOfModes - 1,
      ", one less than NumberOfModes.");
  }
  if (this->Rank < 0)
  {
    Fail("Rank must be at least 1, or 0 for all.");
  }
}

void vtkFlowModes::Gather(Request& request, TimeSteps& steps, FieldSeries& series)
{
  this->Kept.reset();
  if (Messages later; this->Method == DMD)
  {
    // Refuses a gap before the series is read.
    const EvenTimes times(series.Subject().Times, later);
  }
  Modes products(series.Subject());
  series.ForEachBlock(request, steps, [&](const SeriesBlock& block) { products.Add(block); });
  products.Finish(request.Ranks, request.Warnings);
  this->Kept = std::make_unique<Result>(Result{ std::move(products) });
}

void vtkFlowModes::Conclude(Request& request, TimeSteps& steps, FieldSeries& series)
{
  Result& result = *this->Kept;
  const std::array<int, 3> settings{ this->Method, this->NumberOfModes,
    this->Method == DMD ? this->Rank : 0 };
  if (settings != result.Settings)
  {
    // Every rank has the same products, and so finds the same modes.
    result.List = this->Method == POD ? result.Products.Orthogonal(this->NumberOfModes)
                                      : result.Products.Dynamic(this->NumberOfModes, this->Rank);
    result.Settings = settings;
    result.FirstField.clear();
  }
  const std::vector<FlowMode>& modes = result.List.Modes;
  const auto count = static_cast<int>(modes.size());
  if (this->Mode >= count)
  {
    Fail("Mode is ", this->Mode, ", but the series has only the modes from 0 to ", count - 1, ".");
  }
  if (request.Ranks.Any(result.FirstField.count(this->Mode) == 0))
  {
    std::vector<Combination> fields{ { {}, 1 } };
    std::map<int, Index> places;
    for (int n = 0; n < count; ++n)
    {
      const int mode = (this->Mode + n) % count;
      if (n == 0 || Length(fields) + Length(modes[mode].Parts) <= series.MostFields())
      {
        places[mode] = Length(fields);
        fields.insert(fields.end(), modes[mode].Parts.begin(), modes[mode].Parts.end());
      }
    }
    result.FirstField.clear();
    result.Fields = {};
    result.Fields = series.Combine(request, steps, fields);
    result.FirstField = places;
  }

  request.Warnings.Append(result.List.Warnings);
  Results chosen;
  for (const char* name : { "Energy", "Frequency", "GrowthRate" })
  {
    if (const Column* column = result.List.Rows.Find(name))
    {
      chosen.emplace_back(name, column->Values[this->Mode]);
    }
  }
  request.Publish(chosen, 0);
  request.Publish(result.List.Rows, 1);
  request.Publish(result.List.Coefficients, 2);
}

std::vector<std::string> vtkFlowModes::AddFields(
  Request& request, FlowInput& input, const FieldSeries& series)
{
  const Result& result = *this->Kept;
  const SeriesSubject& subject = series.Subject();
  const FlowMode& mode = result.List.Modes[this->Mode];
  const Index first = result.FirstField.at(this->Mode);
  std::vector<std::string> names;
  const auto add = [&](Index field, const char* name, const ArrayRecord& record)
  {
    const Field values =
      input.NewField(names.emplace_back(name), record, subject.Type, subject.Components);
    result.Fields.CopyTo(field, input.Grid(), values);
    return values;
  };
  const Field real = add(first, "Mode", ArrayRecord::Derived());
  const Field mean = add(0, "Mean", subject.Record.Averaged(ArrayRecord::OverTime));
  if (mode.Parts.size() > 1)
  {
    const Field imaginary = add(first + 1, "ModeImaginary", ArrayRecord::Derived());
    if (CarriesItself(input, series))
    {
      CheckConvection(input.Grid(), { mode.Rate.imag() / (2 * Pi), mean, real, imaginary },
        result.List.Nyquist, request.Warnings);
    }
  }
  else if (this->Method == DMD)
  {
    // So that what follows finds the same arrays for every mode.
    const Field zeros = input.NewField(names.emplace_back("ModeImaginary"), ArrayRecord::Derived(),
      subject.Type, subject.Components);
    std::fill_n(
      static_cast<char*>(zeros.Data), input.Grid().Held().Count() * zeros.TupleBytes(), char{ 0 });
  }
  return names;
}
