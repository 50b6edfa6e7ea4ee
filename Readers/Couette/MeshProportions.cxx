#include "Readers/Couette/MeshProportions.h"

#include "Readers/Couette/CentredContinuity.h"

#include <cmath>
#include <functional>
#include <numeric>

namespace wallflow
{
namespace
{
using Values = std::vector<double>;
using Evidence = MeshProportions::Evidence;

// Judgements, all on relative errors. Heights from fluxes are exact below the first, and need no
// second opinion below the next. Those from the centred velocity can overrule them below the last.
constexpr double ExactError = 1e-6;
constexpr double GoodError = 1e-3;
constexpr double FairError = 0.1;
constexpr double GuessError = 0.3;   ///< of a height that was guessed among inexact ones
constexpr double SchemeError = 0.01; ///< a solver's differences, against exact derivatives
// Two meshes conflict if they differ by so many of their errors, and a little more.
constexpr double ConflictingErrors = 3;
constexpr double LeastConflict = 0.02;
// The step to a wall is mended if it is this far out of line, and keeps a share of that as its
// error.
constexpr double WallStepMismatch = 0.05;
constexpr double MendedShare = 0.1;
constexpr double LeastMendedError = 0.02;
// Fluxes are plain velocities if their weight is this near to 1: typically, and at the walls, where
// some of its own errors are allowed on top.
constexpr double TypicalWeightError = 0.02;
constexpr double WallWeightError = 0.003;
constexpr double WeightErrorsAllowed = 4;
/// Judgement: the means of rows tell a weight only if their squares are this share of all squares.
constexpr double LeastMeanFlow = 1e-6;
// Judgements on counts.
constexpr Index PlanesPerGuess = 4; ///< with more planes to guess, there is no mesh
constexpr std::size_t PlanesPerOutlier = 10;
constexpr Index FewestPlanes = 6; ///< two are solved at each wall, and two lie between
constexpr int Passes = 5;

double Sum(const Values& values)
{
  return std::accumulate(values.begin(), values.end(), 0.0);
}

/// A mesh in the making.
struct MeshEstimate : MeshProportions
{
  Values Errors;       ///< of each height, relative
  double Residual = 0; ///< the median of the fits'

