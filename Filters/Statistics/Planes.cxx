#include "Filters/Statistics/Planes.h"

#include "Filters/Grid/Curve.h"

#include "Filters/Statistics/History.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// The fields after the velocity, in the order of the sums.
constexpr std::array<NamedField Snapshot::*, 8> SummedRoles{ &Snapshot::Pressure, &Snapshot::Stress,
  &Snapshot::PressureVariance, &Snapshot::Temperature, &Snapshot::TemperatureVariance,
  &Snapshot::HeatFlux, &Snapshot::FaceDifference, &Snapshot::Cavitating };
/// Those that follow them, in the order of their variables.
constexpr std::array<FluidField FluidFields::*, 4> SummedFluid{ &FluidFields::Density,
  &FluidFields::Viscosity, &FluidFields::EddyViscosity, &FluidFields::ModelledEnergy };

/// Error that matters: a term of a budget is off by the share by which the fluid varies.
constexpr double UniformVariation = 0.01;
/// Rounding bound: what is left of a moment from which an equal one is taken.
constexpr double SplitRounding = 1e-12;

int CountPresent(const FluidFields& fluid, int before)
{
  return static_cast<int>(std::count_if(SummedFluid.begin(), SummedFluid.begin() + before,
    [&](const auto member) { return static_cast<bool>(fluid.*member); }));
}
}

Planes::Planes(const Snapshot& contents, const FlowFrame& frame, const FlowGrid& grid, bool split)
  : Contents(contents)
  , Material(grid.Material)
  , Split(split)
  , Axes{ frame.Stream, frame.Normal, frame.Span }
  , Flow(std::make_shared<FlowDescription>(grid))
  , Count(this->FirstOf(nullptr) + CountPresent(grid.Material, SummedFluid.size()))
{
}

Planes Planes::Over(const Moments& sums, const Moments* steady, const WallRows& rows) const
{
  Planes planes = *this;
  planes.Sums = &sums;
  planes.Steady = steady;
  planes.Rows = &rows;
  return planes;
}

Planes Planes::Without(const PlaneLacks& lacks) const
{
  Planes planes = *this;
  planes.Lacks = lacks;
  return planes;
}

int Planes::FirstOf(Role role) const
{
  int first = 3;
  for (const auto* earlier = SummedRoles.begin(); earlier != SummedRoles.end() && *earlier != role;
       ++earlier)
  {
    first += (this->Contents.**earlier).Values.Components;
  }
  return first;
}

std::vector<Field> Planes::FieldsOf(const Snapshot& snapshot, const FluidFields& fluid) const
{
  std::vector<Field> fields{ snapshot.Velocity };
  for (const Role role : SummedRoles)
  {
    if (this->Contents.*role && snapshot.*role)
    {
      fields.push_back((snapshot.*role).Values);
    }
  }
  for (const auto member : SummedFluid)
  {
    const FluidField& first = this->Material.*member;
    const FluidField& now = fluid.*member;
    if (static_cast<bool>(first) != static_cast<bool>(now))
    {
      Fail("AverageOverTime: '", (first ? first : now).Name, "' is absent or uniform ",
        first ? "" : "in the first snapshot, but not ", "at time ", snapshot.Time.value_or(0),
        first ? ", but not in the first snapshot" : "",
        ". Narrow TimeRange, or deselect that array in the reader.");
    }
    fields.insert(fields.end(), now ? 1 : 0, now.Values);
  }
  return fields;
}

std::vector<std::string> Planes::FieldNames() const
{
  std::vector<std::string> names{ this->Contents.VelocityName };
  for (const Role role : SummedRoles)
  {
    names.insert(names.end(), this->Contents.*role ? 1 : 0, (this->Contents.*role).Name);
  }
  for (const auto member : SummedFluid)
  {
    names.insert(names.end(), this->Material.*member ? 1 : 0, (this->Material.*member).Name);
  }
  return names;
}

const FluidField* Planes::FluidFieldOf(int variable) const
{
  return variable >= Rho && variable <= ModelK ? &(this->Material.*SummedFluid[variable - Rho])
                                               : nullptr;
}

