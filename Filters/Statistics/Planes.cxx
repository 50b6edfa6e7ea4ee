#include "Filters/Statistics/Planes.h"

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
}

Planes::Planes(const Snapshot& contents, const FlowFrame& frame, const FlowDescription& flow)
  : Contents(contents)
  , Axes{ frame.Stream, frame.Normal, frame.Span }
  , Flow(std::make_shared<FlowDescription>(flow))
  , Count(this->FirstOf(nullptr))
{
}

Planes Planes::Over(const Moments& sums, const WallRows& rows) const
{
  Planes planes = *this;
  planes.Sums = &sums;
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

std::vector<Field> Planes::FieldsOf(const Snapshot& snapshot) const
{
  std::vector<Field> fields{ snapshot.Velocity };
  for (const Role role : SummedRoles)
  {
    if (this->Contents.*role && snapshot.*role)
    {
      fields.push_back((snapshot.*role).Values);
    }
  }
  return fields;
}

int Planes::IndexOf(int variable) const
{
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
  const double speed = this->Rows->FrictionVelocity;
  if (variable == Cavitating)
  {
    return 1;
  }
  if (variable == P || variable == T)
  {
    return variable == P ? speed * speed : this->Rows->FrictionTemperature;
  }
  return variable < FirstGradient ? speed : speed / this->Rows->ViscousLength();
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
  const int index = this->IndexOf(variable);
  const double factor = variable == P ? this->Contents.Pressure.Factor : 1;
  return this->Sums ? factor / this->UnitOf(variable) * this->Sums->Means(index) : Profile();
}

Profile Planes::Summed(const Moments::Product& product) const
{
  if (!this->Sums)
  {
    this->Asked.push_back(product);
    return {};
  }
  return this->Sums->Central(product);
}

Profile Planes::Central(const Moments::Product& variables) const
{
  Moments::Product product(variables.size());
  std::transform(variables.begin(), variables.end(), product.begin(),
    [&](int variable) { return this->IndexOf(variable); });
  const auto [role, component] = this->StoredForm(variables);
  const bool stored = role && this->Contents.*role;
  Profile moment = this->Summed(product);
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
      moment = moment + factor * this->Summed(product);
    }
  }
  if (!this->Sums)
  {
    const auto isAlongSpan = [](int variable)
    { return variable >= FirstGradient && (variable - FirstGradient) % 3 == W; };
    this->Lacking = this->Lacking || (this->Contents.IsAverage() && !stored) ||
      (this->Lacks.Derivatives && std::any_of(variables.begin(), variables.end(), isAlongSpan));
    return {};
  }
  const auto pressures = static_cast<double>(std::count(variables.begin(), variables.end(), P));
  moment = std::pow(this->Contents.Pressure.Factor, pressures) * moment;
  if (stored)
  {
    moment =
      moment + (this->Contents.*role).Factor * this->Sums->Means(this->FirstOf(role) + component);
  }
  double unit = 1;
  for (const int variable : variables)
  {
    unit *= this->UnitOf(variable);
  }
  return 1 / unit * moment;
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
