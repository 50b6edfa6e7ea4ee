#include "Filters/Statistics/Averages.h"

#include "Common/Core/Progress.h"
#include "Common/Core/Tiles.h"

#include <cmath>

namespace wallflow
{
namespace
{
constexpr int TemperatureVariable = 3;

void AddStressProducts(Moments::Plan& plan)
{
  for (int n = 0; n < 9; ++n)
  {
    plan.Products.push_back({ n / 3, n % 3 });
  }
}

/// 2 <s_ij s_ij> of the fluctuations.
double StrainVariance(const Moments& sums, Index bin)
{
  double strain = 0;
  for (int n = 0; n < 9; ++n)
  {
    const int forward = sums.Gradient(n / 3, n % 3);
    strain += sums.Central(bin, { forward, forward }) +
      sums.Central(bin, { forward, sums.Gradient(n % 3, n / 3) });
  }
  return strain;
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

Averages::Averages(const FlowGrid& grid, int over, const DerivativeMethod& method)
  : Over(over)
  , Basis{ grid.Whole(), { (over & 1) == 0, (over & 2) == 0, (over & 4) == 0 }, {}, {} }
  , Axes(grid.Axes)
  , Flow(grid.Flow)
  , Method(method)
{
}

void Averages::Plan(const Snapshot& snapshot, const std::vector<NamedField>& fields)
{
  this->Contents = snapshot;
  Moments::Plan turbulence = this->Basis;
  turbulence.Gradient = this->Method;
  AddStressProducts(turbulence);
  const int gradient = snapshot.Temperature ? 4 : 3;
  for (int n = 0; n < 9; ++n)
  {
    turbulence.Products.insert(turbulence.Products.end(),
      { { gradient + n, gradient + n }, { gradient + n, gradient + 3 * (n % 3) + n / 3 } });
    if (snapshot.Temperature)
    {
      turbulence.Products.push_back({ n / 3, TemperatureVariable });
    }
  }
  this->Turbulence.emplace(turbulence);

  for (const NamedField& field : fields)
  {
    Moments::Plan plan = this->Basis;
    plan.Products.assign(HasVariance(field) ? 1 : 0, { 0, 0 });
    if (field.Record.What == Quantity::Velocity)
    {
      AddStressProducts(plan);
    }
    const bool shared = field.Name == snapshot.VelocityName && field.Factor == 1;
    this->Items.push_back({ field, shared ? std::nullopt : std::optional<Moments>(plan) });
  }
}

void Averages::Add(
  const FlowGrid& grid, const Snapshot& snapshot, const std::vector<NamedField>& fields)
{
  if (!this->Turbulence)
  {
    this->Plan(snapshot, fields);
  }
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
    this->Turbulence->Add(grid, variables);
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
      item.Own->Add(grid, { fields[n].Values });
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
      ? &*this->Turbulence
      : nullptr;
  }
  else if (moment.What == Quantity::TurbulentDissipation || (ofVelocity && ofMainVelocity))
  {
    sums = ofMainVelocity ? &*this->Turbulence : nullptr;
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

  std::vector<double> values;
  for (Index bin = 0; bin < sums->Bins().Count(); ++bin)
  {
    const auto covariance = [&](int i, int j) { return factor * sums->Central(bin, { i, j }); };
    switch (moment.What)
    {
      case Quantity::ReynoldsStress:
        values.insert(values.end(),
          { covariance(0, 0), covariance(1, 1), covariance(2, 2), covariance(0, 1),
            covariance(1, 2), covariance(0, 2) });
        break;
      case Quantity::KineticEnergy:
        values.push_back((covariance(0, 0) + covariance(1, 1) + covariance(2, 2)) / 2);
        break;
      case Quantity::TurbulentDissipation:
        values.push_back(this->Flow.Viscosity * StrainVariance(*sums, bin));
        break;
      case Quantity::HeatFlux:
        values.insert(values.end(),
          { covariance(0, TemperatureVariable), covariance(1, TemperatureVariable),
            covariance(2, TemperatureVariable) });
        break;
      default:
        values.push_back(covariance(0, 0));
    }
  }
  return values;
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

void Averages::WarnOfMeanShear(double energy, Messages& warnings) const
{
  double shear = 0; // the variance that a uniform mean gradient would give
  for (int n = 0; n < 9; ++n)
  {
    const double slope = this->Turbulence->Mean(0, this->Turbulence->Gradient(n / 3, n % 3));
    shear += std::pow(slope * this->Axes[n % 3].Extent(), 2) / 12;
  }
  if (shear > 0.2 * energy && energy > 0)
  {
    warnings.Add(
      "The mean flow is sheared, and over all three axes that counts as fluctuation. For "
      "the turbulence alone, average over the other two axes first, and average that "
      "filter's Fluctuations output over all three.");
  }
}

void Averages::MarkSolids(AveragedArrays& result) const
{
  const Moments& sums = *this->Turbulence;
  Column fluid{ "Fluid", {} };
  Column share{ "FluidShare", {} };
  bool partial = false;
  ForEachSample(sums.Bins(),
    [&](const Index3& at)
    {
      double volume = this->Snapshots;
      for (int axis = 0; axis < 3; ++axis)
      {
        volume *=
          this->Basis.Kept[axis] ? this->Axes[axis].Width(at[axis]) : this->Axes[axis].Extent();
      }
      const Index bin = sums.BinOf(at);
      const double part = share.Values.emplace_back(sums.Weight(bin) / volume);
      partial = partial || (part > 0 && part < 1 - 1e-9);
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

AveragedArrays Averages::Finish(Messages& warnings, Messages& summary) const
{
  AveragedArrays result;
  const Index bins = this->Turbulence->Bins().Count();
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
    const ArrayRecord record = about.Averaged(this->Over).Moment(quantity, this->Flow.GridUnit);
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
  if (!contents.IsAverage() && this->Flow.Viscosity > 0)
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
      Column variance{ name, {} };
      for (Index bin = 0; bin < bins; ++bin)
      {
        variance.Values.push_back(item.Own->Central(bin, { 0, 0 }));
      }
      result.Add(variance, item.Array.Record.Averaged(this->Over).Squared());
    }
  }
  this->MarkSolids(result);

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
        this->WarnOfMeanShear(energy ? value : 0, warnings);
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
  if (item == this->Items.end() || !(grid.Whole() == this->Basis.Region))
  {
    Fail("The array '", field.Name, "' of this time step is not one of those that were averaged.");
  }
  const Moments& sums = this->SumsOf(*item);
  const int components = field.Values.Components;
  std::vector<double> means(sums.Bins().Count() * components);
  for (Index n = 0; n < Length(means); ++n)
  {
    means[n] = sums.Mean(n / components, static_cast<int>(n % components));
  }
  const Index step = this->Basis.Kept[0] ? components : 0;
  ForEachTile(grid.Held(),
    [&](const Box& tile)
    {
      ForEachChunk(tile,
        [&](const Index3& start, Index count)
        {
          const Index first = grid.Held().Offset(start);
          const double* mean = &means[sums.BinOf(start) * components];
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