bool Planes::IsUniform(int variable) const
{
  return (variable == Rho || variable == Mu) && !*this->FluidFieldOf(variable);
}

bool Planes::IsFluidUniform() const
{
  return std::max(this->Material.Density.Variation, this->Material.Viscosity.Variation) <=
    UniformVariation;
}

Moments::Product Planes::Dynamic(int viscosity, std::optional<int> times) const
{
  Moments::Product factors{ viscosity };
  factors.insert(factors.end(), this->FluidFieldOf(viscosity)->PerMass ? 1 : 0, Rho);
  factors.insert(factors.end(), times ? 1 : 0, times.value_or(0));
  return factors;
}

int Planes::IndexOf(int variable) const
{
  if (const FluidField* field = this->FluidFieldOf(variable))
  {
    this->Require(static_cast<bool>(*field));
    return this->FirstOf(nullptr) + CountPresent(this->Material, variable - Rho);
  }
  if (variable >= P && variable < FirstGradient)
  {
    const Role role = std::array{ &Snapshot::Pressure, &Snapshot::Temperature,
      &Snapshot::Cavitating }[variable - P];
    this->Lacking = this->Lacking || !(this->Contents.*role);
    return this->FirstOf(role);
  }
  const int n = variable - FirstGradient;
  this->Lacking = this->Lacking || (this->Lacks.Component && (n < 0 ? variable : n / 3) == W);
  return n < 0 ? this->Axes[variable] : this->Count + 3 * this->Axes[n / 3] + this->Axes[n % 3];
}

double Planes::UnitOf(int variable) const
{
  const WallRows& rows = *this->Rows;
  const double speed = rows.FrictionVelocity;
  switch (variable)
  {
    case P:
      return rows.Density * speed * speed;
    case T:
      return rows.FrictionTemperature;
    case Cavitating:
      return 1;
    case Rho:
      return rows.Density;
    case Mu:
    case ModelMu:
      return rows.Viscosity * (this->FluidFieldOf(variable)->PerMass ? 1 : rows.Density);
    case ModelK:
      return speed * speed;
    default:
      return variable <= W ? speed : speed / rows.ViscousLength();
  }
}

double Planes::ScaleOf(int variable) const
{
  const FluidField* field = this->FluidFieldOf(variable);
  const double factor =
    variable == P ? this->Contents.Pressure.Factor : (field ? field->Factor : 1);
  return factor / this->UnitOf(variable);
}

std::pair<Planes::Role, int> Planes::StoredForm(Moments::Product variables) const
{
  std::sort(variables.begin(), variables.end());
  const int a = variables.front();
  const int b = variables.size() == 2 ? variables.back() : FirstGradient;
  if (b <= W)
  {
    return { &Snapshot::Stress, SymmetricIndex(this->Axes[a], this->Axes[b]) };
  }
  if (a <= W && b == T)
  {
    return { &Snapshot::HeatFlux, this->Axes[a] };
  }
  if (a == b && (a == P || a == T))
  {
    return { a == P ? &Snapshot::PressureVariance : &Snapshot::TemperatureVariance, 0 };
  }
  return { nullptr, 0 };
}

Profile Planes::Mean(int variable) const
{
  if (this->IsUniform(variable))
  {
    return Profile(this->Sums ? this->Sums->BinCount() : 0, 1.0);
  }
  const int index = this->IndexOf(variable);
  return this->Sums ? this->ScaleOf(variable) * this->Sums->Means(index) : Profile();
}

Profile Planes::Summed(const Moments* sums, const Moments::Product& product) const
{
  if (!sums)
  {
    this->Asked.push_back(product);
    return {};
  }
  return sums->Central(product);
}

