#include "Filters/Checks/WallResolution.h"

#include <cmath>
#include <iomanip>

namespace wallflow
{
namespace
{
/// Whether a result rests on the slope. With a given friction velocity, none does on the shear.
bool IsInUse(const WallProfile& profile)
{
  return profile.IsTemperature || profile.FrictionVelocity == 0;
}

std::string Uncertainty(const WallProfile& profile, double error)
{
  const double percent = (profile.IsTemperature ? 100 : 50) * error;
  return Concat(profile.IsTemperature
      ? "the heat flux is not reliable: it, the friction temperature and Nusselt are"
      : "the wall shear is not reliable: the friction velocity is",
    " uncertain by ", percent < 10 ? std::ceil(10 * percent) / 10 : std::ceil(percent), " %");
}
}

bool CheckWallRounding(const WallProfile& profile, const WallFit& fit, Messages& warnings)
{
  const bool fails = IsInUse(profile) && fit.Rounding > fit.Limit;
  if (fails)
  {
    warnings.Add(profile.Place(), "the samples differ by little more than their rounding, so ",
      Uncertainty(profile, fit.Rounding),
      ". Have the solver write the field and the grid in double precision",
      profile.IsTemperature ? ", or the temperature as its difference from the wall's." : ".");
  }
  return fails;
}

void CheckWallResolution(const WallProfile& profile, const WallFit& fit, Messages& warnings)
{
  if (!IsInUse(profile) || profile.IsSpectral || fit.Disagreement <= fit.Limit ||
    (fit.FeelsBufferLayer && !fit.IsCoarse))
  {
    return;
  }
  warnings.Add(profile.Place(), "the mesh does not resolve the ",
    profile.IsTemperature ? "temperature" : "velocity", ", so ",
    Uncertainty(profile, fit.Disagreement), " or more. ",
    fit.IsCoarse && !profile.IsTemperature
      ? Concat("The first sample lies at y+ = ", std::setprecision(2),
          profile.Distances[0] * fit.WallUnits, " or more. ")
      : "",
    profile.IsTemperature
      ? "Take the flux from the solver, and check FlowSetup's WallTemperatures and WallPositions."
      : "Give FlowSetup the solver's FrictionVelocity, and check its WallPositions.");
}
}