  /// Gives each plane without signal the geometric mean of the nearest ones with it.
  void FillGaps();
  void SumErrors();
};

void MeshEstimate::FillGaps()
{
  const Values known = this->Heights;
  const auto positive = [](double height) { return height > 0; };
  this->GuessedPlanes.clear();
  if (PlanesPerGuess * std::count(known.begin(), known.end(), 0.0) > Length(known))
  {
    this->Heights.clear();
    return;
  }
  for (Index k = 0; k < Length(known); ++k)
  {
    if (known[k] == 0)
    {
      this->GuessedPlanes.push_back(k);
      const auto above = std::find_if(known.begin() + k, known.end(), positive);
      const auto below = std::find_if(known.rend() - k, known.rend(), positive);
      this->Heights[k] = std::sqrt(
        (above == known.end() ? *below : *above) * (below == known.rend() ? *above : *below));
      this->Errors[k] = this->Residual > ExactError ? GuessError : 0;
    }
  }
}

void MeshEstimate::SumErrors()
{
  this->HeightError = this->Heights.empty()
    ? Infinity
    : std::max({ this->Errors.front(), this->Errors.back(),
        std::inner_product(this->Heights.begin(), this->Heights.end(), this->Errors.begin(), 0.0) /
          Sum(this->Heights) });
}

/// Finds dx / dy from a few of `count` balances, and then the height of each.
MeshEstimate FitAll(
  Index count, const std::function<CellBalance(Index)>& balance, double knownXOverY)
{
  Values ratios;
  Values errors;
  Index alongX = 0;
  Index alongY = 0;
  for (const Index k : VelSampler::Spread(0, count, ManyPlanes))
  {
    const CellAspect fit = balance(k).Fit(0);
    alongX += fit.ZOverX > 0 ? 1 : 0;
    alongY += fit.ZOverY > 0 ? 1 : 0;
    if (fit.ZOverX > 0 && fit.ZOverY > 0)
    {
      ratios.push_back(fit.ZOverY / fit.ZOverX);
      errors.push_back(fit.Error);
    }
  }
  MeshEstimate mesh;
  mesh.RatioIsGiven = alongX + alongY == 0;
  mesh.XOverY = mesh.RatioIsGiven ? knownXOverY : Median(ratios);
  mesh.HeightsInY = ratios.empty() && alongY > alongX;
  Values residuals;
  for (Index k = 0; k < count; ++k)
  {
    const CellAspect fit = balance(k).Fit(mesh.XOverY);
    mesh.Heights.push_back(mesh.HeightsInY ? fit.ZOverY : fit.ZOverX);
    mesh.Errors.push_back(fit.Error);
    residuals.push_back(fit.Residual);
  }
  mesh.Residual = Median(residuals);
  mesh.LengthError = Median(errors);
  mesh.FillGaps();
  mesh.SumErrors();
  return mesh;
}

/// How much some positive values differ among themselves, leaving out the extremes.
double Variation(Values values)
{
  values.erase(std::remove(values.begin(), values.end(), 0.0), values.end());
  std::sort(values.begin(), values.end());
  const std::size_t margin = values.size() / PlanesPerOutlier;
  return values.empty() ? 0 : values[values.size() - 1 - margin] / values[margin] - 1;
}

/// Whether the fluxes are velocities, and not multiplied by a height or an area.
bool AreVelocities(VelSampler& sampler, const VelSlots& slots)
{
  const Index planes = sampler.Shape().Cells[2];
  Values departures;
  for (const Index k : VelSampler::Spread(0, planes, ManyPlanes))
  {
    const double weight = FluxWeight(sampler, slots, k).first;
    departures.push_back(weight > 0 ? std::abs(weight - 1) : 0);
  }
  const auto plainAt = [&](Index k)
  {
    const auto [weight, error] = FluxWeight(sampler, slots, k);
    return weight == 0 ||
      std::abs(weight - 1) <= WallWeightError + WeightErrorsAllowed * std::min(error, SchemeError);
  };
  return Median(departures) < TypicalWeightError && plainAt(0) && plainAt(planes - 1);
}

MeshEstimate FromFluxes(
  VelSampler& sampler, const FluxConvention& flux, const VelSlots& slots, double knownXOverY)
{
  const Index planes = sampler.Shape().Cells[2];
  const auto fit = [&]
  {
    return FitAll(
      planes, [&](Index k) { return FluxBalance(sampler, flux, k); }, knownXOverY);
  };
  MeshEstimate mesh = fit();
  if (mesh.HeightError > ExactError)
  {
    sampler.Widen();
    mesh = fit();
  }
  if (AreVelocities(sampler, slots))
  {
    return mesh;
  }
  // A height that multiplies the horizontal fluxes drops out of their divergence.
  sampler.Widen();
  MeshEstimate weighted = mesh;
  weighted.Heights.assign(planes, 0);
  weighted.Residual = Infinity;
  for (Index k = 0; k < planes; ++k)
  {
    std::tie(weighted.Heights[k], weighted.Errors[k]) = FluxWeight(sampler, slots, k);
  }
  weighted.From = Evidence::WeightedFluxes;
  if (!mesh.Heights.empty() && Variation(mesh.Heights) > Variation(weighted.Heights))
  {
    return mesh;
  }
  weighted.FillGaps();
  weighted.SumErrors();
  return weighted;
}

/// Turns the steps from level to level, each half of two cells, into the heights of the cells.
void StepsToHeights(MeshEstimate& mesh)
{
  const Values steps = mesh.Heights;
  const Index n = Length(steps) - 1;
  const auto mean = [&](Index k) { return (steps[k] + steps[k + 1]) / 2; };
  Values& heights = mesh.Heights;
  heights.resize(n);
  // Solving cell by cell would pile errors up into a zigzag, so only two at each wall are.
  for (Index k = 2; k < n - 2; ++k)
  {
    heights[k] = mean(k) - (mean(k - 1) - 2 * mean(k) + mean(k + 1)) / 4;
  }
  heights[0] = 2 * steps[0];
  heights[1] = 2 * steps[1] - heights[0];
  heights[n - 1] = 2 * steps[n];
  heights[n - 2] = 2 * steps[n - 1] - heights[n - 1];
  // A wall cell that is out of line with the next ones is in doubt.
  const auto kink = [](auto h) { return std::abs(h[0] - 3 * h[1] + 3 * h[2] - h[3]) / h[0] / 4; };
  mesh.Errors.erase(mesh.Errors.begin() + n / 2);
  mesh.Errors.front() = std::max(mesh.Errors.front(), kink(heights.begin()));
  mesh.Errors.back() = std::max(mesh.Errors.back(), kink(heights.rbegin()));
  mesh.GuessedPlanes.clear(); // their errors speak for them
  if (!std::all_of(heights.begin(), heights.end(), [](double height) { return height > 0; }))
  {
    heights.clear();
  }
}

/// Puts the step to a wall in line with the next ones if it is not. A centred velocity that is the
/// mean of two faces doubles it.
template <typename Iterator>
void MendWallStep(Iterator step, double& error)
{
  const double expected = (1.75 * step[1] - step[2] + 0.25 * step[3]) / 2;
  const double mismatch = std::abs(step[0] / expected - 1);
  if (expected > 0 && mismatch > WallStepMismatch)
  {
    step[0] = expected;
    error = std::clamp(MendedShare * mismatch, LeastMendedError, GuessError);
  }
}

MeshEstimate FromVelocity(VelSampler& sampler, const VelSlots& slots, double knownXOverY)
{
  const Index planes = sampler.Shape().Cells[2];
  MeshEstimate mesh;
  if (planes >= FewestPlanes && DistanceFromContinuity(sampler, slots.Velocity) < 1)
  {
    CentredContinuity continuity(sampler, slots.Velocity, false);
    Values levels = CentredContinuity::LevelsOf(Values(planes, 1));
    // The integral over a step depends a little on the steps beside it.
    for (int pass = 0; pass < Passes && (pass == 0 || !mesh.Heights.empty()); ++pass)
    {
      mesh = FitAll(
        planes + 1, [&](Index level) { return continuity.Between(level, levels); }, knownXOverY);
      if (!mesh.Heights.empty())
      {
        MendWallStep(mesh.Heights.begin(), mesh.Errors.front());
        MendWallStep(mesh.Heights.rbegin(), mesh.Errors.back());
      }
      std::partial_sum(mesh.Heights.begin(), mesh.Heights.end(), levels.begin() + 1);
    }
  }
  if (!mesh.Heights.empty())
  {
    StepsToHeights(mesh);
  }
  mesh.From = Evidence::Velocity;
  mesh.SumErrors();

  mesh.LengthError += mesh.HeightError + SchemeError;
  return mesh;
}

/// The mean imbalance of the centred velocity over a few heights. The first two cells at a wall
/// are left out, since a solver's boundary conditions show in them.
double ImbalanceOn(const MeshProportions& mesh, VelSampler& sampler, const VelSlots& slots)
{
  const Index planes = Length(mesh.Heights);
  const Values levels = CentredContinuity::LevelsOf(mesh.Heights);
  CentredContinuity continuity(sampler, slots.Velocity, true);
  Values imbalances;
  for (const Index level : { Index{ 2 }, planes / 5, 2 * planes / 5, 2 * planes / 3, planes - 2 })
  {
    if (level > 0 && level < planes)
    {
      const double step = levels[level + 1] - levels[level];
      const CellBalance balance = continuity.Between(level, levels);
      const double imbalance =
        mesh.HeightsInY ? balance.Imbalance(0, step) : balance.Imbalance(step, step * mesh.XOverY);
      imbalances.insert(imbalances.end(), std::isnan(imbalance) ? 0 : 1, imbalance);
    }
  }
  return imbalances.empty() ? NotANumber : Sum(imbalances) / static_cast<double>(imbalances.size());
}

/// The factors in weighted fluxes are unknown, so the velocity has to give the box's proportions.
void TakeScale(const MeshEstimate& centred, MeshEstimate& mesh)
{
  mesh.LengthError = Infinity;
  if (!centred.Heights.empty())
  {
    const double factor = Sum(centred.Heights) / Sum(mesh.Heights);
    for (double& height : mesh.Heights)
    {
      height *= factor;
    }
    mesh.XOverY = centred.XOverY;
    mesh.RatioIsGiven = centred.RatioIsGiven;
    mesh.HeightsInY = centred.HeightsInY;
    mesh.LengthError = centred.LengthError;
  }
}

/// By how much two meshes differ in their wall cells' share of the gap.
double Disagreement(const Values& first, const Values& second)
{
  const double scale = Sum(second) / Sum(first);
  return std::max(std::abs(scale * first.front() / second.front() - 1),
    std::abs(scale * first.back() / second.back() - 1));
}
}

std::pair<double, double> FluxWeight(VelSampler& sampler, const VelSlots& slots, Index k)
{
  // The means of rows are the same on the faces as at the centres.
  std::vector<std::pair<double, double>> means;
  double cross = 0;
  double squares = 0;
  double size = 0;
  for (const Index j : sampler.SampledRows())
  {
    const Values u = sampler.Row(slots.Velocity[0], j, k);
    const double flux = Sum(sampler.Row(slots.Flux[0], j, k));
    if (const double velocity = Sum(u); std::abs(flux) + std::abs(velocity) < LargestUsable)
    {
      means.emplace_back(velocity, flux);
      cross += velocity * flux;
      squares += velocity * velocity;
      size +=
        std::inner_product(u.begin(), u.end(), u.begin(), 0.0) * static_cast<double>(u.size());
    }
  }
  const double weight = cross / squares;
  if (!(squares > LeastMeanFlow * size && weight > 1 / LargestUsable && weight < LargestUsable))
  {
    return { 0, 0 };
  }
  double misfit = 0;
  for (const auto& [velocity, flux] : means)
  {
    misfit += std::pow(flux / weight - velocity, 2);
  }
  return { weight,
    std::sqrt(misfit / squares / std::max(1.0, static_cast<double>(means.size()) - 1)) };
}

double DistanceFromContinuity(VelSampler& sampler, const std::array<int, 3>& velocity)
{
  const Index planes = sampler.Shape().Cells[2];
  const Values levels = CentredContinuity::LevelsOf(Values(planes, 1));
  CentredContinuity continuity(sampler, velocity, true);
  Values residuals;
  for (const Index level : VelSampler::Spread(1, planes, FewPlanes))
  {
    residuals.push_back(std::min(1.0, continuity.Between(level, levels).Fit(0).Residual));
  }
  return residuals.empty() ? 1 : Median(residuals);
}

MeshProportions FindProportions(VelSampler& sampler, const std::optional<FluxConvention>& flux,
  const VelSlots& slots, double knownXOverY)
{
  MeshEstimate mesh = flux ? FromFluxes(sampler, *flux, slots, knownXOverY) : MeshEstimate();
  mesh.Imbalance = ImbalanceOn(mesh, sampler, slots);
  if (mesh.From == Evidence::Fluxes && mesh.Balanced() && mesh.HeightError < GoodError &&
    mesh.Residual < GoodError)
  {
    mesh.LengthError += mesh.HeightError;
    return mesh;
  }
  MeshEstimate centred = FromVelocity(sampler, slots, knownXOverY);
  if (mesh.Heights.empty())
  {
    return centred;
  }
  if (mesh.From == Evidence::WeightedFluxes)
  {
    TakeScale(centred, mesh);
    mesh.Imbalance = ImbalanceOn(mesh, sampler, slots);
  }
  mesh.LengthError += mesh.Balanced() ? mesh.HeightError : Infinity;
  if (centred.Heights.empty() || (!mesh.Balanced() && centred.HeightError < FairError))
  {
    return centred.Heights.empty() ? std::move(mesh) : std::move(centred);
  }
  // Each has an error of its own. If they differ by more, one of them is wrong in another way.
  const double apart = Disagreement(mesh.Heights, centred.Heights);
  const bool conflict =
    apart > ConflictingErrors * (mesh.HeightError + centred.HeightError) + LeastConflict;
  MeshEstimate& better = centred.HeightError < mesh.HeightError ? centred : mesh;
  better.HeightError = conflict ? apart : better.HeightError;
  return std::move(better);
}
}