Profile Planes::MomentIn(
  const Moments* sums, const Moments::Product& variables, bool withStored) const
{
  Moments::Product product(variables.size());
  std::transform(variables.begin(), variables.end(), product.begin(),
    [&](int variable) { return this->IndexOf(variable); });
  const auto [role, component] = this->StoredForm(variables);
  const bool stored = withStored && role && this->Contents.*role;
  Profile moment = this->Summed(sums, product);
  const Index power = Length(variables);
  if (const NamedField& faces = this->Contents.FaceDifference;
      faces && variables[0] <= W && std::count(product.begin(), product.end(), product[0]) == power)
  {
    // The mean of (c + d)^n and (c - d)^n has the even powers of d.
    double factor = 1;
    for (Index even = 2; even <= power; even += 2)
    {
      factor *= faces.Factor * faces.Factor *
        static_cast<double>((power - even + 2) * (power - even + 1)) /
        static_cast<double>(even * (even - 1));
      std::fill_n(product.rbegin(), even,
        this->FirstOf(&Snapshot::FaceDifference) + this->Axes[variables[0]]);
      moment = moment + factor * this->Summed(sums, product);
    }
  }
  if (!sums)
  {
    const auto isAlongSpan = [](int variable)
    { return variable >= FirstGradient && (variable - FirstGradient) % 3 == W; };
    // No solver stores the moments of the fluid's own fields, so their means must do.
    const bool ofFluid = std::any_of(variables.begin(), variables.end(),
      [&](int variable) { return this->FluidFieldOf(variable) != nullptr; });
    // Rings have only the mean of the gradient. Its covariance with the fluid is taken as 0.
    this->Require(!this->Contents.Rings ||
      *std::max_element(variables.begin(), variables.end()) < FirstGradient ||
      (ofFluid && *std::min_element(variables.begin(), variables.end()) > W));
    this->Require(!this->Contents.IsAverage() || stored || !withStored || ofFluid);
    this->Require(
      !this->Lacks.Derivatives || std::none_of(variables.begin(), variables.end(), isAlongSpan));
    return {};
  }
  double scale = 1;
  double unit = 1;
  for (const int variable : variables)
  {
    scale *= this->ScaleOf(variable);
    unit *= this->UnitOf(variable);
  }
  moment = scale * moment;
  return stored
    ? moment + (this->Contents.*role).Factor / unit * sums->Means(this->FirstOf(role) + component)
    : moment;
}

Profile Planes::PartOf(Part part, const std::function<Profile(bool)>& moment,
  const std::function<Profile()>& steady) const
{
  this->Require(this->Split || part != Part::Dispersive);
  if (!this->Split || part == Part::Whole)
  {
    return moment(true);
  }
  Profile dispersive = this->Steady ? steady() : moment(false);
  return part == Part::Dispersive
    ? dispersive
    : Combine(moment(true), dispersive,
        [](double whole, double fixed)
        { return std::abs(whole - fixed) <= SplitRounding * std::abs(whole) ? 0 : whole - fixed; });
}

Profile Planes::Central(const Moments::Product& variables, Part part) const
{
  // The means in time give only the second moments of the fields, and weight them by mass.
  this->Require(!this->Split || part == Part::Whole ||
    (variables.size() == 2 && std::max(variables[0], variables[1]) <= T &&
      !this->Material.Density));
  return this->PartOf(
    part, [&](bool withStored) { return this->MomentIn(this->Sums, variables, withStored); },
    [&] { return this->MomentIn(this->Steady, variables, false); });
}

Profile Planes::Stress(int a, int b, Part part) const
{
  if (!this->Material.Density)
  {
    return this->Central({ a, b }, part);
  }
  const Profile density = this->Mean(Rho);
  const auto favre = [&](bool withStored)
  {
    const auto moment = [&](const Moments::Product& variables)
    { return this->MomentIn(this->Sums, variables, withStored); };
    return density * moment({ a, b }) + moment({ Rho, a, b }) -
      Combine(moment({ Rho, a }) * moment({ Rho, b }), density, std::divides<>());
  };
  return this->PartOf(part, favre,
    [&] {
      return density * this->MomentIn(this->Steady, { a, b }, false);
    });
}

Profile Planes::MeanProduct(
  const Moments::Product& whole, const Moments::Product& fluctuating) const
{
  if (!this->Sums && this->Lacking)
  {
    return {}; // which spares a flow without a model the planning of its terms
  }
  if (whole.empty())
  {
    return fluctuating.size() > 1
      ? this->Central(fluctuating, Part::Whole)
      : Profile(this->Sums ? this->Sums->BinCount() : 0, fluctuating.empty() ? 1.0 : 0.0);
  }
  // The last of the whole variables is its mean plus its fluctuation.
  const Moments::Product rest(whole.begin(), whole.end() - 1);
  Moments::Product more = fluctuating;
  more.push_back(whole.back());
  const Profile ofMean = this->Mean(whole.back()) * this->MeanProduct(rest, fluctuating);
  return this->IsUniform(whole.back()) ? ofMean : ofMean + this->MeanProduct(rest, more);
}

