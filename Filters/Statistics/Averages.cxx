#include "Filters/Statistics/Averages.h"

#include "Common/Core/Progress.h"
#include "Common/Core/Tiles.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Grid/SamplesWithoutFlow.h"

#include <cmath>
#include <utility>

namespace wallflow
{
namespace
{
std::array<bool, 3> HomogeneousAxes(const FlowGrid& grid)
{
  return { grid.Axes[0].Homogeneous, grid.Axes[1].Homogeneous, grid.Axes[2].Homogeneous };
}

/// A solver's "Dissipation" beside a snapshot is that of the moment, and no moment about a mean.
/// It holds all that there is, so it is averaged like any other array.
bool IsLocalMoment(const NamedField& field, const Snapshot& snapshot)
{
  const auto isItsSnapshot = [&](const NamedField& other)
  {
    return other.Name == field.Record.Origin && !other.Record.IsMean() &&
      !(other.Name == snapshot.VelocityName && snapshot.IsAverage());
  };
  return field.Record.IsVariance() && field.Record.IsGuessed() &&
    field.Name != snapshot.Stress.Name &&
    std::any_of(snapshot.Others.begin(), snapshot.Others.end(), isItsSnapshot);
}

constexpr int TemperatureVariable = 3;

/// Rounding bound: with less variance than this share of the mean square, a flow is laminar.
constexpr double LeastVariance = 1e-12;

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

/// target = source - means, on some samples of two fields of one precision.
void SubtractFrom(
  const Field& source, Index first, Index count, const double* means, const Field& target)
{
  Dispatch(source.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      Vectorised(
        [means, values = source.Tuple<Real>(first), results = target.Tuple<Real>(first),
          total = count * source.Components]
        {
          std::transform(values, values + total, means, results,
            [](double value, double mean) { return static_cast<Real>(value - mean); });
        });
    });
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
  , Method(method)
  , Places{ grid.Whole(), { (over & 1) == 0, (over & 2) == 0, (over & 4) == 0 } }
  , Flow(grid)
  , Contents(snapshot)
  , Turbulence(TurbulenceSums(this->Places, static_cast<bool>(snapshot.Temperature), method))
  , Past(snapshot.VelocityName, { 0, 1, 2 }, Variability::Slight, snapshot.IsAverage())
  , FlowVariations(grid, this->Places, 3)
  , TemperatureVariations(grid, this->Places, 1)
{
  for (const NamedField& field : snapshot.Others)
  {
    Item& item = this->Items.emplace_back(Item{ field, {} });
    if (IsLocalMoment(field, snapshot))
    {
      item.Array.Record = field.Record.WithOrigin(field.Name);
    }
    if (field.Name != snapshot.VelocityName || field.Factor != 1)
    {
      std::vector<Moments::Product> products = StressProducts();
      const Quantity what = field.Record.What;
      const int squares =
        field.HasVariance() || what == Quantity::FaceDifference ? field.Values.Components : 0;
      products.resize(what == Quantity::Velocity ? 6 : squares);
      if (field.HasVariance() && (what == Quantity::Temperature || field.Record.IsPressure()))
      {
        item.Past = { field.Name, { 0 },
          what == Quantity::Temperature ? Variability::Slight : Variability::Any,
          field.Record.IsMean() };
      }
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
    this->Turbulence.AddSnapshot(grid, variables,
      [&](Accumulator& part)
      { this->Past.Add(snapshot.Time, part, this->Places, 0, HomogeneousAxes(grid)); });
  }
  this->FlowVariations.Add(grid, snapshot.Velocity);
  if (snapshot.Temperature)
  {
    this->TemperatureVariations.Add(grid, snapshot.Temperature.Values);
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
      item.Levels += static_cast<double>(grid.Completed()) * fields[n].Level;
      item.Own->AddSnapshot(grid, { fields[n].Values },
        [&](Accumulator& part)
        {
          if (fields[n].HasVariance())
          {
            Shift(part, 0, -fields[n].Level);
          }
          item.Past.Add(snapshot.Time, part, this->Places, 0, HomogeneousAxes(grid));
        });
    }
  }
  this->Snapshots += static_cast<double>(grid.Completed());
}

void Averages::Keep(const Ledger& ledger)
{
  ledger.Same("Axes", this->Over & ~ArrayRecord::OverTime);
  ledger.Same("Order", this->Method.Order);
  ledger.Same("Scheme", this->Method.Scheme);
  ledger.Sum("Turbulence", this->Turbulence);
  this->Past.Keep(ledger);
  this->FlowVariations.Keep(ledger["FlowVariations"]);
  this->TemperatureVariations.Keep(ledger["TemperatureVariations"]);
  ledger.Sum("Snapshots", this->Snapshots);
  for (Item& item : this->Items)
  {
    const Ledger own = ledger["Arrays"][item.Array.Name];
    own.Sum("Moments", item.Own);
    own.Sum("Levels", item.Levels);
    item.Past.Keep(own);
    ArrayRecord& record = item.Array.Record;
    const std::vector<double> unit{ record.Unit.Length, record.Unit.Velocity,
      record.UnitVaries() ? 1.0 : 0.0 };
    if (own.Carry("Unit", unit) != unit && ledger.IsAdding())
    {
      record = record.WithDoubt(ArrayRecord::UnitDoubts::Varies);
    }
  }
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
      const bool fits = ofVelocity ? mean.What == Quantity::Velocity : item.Array.HasVariance();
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

  if (ofVelocity)
  {
    const bool energy = moment.What == Quantity::KineticEnergy;
    std::vector<Moments::Product> products = StressProducts();
    products.resize(energy ? 3 : 6);
    Profile values = factor * MomentsOf(*sums, products, energy);
    const Item* faces = ofMainVelocity ? this->ItemOf(this->Contents.FaceDifference) : nullptr;
    for (int c = 0; faces && c < 3; ++c)
    {
      const Profile lost = std::pow(faces->Array.Factor, 2) * faces->Own->Central({ c, c });
      for (Index bin = 0; bin < Length(lost); ++bin)
      {
        values[energy ? bin : 6 * bin + c] += lost[bin];
      }
    }
    return (energy ? 0.5 : 1) * values;
  }
  switch (moment.What)
  {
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

const Averages::Item* Averages::ItemOf(const NamedField& field) const
{
  const auto item = std::find_if(this->Items.begin(), this->Items.end(),
    [&](const Item& known) { return field && known.Array.Name == field.Name; });
  return item == this->Items.end() ? nullptr : &*item;
}

double Averages::Stored(const NamedField& moment, const std::vector<int>& components) const
{
  const Item* item = this->ItemOf(moment);
  double sum = 0;
  for (const int c : components)
  {
    sum += item ? moment.Factor * MeanOverBins(*item->Own, item->Own->Means(c)) : 0;
  }
  return sum;
}

void Averages::CheckMeans(const FlowGrid& grid, Messages& warnings) const
{
  for (const Item& item : this->Items)
  {
    // What the velocity lacks has a warning of its own, and so has what a stage derived from it.
    const Index lost = item.Own ? item.Own->NonFinite() : 0;
    if (lost > 0 && lost != this->NonFinite() &&
      (this->NonFinite() == 0 || item.Array.Record.What != Quantity::Derived))
    {
      warnings.Add(item.Array.Name, " is NaN or infinite in ", lost,
        lost == 1 ? " cell. " : " cells. ", "Those cells are left out of its mean.");
    }
  }
  // The other fields would only repeat what is wrong with the velocity's series.
  bool unsteady = this->Past.Check(this->Turbulence, warnings);
  for (const Item& item : this->Items)
  {
    unsteady = unsteady || item.Past.Check(this->SumsOf(item), warnings);
  }
  const Snapshot& contents = this->Contents;
  if (contents.VelocityRecord.IsFluctuation())
  {
    return;
  }
  if (!contents.IsAverage() || contents.Stress)
  {
    this->FlowVariations.Check(
      grid, this->Turbulence, this->Stored(contents.Stress, { 0, 1, 2 }), "flow", warnings);
  }
  if (const Item* item = this->ItemOf(contents.Temperature);
      item && (!contents.IsAverage() || contents.TemperatureVariance))
  {
    this->TemperatureVariations.Check(
      grid, *item->Own, this->Stored(contents.TemperatureVariance, { 0 }), "temperature", warnings);
  }
}

PlaneLacks Averages::CheckPlane(const FlowGrid& grid, Messages& warnings) const
{
  const Snapshot& contents = this->Contents;
  const auto axis = static_cast<int>(
    std::find(contents.Unseen.begin(), contents.Unseen.end(), true) - contents.Unseen.begin());
  if (axis == 3 || (contents.IsAverage() && !contents.Stress))
  {
    return {};
  }
  const Moments& sums = this->Turbulence;
  const auto meanSquare = [&](int c) { return MeanOverBins(sums, sums.Means(c) * sums.Means(c)); };
  const auto variance = [&](const std::vector<int>& components)
  { return VarianceOverBins(sums, components) + this->Stored(contents.Stress, components); };
  const bool hasDissipation = !contents.IsAverage() && this->Flow.Fluid.Viscosity > 0;
  const PlaneLacks lacks = FindLacks(
    { variance({ 0, 1, 2 }) > LeastVariance * (meanSquare(0) + meanSquare(1) + meanSquare(2)),
      variance({ axis }) + meanSquare(axis) > 0, grid.Axes[axis].Homogeneous || !hasDissipation });
  WarnOfLacks(lacks, axis,
    lacks.Component ? "TurbulentKineticEnergy and Dissipation are left out, and the zeros in "
                      "ReynoldsStress stand for what is unknown"
                    : "Dissipation is left out",
    warnings);
  return lacks;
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
  if (std::count(fluid.Values.begin(), fluid.Values.end(), 0.0) > 0 || (partial && grid.HasMask))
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
  this->CheckMeans(grid, warnings);
  const PlaneLacks lacks = this->CheckPlane(grid, warnings);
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
        item.Levels / this->Snapshots + (completes ? (*resolved)[n] / array.Factor : 0));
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
  }
  if ((!contents.IsAverage() || contents.Stress) && !lacks.Component)
  {
    add("TurbulentKineticEnergy", velocity + "KineticEnergy", Quantity::KineticEnergy, 1,
      contents.VelocityRecord);
  }
  if (!contents.IsAverage() && this->Flow.Fluid.Viscosity > 0 && !lacks.Derivatives)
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
    if (item.Array.HasVariance() && !item.Array.Record.IsMean() && !contents.IsAverage() &&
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
      }
    }
  }
  return result;
}

