#include "vtkFlowModes.h"

#include "Filters/Input/FieldSeries.h"
#include "Filters/TimeSeries/Aliasing.h"
#include "Filters/TimeSeries/Modes.h"

#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkFlowModes);

namespace
{
/// Judgement: a wave with less than this share of the strongest one's energy may be noise, and is
/// checked only when it is shown.
constexpr double StrongWave = 0.01;

/// The modes that are conjugate pairs and matter, the strongest first.
std::vector<int> StrongWaves(const std::vector<FlowMode>& modes)
{
  std::vector<int> waves;
  for (int n = 0; n < Length(modes); ++n)
  {
    if (modes[n].Parts.size() > 1 &&
      (waves.empty() || modes[n].Energy >= StrongWave * modes[waves[0]].Energy))
    {
      waves.push_back(n);
    }
  }
  return waves;
}
}

struct vtkFlowModes::Result
{
  Modes Products;
  std::array<int, 3> Settings{}; ///< of the list: the method, the number of modes and the rank
  ModeList List{};
  SeriesFields Fields{};              ///< the mean, and then the parts of some modes
  std::map<int, Index> FirstField{};  ///< of those modes
  std::map<int, Messages> Aliasing{}; ///< of the waves that have been checked

  /// Warns of the strongest wave that the mean flow shows to be aliased, and of the chosen one.
  /// Collective.
  void CheckWaves(const FlowGrid& grid, const Field& mean, int chosen, Messages& warnings)
  {
    const auto warns = [&](int mode)
    {
      if (this->Aliasing.count(mode) == 0 && this->FirstField.count(mode) > 0)
      {
        const auto bytes = static_cast<Index>(grid.Held().Count() * mean.TupleBytes());
        const Scratch<char> memory = NewScratch<char>(2 * bytes);
        const Oscillation wave{ this->List.Modes[mode].Rate.imag() / (2 * Pi), mean,
          { memory.get(), mean.Type, mean.Components },
          { memory.get() + bytes, mean.Type, mean.Components } };
        this->Fields.CopyTo(this->FirstField.at(mode), grid, wave.Real);
        this->Fields.CopyTo(this->FirstField.at(mode) + 1, grid, wave.Imaginary);
        CheckConvection(grid, wave, this->List.Nyquist, this->Aliasing[mode]);
      }
      const auto found = this->Aliasing.find(mode);
      if (found == this->Aliasing.end() || found->second.Empty())
      {
        return false;
      }
      warnings.Append(found->second);
      return true;
    };
    for (const int mode : StrongWaves(this->List.Modes))
    {
      if (warns(mode))
      {
        break;
      }
    }
    if (this->List.Modes[chosen].Parts.size() > 1)
    {
      warns(chosen);
    }
  }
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
    result.Aliasing.clear();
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
    const std::vector<int> waves = StrongWaves(modes);
    const int unchecked = waves.empty() || result.Aliasing.count(waves[0]) > 0 ? -1 : waves[0];
    for (int n = 0; n < count; ++n)
    {
      const int mode = (this->Mode + n) % count;
      if (n == 0 || mode == unchecked ||
        Length(fields) + Length(modes[mode].Parts) <= series.MostFields())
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
  Result& result = *this->Kept;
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
  add(first, "Mode", ArrayRecord::Derived());
  const Field mean = add(0, "Mean", subject.Record.Averaged(ArrayRecord::OverTime));
  if (CarriesItself(input, series))
  {
    result.CheckWaves(input.Grid(), mean, this->Mode, request.Warnings);
  }
  if (mode.Parts.size() > 1)
  {
    add(first + 1, "ModeImaginary", ArrayRecord::Derived());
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
