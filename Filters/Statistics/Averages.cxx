#include "Filters/Statistics/Averages.h"

#include "Common/Core/Progress.h"
#include "Common/Core/Tiles.h"
#include "Filters/Grid/Metric.h"

#include <cmath>

namespace wallflow
{
namespace
{
constexpr int TemperatureVariable = 3;

/// Judgement: a mean shear that accounts for this share of k is worth a warning.
constexpr double MostShearShare = 0.2;

std::vector<Moments::Product> StressProducts()
{
  return { { 0, 0 }, { 1, 1 }, { 2, 2 }, { 0, 1 }, { 1, 2 }, { 0, 2 } }; // in VTK's order
}

std::vector<Moments::Product> HeatFluxProducts()
{
  return { { 0, TemperatureVariable }, { 1, TemperatureVariable }, { 2, TemperatureVariable } };
}

/// Those whose sum is 2 <s_ij s_ij>, with the gradient from a variable on.
std::vector<Moments::Product> StrainProducts(int gradient)
{
  std::vector<Moments::Product> products;
  for (int n = 0; n < 9; ++n)
  {
    products.insert(products.end(),
      { { gradient + n, gradient + n }, { gradient + n, gradient + 3 * (n % 3) + n / 3 } });
  }
  return products;
}

Moments TurbulenceSums(const Bins& bins, bool heat, const DerivativeMethod& method)
{
  const int variables = heat ? 4 : 3;
  std::vector<Moments::Product> products = StrainProducts(variables);
  for (const auto& more : { StressProducts(), heat ? HeatFluxProducts() : StressProducts() })
  {
    products.insert(products.end(), more.begin(), more.end());
  }
  return { bins, variables, products, method };
}

/// Some moments as the components of an array, or with `summed` as their sum.
Profile MomentsOf(const Moments& sums, const std::vector<Moments::Product>& products, bool summed)
{
  const Index components = summed ? 1 : Length(products);
  Profile values(sums.BinCount() * components, 0.0);
  for (Index n = 0; n < Length(products); ++n)
  {
    const Profile moment = sums.Central(products[n]);
    for (Index bin = 0; bin < sums.BinCount(); ++bin)
    {
      values[bin * components + n % components] += moment[bin];
    }
  }
  return values;
}

bool HasVariance(const NamedField& field)
{
  return field.Values.Components == 1 && !field.Record.IsVariance() &&
    field.Record.What != Quantity::Flag;
}
}

void AveragedArrays::Add(Column column, const ArrayRecord& record)
{
  this->Data.Columns.push_back(std::move(column));
  this->Records.push_back(record);
}

Averages::Averages(
  const FlowGrid& grid, const Snapshot& snapshot, int over, const DerivativeMethod& method)
  : Over(over)
  , Places{ grid.Whole(), { (over & 1) == 0, (over & 2) == 0, (over & 4) == 0 } }
  , Flow(grid)
  , Contents(snapshot)
  , Turbulence(TurbulenceSums(this->Places, static_cast<bool>(snapshot.Temperature), method))
{
  for (const NamedField& field : snapshot.Others)
  {
    Item& item = this->Items.emplace_back(Item{ field, {} });
    if (field.Name != snapshot.VelocityName || field.Factor != 1)
    {
      std::vector<Moments::Product> products = StressProducts();
      products.resize(field.Record.What == Quantity::Velocity ? 6 : (HasVariance(field) ? 1 : 0));
      item.Own.emplace(this->Places, field.Values.Components, products);
    }
  }
}

void Averages::Add(const FlowGrid& grid, const Snapshot& snapshot)
{
  const std::vector<NamedField>& fields = snapshot.Others;
  if (!std::equal(fields.begin(), fields.end(), this->Items.begin(), this->Items.end(),
        [](const NamedField& field, const Item& item) { return field.Name == item.Array.Name; }))
  {
    Fail("The input's arrays change between time steps, so they cannot be averaged. Select only "
         "those that every step has, in the reader or with Pass Arrays.");
  }
  {
    const ProgressScope progress(0, 2);
    std::vector<Field> variables{ snapshot.Velocity };
    variables.resize(snapshot.Temperature ? 2 : 1, snapshot.Temperature.Values);
    this->Turbulence.AddSnapshot(grid, variables);
  }
  for (Index n = 0; n < Length(fields); ++n)
  {
    const ProgressScope progress(Length(fields) + n, 2 * Length(fields));
    Item& item = this->Items[n];
    if (ArrayRecord& record = item.Array.Record; !(fields[n].Record.Unit == record.Unit))
    {
      record = record.WithDoubt(ArrayRecord::UnitDoubts::Varies);
    }
    if (item.Own)
    {
      item.Own->AddSnapshot(grid, { fields[n].Values });
    }
  }
  ++this->Snapshots;
}

std::optional<std::vector<double>> Averages::Resolved(const ArrayRecord& moment) const
{
  const bool ofVelocity =
    moment.What == Quantity::ReynoldsStress || moment.What == Quantity::KineticEnergy;
  const bool ofMainVelocity = moment.IsRelatedTo(this->Contents.VelocityRecord);
  const Moments* sums = nullptr;
  double factor = 1;
  if (moment.What == Quantity::HeatFlux)
  {
    sums = this->Contents.Temperature && moment.IsRelatedTo(this->Contents.Temperature.Record)
      ? &this->Turbulence
      : nullptr;
  }
  else if (moment.What == Quantity::TurbulentDissipation || (ofVelocity && ofMainVelocity))
  {
    sums = ofMainVelocity ? &this->Turbulence : nullptr;
  }
  else
  {
    for (const Item& item : this->Items)
    {
      const ArrayRecord& mean = item.Array.Record;
      const bool fits = ofVelocity ? mean.What == Quantity::Velocity : HasVariance(item.Array);
      // Where the unit varies, only the mean in that very unit will do.
      if (fits && mean.IsRelatedTo(moment) && mean.UnitVaries() == moment.UnitVaries() &&
        (!sums || mean.Unit == moment.Unit))
      {
        sums = &this->SumsOf(item);
        factor = item.Array.Factor * item.Array.Factor;
      }
    }
  }
  if (!sums)
  {
    return {};
  }

  switch (moment.What)
  {
    case Quantity::ReynoldsStress:
      return factor * MomentsOf(*sums, StressProducts(), false);
    case Quantity::KineticEnergy:
      return factor / 2 * MomentsOf(*sums, { { 0, 0 }, { 1, 1 }, { 2, 2 } }, true);
    case Quantity::TurbulentDissipation:
      return this->Flow.Fluid.Viscosity *
        MomentsOf(*sums, StrainProducts(sums->Gradient(0, 0)), true);
    case Quantity::HeatFlux:
      return MomentsOf(*sums, HeatFluxProducts(), false);
    default:
      return factor * sums->Central({ 0, 0 });
  }
}

void Averages::AddMoment(const std::string& name, const std::string& alias, int components,
  const ArrayRecord& record, AveragedArrays& result, Messages& summary) const
{
  const Column* namesake = result.Data.Find(name);
  if (namesake)
  {
    const ArrayRecord& other = result.Records[namesake - result.Data.Columns.data()];
    if (other.HasQuantityOf(record) && other.IsRelatedTo(record))
    {
      return; // the input's own, which has been completed
    }
    summary.Add(
      name, " is the mean of the input's array. That of the fluctuations is ", alias, ".");
  }
  std::vector<double> values = this->Resolved(record).value();
  const double factor = record.FactorTo(this->Flow);
  std::transform(
    values.begin(), values.end(), values.begin(), [&](double value) { return value / factor; });

  // What the input has stored of the stress counts, whatever its name.
  const bool energy = record.What == Quantity::KineticEnergy;
  for (const Item& item : this->Items)
  {
    const NamedField& stress = this->Contents.Stress;
    const bool stored = stress && item.Array.Name == stress.Name &&
      (energy || record.What == Quantity::ReynoldsStress);
    for (Index n = 0; stored && n < Length(values); ++n)
    {
      const auto mean = [&](Index bin, int c) { return stress.Factor * item.Own->Mean(bin, c); };
      values[n] +=
        energy ? (mean(n, 0) + mean(n, 1) + mean(n, 2)) / 2 : mean(n / 6, static_cast<int>(n % 6));
    }
  }
  if (!namesake || !result.Data.Find(alias))
  {
    result.Add({ namesake ? alias : name, values, components }, record);
  }
}

void Averages::WarnOfMeanShear(const FlowGrid& grid, double energy, Messages& warnings) const
{
  double shear = 0; // the variance that a uniform mean gradient would give
  for (int n = 0; n < 9; ++n)
  {
    const double slope = this->Turbulence.Mean(0, this->Turbulence.Gradient(n / 3, n % 3));
    shear += std::pow(slope * grid.Axes[n % 3].Extent(), 2) / 12;
  }
  if (shear > MostShearShare * energy && energy > 0)
  {
    warnings.Add(
      "The mean flow is sheared, and over all three axes that counts as fluctuation. For "
      "the turbulence alone, average over the other two axes first, and average that "
      "filter's Fluctuations output over all three.");
  }
}

void Averages::MarkSolids(const FlowGrid& grid, AveragedArrays& result) const
{
  const Moments& sums = this->Turbulence;
  Column fluid{ "Fluid", {} };
  Column share{ "FluidShare", {} };
  bool partial = false;
  ForEachSample(this->Places.All(),
    [&](const Index3& at)
    {
      const double volume = this->Snapshots * Metric(grid).Volume(this->Places.SamplesWith(at));
      const Index bin = this->Places.Of(at);
      const double part = share.Values.emplace_back(sums.Weight(bin) / volume);
      partial = partial || (part > 0 && part * TieBreak < 1);
      fluid.Values.push_back(part > 0 ? 1 : 0);
      for (Column& column : result.Data.Columns)
      {
        std::fill_n(&column.Values[bin * column.Components], part > 0 ? 0 : column.Components, 0.0);
      }
    });
  if (std::count(fluid.Values.begin(), fluid.Values.end(), 0.0) > 0)
  {
    result.Add(fluid, ArrayRecord::Of(Quantity::Mask));
  }
  if (partial)
  {
    result.Add(share, ArrayRecord::Of(Quantity::FluidShare));
  }
}

AveragedArrays Averages::Finish(const FlowGrid& grid, Messages& warnings, Messages& summary) const
{
  AveragedArrays result;
  const Index bins = this->Turbulence.BinCount();
  for (const Item& item : this->Items)
  {
    const NamedField& array = item.Array;
    Column mean{ array.Name, {}, array.Values.Components };
    const auto resolved = array.Record.IsVariance() ? this->Resolved(array.Record) : std::nullopt;
    const bool completes = resolved && Length(*resolved) == bins * mean.Components;
    for (Index n = 0; n < bins * mean.Components; ++n)
    {
      mean.Values.push_back(
        this->SumsOf(item).Mean(n / mean.Components, static_cast<int>(n % mean.Components)) +
        (completes ? (*resolved)[n] / array.Factor : 0));
    }
    result.Add(mean, array.Record.Averaged(this->Over));
  }

  const Snapshot& contents = this->Contents;
  const auto add = [&](const std::string& name, const std::string& alias, Quantity quantity,
                     int components, const ArrayRecord& about)
  {
    const ArrayRecord record =
      about.Averaged(this->Over).Moment(quantity, this->Flow.Scales.GridUnit);
    this->AddMoment(name, alias, components, record, result, summary);
  };
  const std::string& velocity = contents.VelocityName;
  if (!contents.IsAverage() || contents.Stress)
  {
    add("ReynoldsStress", velocity + "ReynoldsStress", Quantity::ReynoldsStress, 6,
      contents.VelocityRecord);
    add("TurbulentKineticEnergy", velocity + "KineticEnergy", Quantity::KineticEnergy, 1,
      contents.VelocityRecord);
  }
  if (!contents.IsAverage() && this->Flow.Fluid.Viscosity > 0)
  {
    add("Dissipation", "TurbulentDissipation", Quantity::TurbulentDissipation, 1,
      contents.VelocityRecord);
  }
  if (!contents.IsAverage() && contents.Temperature)
  {
    add("HeatFlux", "TurbulentHeatFlux", Quantity::HeatFlux, 3, contents.Temperature.Record);
  }
  for (const Item& item : this->Items)
  {
    const std::string name = item.Array.Name + "Variance";
    if (HasVariance(item.Array) && !item.Array.Record.IsMean() && !contents.IsAverage() &&
      !result.Data.Find(name))
    {
      result.Add(
        { name, item.Own->Central({ 0, 0 }) }, item.Array.Record.Averaged(this->Over).Squared());
    }
  }
  this->MarkSolids(grid, result);

  for (std::size_t n = 0; n < result.Records.size(); ++n)
  {
    const ArrayRecord& record = result.Records[n];
    const Column& column = result.Data.Columns[n];
    const bool energy = record.What == Quantity::KineticEnergy;
    if ((energy || record.What == Quantity::TurbulentDissipation) &&
      record.IsRelatedTo(contents.VelocityRecord) && !record.IsScaled())
    {
      result.Energy = energy ? column.Name : result.Energy;
      if (bins == 1)
      {
        const double value = column.Values[0] * record.FactorTo(this->Flow);
        result.Data.Values.emplace_back(energy ? "TurbulentKineticEnergy" : "Dissipation", value);
        this->WarnOfMeanShear(grid, energy ? value : 0, warnings);
      }
    }
  }
  return result;
}

void Averages::Subtract(
  const FlowGrid& grid, const NamedField& field, const Field& fluctuation) const
{
  const auto item = std::find_if(this->Items.begin(), this->Items.end(),
    [&](const Item& known) { return known.Array.Name == field.Name; });
  if (item == this->Items.end() || !(grid.Whole() == this->Places.Region))
  {
    Fail("The array '", field.Name, "' of this time step is not one of those that were averaged.");
  }
  const Moments& sums = this->SumsOf(*item);
  const int components = field.Values.Components;
  std::vector<double> means(sums.BinCount() * components);
  for (Index n = 0; n < Length(means); ++n)
  {
    means[n] = sums.Mean(n / components, static_cast<int>(n % components));
  }
  const Index step = this->Places.Kept[0] ? components : 0;
  ForEachTile(grid.Held(),
    [&](const Box& tile)
    {
      ForEachChunk(tile,
        [&](const Index3& start, Index count)
        {
          const Index first = grid.Held().Offset(start);
          const double* mean = &means[this->Places.Of(start) * components];
          for (Index n = 0; n < count; ++n)
          {
            for (int c = 0; c < components; ++c)
            {
              fluctuation.Set(first + n, c,
                grid.IsFluid(first + n) ? field.Values.Get(first + n, c) - mean[n * step + c] : 0);
            }
          }
        });
    });
}
}