void Averages::Subtract(
  const FlowGrid& grid, const NamedField& field, const Field& fluctuation) const
{
  const Item* item = this->ItemOf(field);
  if (!item || !(grid.Whole() == this->Places.Region))
  {
    Fail("The array '", field.Name, "' of this time step is not one of those that were averaged.");
  }
  const Moments& sums = this->SumsOf(*item);
  const int components = field.Values.Components;
  std::vector<double> means(sums.BinCount() * components);
  for (Index n = 0; n < Length(means); ++n)
  {
    means[n] = sums.Mean(n / components, static_cast<int>(n % components)) + field.Level;
  }
  const auto subtract = [&](const Box& tile)
  {
    std::vector<double> repeated(ChunkLength * components); // one bin's means, for a whole chunk
    Index repeatedBin = -1;
    ForEachChunk(tile,
      [&](const Index3& start, Index count)
      {
        const Index first = grid.Held().Offset(start);
        const Index bin = this->Places.Of(start);
        const double* mean = &means[bin * components];
        if (!this->Places.Kept[0] && std::exchange(repeatedBin, bin) != bin)
        {
          // The first chunk of a row is its longest.
          for (Index n = 0; n < count; ++n)
          {
            std::copy_n(mean, components, &repeated[n * components]);
          }
        }
        SubtractFrom(
          field.Values, first, count, this->Places.Kept[0] ? mean : repeated.data(), fluctuation);
        ZeroSolids(grid, fluctuation, first, count);
      });
    return Index{ 0 };
  };
  CountOverTiles(grid.Held(), subtract, StreamingTiles);
}
}
