#include "Filters/Checks/WallPlace.h"

#include <cmath>
#include <iomanip>

namespace wallflow
{
namespace
{
// How far the misses of different degree may differ, as a share of the last. Measured: those of a
// turbulent profile that does meet the wall differ by more than the second share, or under a wall
// model by more than the first. The third is a judgement on the last two degrees alone.
constexpr double ExactSpread = 0.005;
constexpr double TightSpread = 0.05;
constexpr double ConvergedSpread = 1.0 / 3;
/// Measured on a finite-volume channel: misses that change sign with the degree are the solver's
/// own error, unless the last two agree to this share.
constexpr double SettledSpread = 0.1;
// Measured on four solvers: in the buffer layer, the errors of the misses are never all above the
// first value, nor all that far below those of Reichardt's profile.
constexpr double MostLead = 0.06;
constexpr double MostLag = 0.11;
/// Judgement: three samples cannot tell a miss from a bend, up to this error.
constexpr double MostErrorOfThree = 0.25;
/// Fact: in a logarithmic layer the velocity grows by 1 / (kappa U+) of itself for each factor e in
/// distance, which is more than twice this.
constexpr double LeastGrowth = 0.03;
/// Judgement: roughness lowers U+, and little raises it by more than this factor.
constexpr double MostOverLaw = 1.3;
/// Judgement: in corners and eddies the profile has any shape, but less slip than this of its rise.
constexpr double MostSlip = 0.6;
// In distances of the first sample. A wall within reach, and one that is too near for a coarse
// turbulent profile to feign it. Both are judgements.
constexpr double FarthestOffset = 1.2;
constexpr double SlightOffset = 0.3;
// Judgements, for the wording alone: a fluid at rest, and a component worth showing.
constexpr double RestShare = 0.05;
constexpr double ShownShare = 0.01;
// Fact: at a closed wall the mean velocity across it grows as the square of the distance. It is
// taken as constant within the first share. The second is a tenth of what suction usually is.
constexpr double TranspirationSpread = 0.1;
constexpr double LeastTranspiration = 2e-3;

/// How far beyond the wall the samples' own slope makes up for a miss.
double OffsetFor(const Vector3& miss, const WallFit& fit)
{
  return std::copysign(Norm(miss) / Norm(fit.OwnSlope), Dot(miss, fit.OwnSlope));
}

bool LeavesBufferLayerBand(const WallProfile& profile, const WallFit& fit)
{
  std::vector<Vector3> law;
  for (const double distance : profile.Distances)
  {
    const double length = LawOfTheWall(distance * fit.WallUnits) / fit.WallUnits;
    law.push_back({ length * fit.Slope[0], length * fit.Slope[1], length * fit.Slope[2] });
  }
  const std::array<Vector3, 3> usual = MissesOf(profile.Distances, law);
  bool leads = true;
  bool lags = true;
  for (int n = 0; n < 3; ++n)
  {
    leads = leads && fit.Lead(fit.Misses[n]) > MostLead;
    lags = lags && fit.Lead(fit.Misses[n]) < fit.Lead(usual[n]) - MostLag;
  }
  return leads || lags;
}

bool DefiesWallModel(const WallProfile& profile)
{
  const Vector3& first = profile.Rises[0];
  const double growth = (Dot(profile.Rises[1], first) / Dot(first, first) - 1) /
    std::log(profile.Distances[1] / profile.Distances[0]);
  const double given = profile.FrictionVelocity;
  const double law = given * LawOfTheWall(profile.Distances[0] * given / profile.Viscosity);
  return growth < LeastGrowth || (given > 0 && Norm(first) > MostOverLaw * law);
}

bool SamplesMissWall(const WallProfile& profile, const WallFit& fit)
{
  const double miss = Norm(fit.Misses[2]);
  if (miss * fit.PerMiss - fit.Blur <=
    (profile.Distances.size() > 3 ? fit.Limit : MostErrorOfThree))
  {
    return false;
  }
  const double lastStep = DistanceBetween(fit.Misses[2], fit.Misses[1]) / miss;
  const double spread = std::max(lastStep, DistanceBetween(fit.Misses[2], fit.Misses[0]) / miss);
  const bool converges = lastStep < (spread < 1 ? ConvergedSpread : SettledSpread);
  if (!fit.IsCoarse)
  {
    return spread < TightSpread ||
      (fit.FeelsBufferLayer ? LeavesBufferLayerBand(profile, fit) : converges);
  }
  const double offset = std::abs(OffsetFor(fit.Misses[2], fit)) / profile.Distances[0];
  return (!profile.IsTemperature && DefiesWallModel(profile)) ||
    (profile.Distances.size() > 3 &&
      (spread < (offset < FarthestOffset ? TightSpread : ExactSpread) ||
        (!fit.FollowsLaw && offset < SlightOffset && converges)));
}

std::string CauseOfMiss(const WallProfile& profile, const WallFit& fit, const Vector3& miss)
{
  const Vector3& wall = profile.Wall;
  const Vector3 fluid{ wall[0] + miss[0], wall[1] + miss[1], wall[2] + miss[2] };
  const std::string positions = Concat(profile.Prefix(), "Positions");
  const char* velocity = profile.Side == 0 ? "LowerWallVelocity" : "UpperWallVelocity";
  if (profile.OnBody)
  {
    return "That is a body's surface, which is taken to be at rest on the faces of its cells. "
           "Check FlowSetup's Mask, or for a plane wall set its Walls and WallPositions; if those "
           "are right, the mesh is too coarse there.";
  }
  if (profile.IsTemperature)
  {
    return Concat("The fluid at it has ", std::setprecision(6), fluid[0], ", and the wall ",
      wall[0], ". Check FlowSetup's WallTemperatures, which are in the array's unit, and its ",
      positions, "; if both are right, the mesh is too coarse.");
  }
  if (Norm(fluid) < RestShare * Norm(wall))
  {
    return Concat("The wall moves, but the fluid at it is at rest. If the data is a deviation from "
                  "the laminar flow, set FlowSetup's BaseFlow; else correct its ",
      velocity, ", which means rest at (0, 0, 0) only if Walls is set too.");
  }
  const auto shown = [&](int c)
  { return std::abs(fluid[c]) > ShownShare * Norm(fluid) ? fluid[c] : 0; };
  const std::string moving =
    Concat("moves at (", std::setprecision(3), shown(0), ", ", shown(1), ", ", shown(2), ")");
  const std::string howToMove = profile.IsSideWall
    ? Concat("WallNormal to ", AxisName(profile.Axis), " and then its ", velocity,
        ", since only the walls across that axis can move")
    : velocity;
  const double offset = OffsetFor(miss, fit);
  if (std::abs(offset) < FarthestOffset * profile.Distances[0] &&
    2 * std::abs(Dot(miss, fit.OwnSlope)) > Norm(miss) * Norm(fit.OwnSlope))
  {
    return Concat("The profile meets the wall's velocity ", std::setprecision(3), std::abs(offset),
      offset > 0 ? " beyond" : " short of", " it. If the wall is there, set FlowSetup's ",
      positions, "; if it ", moving, ", set its ", howToMove,
      profile.FrictionVelocity > 0
        ? "."
        : "; if not, the mesh is too coarse, and the solver's FrictionVelocity serves.");
  }
  return Concat("The fluid at it ", moving, ". If the wall does too, set FlowSetup's ", howToMove,
    "; if it lies further out, as when the points are the centres of cells, set its ", positions,
    "; if it is no wall, correct its ", profile.Prefix(), "s.");
}
}

bool CheckWallPlace(const WallProfile& profile, const WallFit& fit, Messages& warnings)
{
  const bool given = profile.FrictionVelocity > 0;
  const char* fault = profile.IsTemperature
    ? "the temperature does not approach the wall's, so the heat flux is not reliable. "
    : (given ? "the velocity does not approach the wall's, so the wall units are not reliable. "
             : "the velocity does not approach the wall's, so the wall shear is not reliable. ");
  const bool movesFurtherOut = Norm(profile.Rises.back()) * fit.PerMiss > fit.Limit;
  if (!profile.IsTemperature && profile.FirstRiseSize == 0 &&
    (movesFurtherOut || (fit.PerMiss > 0 && !profile.OnBody && !profile.IsSideWall)))
  {
    warnings.Add(profile.Place(),
      "the first samples off the wall have exactly its velocity, so the wall shear is not "
      "reliable. If they are solid, set FlowSetup's Mask or its ",
      profile.Prefix(), "Positions.");
    return true;
  }
  if (Norm(profile.OnWall) * fit.PerMiss - fit.Rounding > fit.Limit)
  {
    warnings.Add(profile.Place(), fault, CauseOfMiss(profile, fit, profile.OnWall));
    return true;
  }
  if (!(profile.IsSpectral && profile.HasSampleOnWall) && SamplesMissWall(profile, fit))
  {
    warnings.Add(profile.Place(), fault, CauseOfMiss(profile, fit, fit.Misses[2]));
    return true;
  }
  if (!given && !fit.IsCoarse && profile.SlipSize > MostSlip * profile.FirstRiseSize &&
    profile.SlipSize * fit.PerMiss > MostErrorOfThree)
  {
    warnings.Add(profile.Place(), fault,
      "The fluid slips along it. If it is no wall, correct FlowSetup's ",
      profile.OnBody ? "Mask" : Concat(profile.Prefix(), "s"), "; else the mesh is too coarse.");
    return true;
  }
  return false;
}

bool ShowsTranspiration(const std::array<double, 3>& across, double speed)
{
  const double size = std::abs(across[1]);
  return size > LeastTranspiration * speed &&
    std::abs(across[0] - across[1]) < TranspirationSpread * size &&
    std::abs(across[2] - across[1]) < TranspirationSpread * size;
}
}