double Planes::StoredVariance(const Accumulator& sums, int variable) const
{
  const Role role = this->StoredForm({ variable, variable }).first;
  const NamedField& stored = this->Contents.*role;
  double variance = 0;
  for (int c = 0; stored && c < (variable == U ? 3 : 1); ++c)
  {
    variance += stored.Factor * MeanOverBins(sums, sums.Means(this->FirstOf(role) + c));
  }
  return variance / (variable == P ? std::pow(this->Contents.Pressure.Factor, 2) : 1);
}

Profile Planes::Fold(const Profile& values, unsigned parity, int derivative) const
{
  if (!this->Sums)
  {
    return {};
  }
  const WallRows& rows = *this->Rows;
  const Profile onRows = rows.OnRows(values, this->Sums->Weights());
  return std::pow(rows.ViscousLength(), derivative) *
    rows.Fold(derivative > 0 ? rows.Derivative(onRows, derivative, {}) : onRows, parity);
}

Profile Planes::FoldOverRadius(
  const Profile& values, unsigned parity, int power, int derivative) const
{
  if (!this->Sums)
  {
    return {};
  }
  const WallRows& rows = *this->Rows;
  const Profile onRows = rows.OnRows(values, this->Sums->Weights());
  Profile terms = derivative > 0 ? rows.Derivative(onRows, derivative, {}) : onRows;
  const double* radii = &rows.Rows().Centres[rows.Between.First];
  Curve offAxis;
  for (Index row = 0; row < Length(terms); ++row)
  {
    if (radii[row] > 0)
    {
      offAxis.Append(radii[row], terms[row] /= std::pow(radii[row], power));
    }
  }
  if (radii[0] == 0)
  {
    terms[0] = offAxis.Count() > 0 ? offAxis.At(0) : NotANumber;
  }
  return std::pow(rows.ViscousLength(), power + derivative) * rows.Fold(terms, parity);
}

int Planes::Azimuthal() const
{
  if (this->Axes[V] != this->Flow->RadialAxis)
  {
    return -1;
  }
  return this->Axes[U] == this->Flow->AzimuthalAxis ? U : W;
}

Profile Planes::FoldMean(int variable, int derivative) const
{
  const int index = this->IndexOf(variable);
  if (!this->Sums)
  {
    return {};
  }
  const WallRows& rows = *this->Rows;
  std::array<double, 2> onWalls{};
  for (int side = 0; side < 2; ++side)
  {
    if (const auto& wall = rows.Between.Walls[side]; wall && variable != V)
    {
      onWalls[side] = variable == T ? rows.Temperature[side].Value : wall->Velocity[index];
    }
  }
  const unsigned parity = std::array{ OddInU, OddInV, OddInW, Even, OddInT }[variable];
  const Profile mean = rows.OnRows(this->Sums->Means(index), this->Sums->Weights());
  return std::pow(rows.ViscousLength(), derivative) / this->UnitOf(variable) *
    (derivative > 0
        ? rows.Fold(rows.Derivative(mean, derivative, onWalls), parity ^ (derivative % 2 * OddInV))
        : rows.Fold(mean, parity, onWalls));
}

double Planes::Rotation(int axis) const
{
  const double handedness = this->Axes[V] == (this->Axes[U] + 1) % 3 ? 1 : -1;
  return this->Sums
    ? handedness * this->Flow->Fluid.RotationRate[this->Axes[axis]] / this->UnitOf(FirstGradient)
    : 0;
}

std::optional<std::vector<Moments::Product>> Planes::Plan(
  const std::function<Profile(const Planes&)>& formula) const
{
  this->Asked.clear();
  this->Lacking = false;
  formula(*this);
  return this->Lacking ? std::nullopt : std::optional(this->Asked);
}
}
