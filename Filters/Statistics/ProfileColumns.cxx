#include "Filters/Statistics/ProfileColumns.h"

#include "Filters/Derivatives/Tensor.h"

#include <cmath>

namespace wallflow
{
namespace
{
constexpr const char* Letters = "uvw";
/// Rounding bounds, in wall units: less than this of a mean, or of a product of two, is 0.
constexpr double LeastMean = 1e-12;
constexpr double LeastProduct = 1e-20;

/// The powers of the velocity and the length in a column's unit.
constexpr std::array OfVelocity{ 1, 0 };
constexpr std::array OfStress{ 2, 0 };
constexpr std::array OfRate{ 1, -1 };
constexpr std::array OfBudget{ 3, -1 };
constexpr std::array OfViscosity{ 1, 1 };

/// NaN where the second is rounding error.
double Ratio(double above, double below)
{
  return std::abs(below) > LeastProduct ? above / below : NotANumber;
}

/// The same for a turbulent flux, which is negative, over a slope or an energy.
double EddyRatio(double flux, double below)
{
  return Ratio(-flux, std::abs(below) > LeastMean ? below : 0);
}

Profile Root(const Profile& variance)
{
  return Apply(variance, [](double value) { return std::sqrt(value < 0 ? 0 : value); });
}

unsigned ParityOf(const Moments::Product& velocities)
{
  unsigned parity = Even;
  for (const int a : velocities)
  {
    parity ^= std::array{ OddInU, OddInV, OddInW }[a];
  }
  return parity;
}

Profile Stress(const Planes& p, int a, int b)
{
  return p.Fold(p.Stress(a, b), ParityOf({ a, b }));
}

Profile DispersiveStress(const Planes& p, int a, int b)
{
  return p.Fold(p.Stress(a, b, Part::Dispersive), ParityOf({ a, b }));
}

Profile Shear(const Planes& p)
{
  return p.Fold(p.Mean(Gradient(U, V)), OddInU | OddInV);
}

/// By bin, the mean of mu (du_a/dx_b + du_b/dx_a) times some fluctuations.
Profile Friction(const Planes& p, int viscosity, int a, int b, const Moments::Product& times = {})
{
  return p.MeanProduct(p.Dynamic(viscosity, Gradient(a, b)), times) +
    p.MeanProduct(p.Dynamic(viscosity, Gradient(b, a)), times);
}

Profile ShearStress(const Planes& p, int viscosity)
{
  return p.Fold(Friction(p, viscosity, U, V), OddInU | OddInV);
}

/// Around a cylinder that is r d(U / r)/dr.
Profile Strain(const Planes& p)
{
  return p.IsCylindrical() ? Shear(p) + p.Fold(p.Mean(Gradient(V, U)), OddInU | OddInV) : Shear(p);
}

Profile TotalStress(const Planes& p)
{
  const Profile resolved = (p.Fluid().Varies() ? ShearStress(p, Mu) : Strain(p)) -
    p.Fold(p.Stress(U, V, Part::Whole), OddInU | OddInV);
  return p.Fluid().EddyViscosity ? resolved + ShearStress(p, ModelMu) : resolved;
}

/// A column that only a fluid has whose density or viscosity varies.
ProfileColumn OfVaryingFluid(const char* name, Profile (*formula)(const Planes&),
  const std::optional<std::array<int, 2>>& powers = {})
{
  return { name,
    [formula](const Planes& p)
    {
      p.Require(p.Fluid().Varies());
      return formula(p);
    },
    powers };
}

Profile FavreVelocity(const Planes& p)
{
  return p.FoldMean(U) +
    p.Fold(Combine(p.MeanProduct({ Rho }, { U }), p.Mean(Rho), std::divides<>()), OddInU);
}

// The terms of the budget of <u_a u_b>, in a uniform fluid and about the mean of a plane.

void RequireBudget(const Planes& p)
{
  p.Require(p.IsFluidUniform() && !p.IsSplit() && (!p.IsCylindrical() || p.Azimuthal() >= 0));
}

// On a cylindrical grid no mean of components varies with the angle, but their frame turns.

/// A tensor by bin.
using Moment2 = std::function<Profile(int, int)>;

/// The derivative by the angle of a vector whose components are given.
Profile Turning(const Planes& p, int a, const std::function<Profile(int)>& vector)
{
  const int around = p.Azimuthal();
  return a == V ? -1 * vector(around) : (a == around ? vector(V) : 0 * vector(a));
}

Profile Turning(const Planes& p, int a, int b, const Moment2& tensor)
{
  return Turning(p, a, [&](int m) { return tensor(m, b); }) +
    Turning(p, b, [&](int n) { return tensor(a, n); });
}

/// The divergence of a flux of <u_a u_b>, whose last index is its direction.
Profile Divergence(const Planes& p, int a, int b, const std::function<Profile(int, int, int)>& flux)
{
  const unsigned parity = ParityOf({ a, b });
  const Profile plane = p.Fold(flux(a, b, V), parity, 1);
  const auto around = [&](int m, int n) { return flux(m, n, p.Azimuthal()); };
  return p.Azimuthal() < 0
    ? plane
    : plane + p.FoldOverRadius(flux(a, b, V) + Turning(p, a, b, around), parity, 1);
}

/// What a mean flow around the axis carries from one component to another.
Profile Convection(const Planes& p, int a, int b)
{
  RequireBudget(p);
  const Moment2 stress = [&](int m, int n) { return p.Central({ m, n }); };
  return p.Azimuthal() < 0 ? Profile()
                           : -1 *
      p.FoldOverRadius(p.Mean(p.Azimuthal()) * Turning(p, a, b, stress), ParityOf({ a, b }), 1);
}

Profile ModelledDissipation(const Planes& p, int a, int b)
{
  RequireBudget(p);
  const auto half = [&](int m, int n)
  { return SumOfThree([&](int k) { return Friction(p, ModelMu, m, k, { Gradient(n, k) }); }); };
  return p.Fold(a == b ? 2 * half(a, a) : half(a, b) + half(b, a), ParityOf({ a, b }));
}

Profile ModelledTransport(const Planes& p, int a, int b)
{
  RequireBudget(p);
  return Divergence(p, a, b,
    [&](int m, int n, int k)
    { return Friction(p, ModelMu, m, k, { n }) + Friction(p, ModelMu, n, k, { m }); });
}

Profile Production(const Planes& p, int a, int b)
{
  RequireBudget(p);
  const auto half = [&](int m, int n) {
    return SumOfThree([&](int k) { return p.Central({ m, k }) * p.Mean(Gradient(n, k)); });
  };
  return -1 * p.Fold(half(a, b) + half(b, a), ParityOf({ a, b }));
}

Profile ViscousDiffusion(const Planes& p, int a, int b)
{
  RequireBudget(p);
  const unsigned parity = ParityOf({ a, b });
  const Moment2 stress = [&](int m, int n) { return p.Central({ m, n }); };
  const Moment2 turned = [&](int m, int n) { return Turning(p, m, n, stress); };
  const Profile plane = p.Fold(stress(a, b), parity, 2);
  return p.Azimuthal() < 0 ? plane
                           : plane + p.FoldOverRadius(stress(a, b), parity, 1, 1) +
      p.FoldOverRadius(Turning(p, a, b, turned), parity, 2);
}

Profile Coriolis(const Planes& p, int a, int b)
{
  RequireBudget(p);
  const auto half = [&](int m, int n)
  {
    const int next = (m + 1) % 3;
    const int last = (m + 2) % 3;
    return p.Rotation(next) * p.Central({ last, n }) - p.Rotation(last) * p.Central({ next, n });
  };
  return -2 * p.Fold(half(a, b) + half(b, a), ParityOf({ a, b }));
}

Profile Dissipation(const Planes& p, int a, int b)
{
  RequireBudget(p);
  const auto along = [&](int k) { return p.Central({ Gradient(a, k), Gradient(b, k) }); };
  return 2 * p.Fold(SumOfThree(along), ParityOf({ a, b }));
}

Profile TurbulentTransport(const Planes& p, int a, int b)
{
  RequireBudget(p);
  return -1 * Divergence(p, a, b, [&](int m, int n, int k) { return p.Central({ m, n, k }); });
}

Profile PressureStrain(const Planes& p, int a, int b)
{
  RequireBudget(p);
  return p.Fold(
    p.Central({ P, Gradient(a, b) }) + p.Central({ P, Gradient(b, a) }), ParityOf({ a, b }));
}

Profile PressureTransport(const Planes& p, int a, int b)
{
  RequireBudget(p);
  if (p.Azimuthal() >= 0)
  {
    return -1 *
      Divergence(p, a, b,
        [&](int m, int n, int k) {
          return (m == k ? 1 : 0) * p.Central({ P, n }) + (n == k ? 1 : 0) * p.Central({ P, m });
        });
  }
  const double halves = (a == V ? 1 : 0) + (b == V ? 1 : 0);
  const int carried = halves == 0 ? V : (a == V ? b : a);
  return -halves * p.Fold(p.Central({ P, carried }), ParityOf({ a, b }), 1);
}

/// The gains that the budgets of k and of a stress share, less the loss.
Profile Balance(const Planes& p, int a, int b)
{
  const Profile resolved = Production(p, a, b) + ViscousDiffusion(p, a, b) +
    TurbulentTransport(p, a, b) + PressureTransport(p, a, b) - Dissipation(p, a, b);
  return p.Fluid().EddyViscosity
    ? resolved + ModelledTransport(p, a, b) - ModelledDissipation(p, a, b)
    : resolved;
}

Profile Residual(const Planes& p, int a, int b)
{
  const Profile plane = Balance(p, a, b) + PressureStrain(p, a, b) + Coriolis(p, a, b);
  return p.Azimuthal() < 0 ? plane : plane + Convection(p, a, b);
}

using OfPair = Profile (*)(const Planes&, int, int);

/// Half the trace: of the stresses, or of a term of their budgets, that of k.
template <OfPair Term>
Profile OfEnergy(const Planes& p)
{
  return 0.5 * SumOfThree([&](int a) { return Term(p, a, a); });
}

/// The skewness or the flatness.
Profile Standardised(const Planes& p, int a, int power)
{
  const Moments::Product product(power, a);
  return Combine(p.Fold(p.Central(product), ParityOf(product)), p.Fold(p.Central({ a, a })),
    [power](double moment, double variance)
    {
      return variance > LeastMean * LeastMean ? moment / std::pow(variance, power / 2.0)
                                              : NotANumber;
    });
}

Profile VorticityRms(const Planes& p, int a)
{
  const int first = Gradient((a + 1) % 3, (a + 2) % 3);
  const int second = Gradient((a + 2) % 3, (a + 1) % 3);
  return Root(p.Fold(p.Central({ first, first }) + p.Central({ second, second }) -
    2 * p.Central({ first, second })));
}

Profile CarriedHeat(const Planes& p, int a, Part part = Part::Turbulent)
{
  p.Require(p.IsFluidUniform());
  return p.Fold(p.Central({ a, T }, part), ParityOf({ a }) | OddInT);
}

Profile EddyViscosity(const Planes& p)
{
  return Combine(Stress(p, U, V), Strain(p), EddyRatio);
}

Profile TimeScale(const Planes& p)
{
  return Combine(OfEnergy<Stress>(p), OfEnergy<Dissipation>(p), Ratio);
}

/// A function of the eigenvalues of the anisotropy, the greatest first.
ProfileColumn OfAnisotropy(const char* name, double (*function)(double, double, double))
{
  const auto formula = [function](const Planes& p)
  {
    const std::array<Profile, 6> s{ Stress(p, U, U), Stress(p, V, V), Stress(p, W, W),
      Stress(p, U, V), Stress(p, V, W), Stress(p, U, W) };
    Profile values;
    for (std::size_t row = 0; row < s[0].size(); ++row)
    {
      const Symmetric stress{ s[0][row], s[1][row], s[2][row], s[3][row], s[4][row], s[5][row] };
      const Triple principal = Eigensystem(stress).Values();
      const auto excess = [&](double value) { return Ratio(value, Trace(stress)) - 1.0 / 3; };
      values.push_back(function(excess(principal.X), excess(principal.Y), excess(principal.Z)));
    }
    return values;
  };
  return { name, formula, {}, false };
}
}

std::vector<ProfileColumn> ProfileColumns(bool stressBudgets, bool rotating, bool cylindrical)
{
  std::vector<ProfileColumn> all;
  const auto add = [&](std::initializer_list<ProfileColumn> more) { all.insert(all.end(), more); };
  const auto addPair = [&](int a, int b, const char* name, OfPair term, std::array<int, 2> powers)
  {
    add({ { Concat(Letters[a], Letters[b], name, "Plus"),
      [=](const Planes& p) { return term(p, a, b); }, powers } });
  };

  add({
    { "UPlus", [](const Planes& p) { return p.FoldMean(U); }, OfVelocity },
    { "VPlus", [](const Planes& p) { return p.FoldMean(V); }, OfVelocity },
    { "WPlus", [](const Planes& p) { return p.FoldMean(W); }, OfVelocity },
    { "dUdyPlus", Shear, OfRate },
  });
  for (const auto& [a, b] : { std::pair(U, U), { V, V }, { W, W }, { U, V }, { U, W }, { V, W } })
  {
    addPair(a, b, "", Stress, OfStress);
    addPair(a, b, "Dispersive", DispersiveStress, OfStress);
  }
  add({
    { "kPlus", OfEnergy<Stress>, OfStress },
    { "kDispersivePlus", OfEnergy<DispersiveStress>, OfStress },
    { "ModelledEnergyPlus",
      [](const Planes& p) {
        return p.Fold(p.MeanProduct({ Rho, ModelK }));
      },
      OfStress },
    { "ModelledViscosityPlus",
      [](const Planes& p) { return p.Fold(p.MeanProduct(p.Dynamic(ModelMu))); }, OfViscosity },
    { "ModelledStressPlus", [](const Planes& p) { return ShearStress(p, ModelMu); }, OfStress },
    OfVaryingFluid(
      "ViscousStressPlus", [](const Planes& p) { return ShearStress(p, Mu); }, OfStress),
    { "TotalStressPlus", TotalStress, OfStress },
    OfVaryingFluid("DensityRatio", [](const Planes& p) { return p.Fold(p.Mean(Rho)); }),
    OfVaryingFluid(
      "ViscosityRatio", [](const Planes& p) { return p.Fold(p.MeanProduct(p.Dynamic(Mu))); }),
    OfVaryingFluid("UFavrePlus", FavreVelocity, OfVelocity),
    { "ProductionPlus", OfEnergy<Production>, OfBudget },
    { "ViscousDiffusionPlus", OfEnergy<ViscousDiffusion>, OfBudget },
    { "DissipationPlus", OfEnergy<Dissipation>, OfBudget },
    { "TurbulentTransportPlus", OfEnergy<TurbulentTransport>, OfBudget },
    { "PressureTransportPlus",
      [](const Planes& p) {
        return p.Azimuthal() < 0 ? 0.5 * PressureTransport(p, V, V)
                                 : OfEnergy<PressureTransport>(p);
      },
      OfBudget },
    { "ModelledDissipationPlus", OfEnergy<ModelledDissipation>, OfBudget },
    { "ModelledTransportPlus", OfEnergy<ModelledTransport>, OfBudget },
    { "BudgetResidualPlus", OfEnergy<Balance>, OfBudget },
  });
  for (int n = 0; n < 6; ++n)
  {
    add({ { Concat(Letters[n % 3], n < 3 ? "Skewness" : "Flatness"),
      [n](const Planes& p) { return Standardised(p, n % 3, 3 + n / 3); }, {}, false } });
  }
  for (const int a : { U, V, W })
  {
    add({ { Concat("Vorticity", "XYZ"[a], "RmsPlus"),
      [a](const Planes& p) { return VorticityRms(p, a); }, OfRate, false } });
  }
  add({ { "PressureRmsPlus",
    [](const Planes& p) {
      return Root(p.Fold(p.Central({ P, P })));
    },
    OfStress } });
  add({ { "CavitationProbability", [](const Planes& p) { return p.Fold(p.Mean(Cavitating)); } } });

  for (const auto& [a, b] : { std::pair(U, U), { V, V }, { W, W }, { U, V } })
  {
    for (const auto& [name, term] :
      { std::pair<const char*, OfPair>("Production", Production),
        { "ViscousDiffusion", ViscousDiffusion }, { "Coriolis", rotating ? Coriolis : nullptr },
        { "Convection", cylindrical ? Convection : nullptr }, { "Dissipation", Dissipation },
        { "TurbulentTransport", TurbulentTransport }, { "PressureStrain", PressureStrain },
        { "PressureTransport", PressureTransport }, { "ModelledDissipation", ModelledDissipation },
        { "ModelledTransport", ModelledTransport }, { "BudgetResidual", Residual } })
    {
      if (stressBudgets && term)
      {
        addPair(a, b, name, term, OfBudget);
      }
    }
  }

  add({
    { "TPlus", [](const Planes& p) { return p.FoldMean(T); } },
    { "TRmsPlus",
      [](const Planes& p) {
        return Root(p.Fold(p.Central({ T, T })));
      } },
    { "uTPlus", [](const Planes& p) { return CarriedHeat(p, U); } },
    { "vTPlus", [](const Planes& p) { return CarriedHeat(p, V); } },
    { "vTDispersivePlus", [](const Planes& p) { return CarriedHeat(p, V, Part::Dispersive); } },
    { "TotalHeatFluxPlus",
      [](const Planes& p)
      { return 1 / p.Prandtl() * p.FoldMean(T, 1) - CarriedHeat(p, V, Part::Whole); } },
    { "TurbulentPrandtl",
      [](const Planes& p)
      {
        return Combine(
          EddyViscosity(p), Combine(CarriedHeat(p, V), p.FoldMean(T, 1), EddyRatio), Ratio);
      } },

    { "EddyViscosityPlus", EddyViscosity, OfViscosity, false },
    { "StructureParameter",
      [](const Planes& p) { return Combine(Stress(p, U, V), OfEnergy<Stress>(p), EddyRatio); }, {},
      false },
    { "ProductionOverDissipation",
      [](const Planes& p)
      { return Combine(OfEnergy<Production>(p), OfEnergy<Dissipation>(p), Ratio); },
      {}, false },
    { "ShearParameter",
      [](const Planes& p)
      { return Apply(Strain(p), [](double s) { return std::abs(s); }) * TimeScale(p); },
      {}, false },
    { "Cmu",
      [](const Planes& p)
      { return Combine(EddyViscosity(p), OfEnergy<Stress>(p) * TimeScale(p), Ratio); },
      {}, false },
    OfAnisotropy(
      "AnisotropyII", [](double a, double b, double c) { return a * b + b * c + c * a; }),
    OfAnisotropy("AnisotropyIII", [](double a, double b, double c) { return a * b * c; }),
    OfAnisotropy("OneComponent", [](double a, double b, double) { return a - b; }),
    OfAnisotropy("TwoComponent", [](double, double b, double c) { return 2 * (b - c); }),
    OfAnisotropy("Isotropic", [](double, double, double c) { return 3 * c + 1; }),
  });
  return all;
}
}
