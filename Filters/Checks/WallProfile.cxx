#include "Filters/Checks/WallProfile.h"

#include "Common/Core/Error.h"
#include "Common/Core/Stencil.h"

#include <cmath>

namespace wallflow
{
namespace
{
// Errors that matter: 1 % in u_tau, which goes with the root of the slope, and in the heat flux.
// A tenth is left for the error of the estimate.
constexpr double MostShearError = 0.018;
constexpr double MostHeatError = 0.009;

// Measured on Reichardt's profile and on Lee and Moser's channel. On any grid, the cubic's error
// depends on the geometric mean of its three samples' y+. From the first value on, polynomials feel
// the buffer layer and disagree although the cubic is right. At the second, the channel's heat flux
// is 1 % off, if it is like the shear, and at the third its u_tau is 3 % off. That
// leaves a uniform grid's first point at y+ = 4.5, as solvers of high order have it.
constexpr double BufferYPlus = 2.2;
constexpr double CoarseThermalYPlus = 5.5;
constexpr double CoarseYPlus = 8.3;
/// Fact: turbulent flows along smooth walls keep this close to the law in the buffer layer.
constexpr double LawTolerance = 0.15;
/// Measured on the same profiles, and on tanh and erf: where the slopes of higher degree cross the
/// cubic's, the misses still fall with the degree, by up to this many times the cubic's error.
constexpr double FallPerError = 4;

Vector3 Weighted(const double* weights, const std::vector<Vector3>& values, int count)
{
  Vector3 sum{};
  for (int n = 0; n < count; ++n)
  {
    for (int c = 0; c < 3; ++c)
    {
      sum[c] += weights[n] * values[n][c];
    }
  }
  return sum;
}

double SumOfSizes(const StencilWeights& weights)
{
  double sum = 0;
  for (const double weight : weights)
  {
    sum += std::abs(weight);
  }
  return sum;
}
}

std::string WallProfile::Place() const
{
  return Concat(
    "At the ", this->Side == 0 ? "lower" : "upper", " wall in ", AxisName(this->Axis), ", ");
}

double LawOfTheWall(double yPlus)
{
  return std::log1p(0.41 * yPlus) / 0.41 +
    7.8 * (1 - std::exp(-yPlus / 11) - yPlus / 11 * std::exp(-yPlus / 3));
}

std::array<Vector3, 3> MissesOf(
  const std::vector<double>& distances, const std::vector<Vector3>& rises)
{
  std::array<Vector3, 3> misses{};
  for (int n = 0; n < 3; ++n)
  {
    const int count = std::max(3, static_cast<int>(distances.size()) - 2 + n);
    misses[n] = Weighted(PolynomialWeights(distances.data(), count, 0, 0).data(), rises, count);
  }
  return misses;
}

WallFit::WallFit(const WallProfile& profile)
  : Misses(MissesOf(profile.Distances, profile.Rises))
  , Limit(profile.IsTemperature ? MostHeatError : MostShearError)
{
  const std::vector<double>& distances = profile.Distances;
  const int count = static_cast<int>(distances.size());
  StencilWeights nodes{};
  std::copy(distances.begin(), distances.end(), nodes.begin() + 1);
  const auto slopeOf = [&](int samples)
  {
    return Weighted(&PolynomialWeights(nodes.data(), samples + 1, 0, 1)[1], profile.Rises, samples);
  };
  this->Slope = slopeOf(3);
  this->OwnSlope =
    Weighted(PolynomialWeights(distances.data(), count, 0, 1).data(), profile.Rises, count);
  const double slope = Norm(this->Slope);
  const double scale = std::max(slope, profile.TypicalSlope) / profile.Share;
  if (!(scale > 0))
  {
    return;
  }

  const StencilWeights cubic = PolynomialWeights(nodes.data(), 4, 0, 1);
  this->PerMiss = std::abs(cubic[0]) / scale;
  const double rounding = profile.ValueRounding + slope * profile.PlaceRounding;
  this->Rounding = rounding * SumOfSizes(cubic) / scale;
  this->Blur =
    rounding * (1 + SumOfSizes(PolynomialWeights(distances.data(), count, 0, 0))) * this->PerMiss;
  for (int samples = 4; samples <= count; ++samples)
  {
    this->Disagreement =
      std::max(this->Disagreement, DistanceBetween(slopeOf(samples), this->Slope) / scale);
  }
  if (count == 5)
  {
    const double fall = this->Lead(this->Misses[0]) - this->Lead(this->Misses[2]);
    const double lastStep = DistanceBetween(this->Misses[1], this->Misses[2]) * this->PerMiss;
    this->Disagreement = std::max(this->Disagreement, std::min(fall / FallPerError, lastStep));
  }
  this->Disagreement -= this->Blur / FallPerError;

  const double stated = profile.FrictionVelocity / profile.Viscosity;
  this->WallUnits = profile.IsTemperature ? stated : std::sqrt(slope / profile.Viscosity);
  const double middle = std::cbrt(distances[0] * distances[1] * distances[2]);
  const auto follows = [&](double units, double wallSlope)
  {
    const double law = wallSlope / units * LawOfTheWall(units * distances.back());
    return std::abs(Norm(profile.Rises.back()) / law - 1) < LawTolerance;
  };
  this->FollowsLaw = follows(this->WallUnits, slope) ||
    (!profile.IsTemperature && follows(stated, stated * profile.FrictionVelocity));
  this->FeelsBufferLayer = this->FollowsLaw && middle * this->WallUnits > BufferYPlus;
  // A wrong velocity of the wall makes the cubic steep, but not the samples' own slope.
  this->IsCoarse = profile.IsTemperature
    ? middle * stated > CoarseThermalYPlus
    : middle * std::sqrt(std::min(slope, Norm(this->OwnSlope)) / profile.Viscosity) > CoarseYPlus;
}

double WallFit::Lead(const Vector3& miss) const
{
  const double slope = Norm(this->Slope);
  return slope > 0 ? Dot(miss, this->Slope) / slope * this->PerMiss : 0;
}
}
