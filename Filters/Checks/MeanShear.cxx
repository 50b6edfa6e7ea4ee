#include "Filters/Checks/MeanShear.h"

#include "Common/Core/Box.h"

#include <cmath>
#include <iomanip>

namespace wallflow
{
namespace
{
/// Rounding bound: that of floats, with a margin for the differences of which a slope is made.
constexpr double NoShearShare = 1e-4;
/// Judgement: along a wall, nearly all of the shear has one sign. Convection cells leave some per
/// cent, and a separation bubble more than this.
constexpr double ResidualShare = 0.2;
/// Judgement: a stream has a mean near its rms. A closed flow has none, but for the sampling.
constexpr double ThroughFlowShare = 0.1;
/// Fact: the shear of Ekman's layer turns by 45 degrees. This is the tangent of 63.
constexpr double MostTurning = 2;
}

bool IsNoShear(double mean, double local)
{
  return !(std::abs(mean) > NoShearShare * local);
}

bool CheckResidualShear(double mean, double local, Messages& warnings)
{
  const bool fails = mean < ResidualShare * local;
  if (fails)
  {
    warnings.Add("The mean wall shear is only ", std::setprecision(2), 100 * mean / local,
      " % of the local one, whose signs cancel. So the friction velocity, ReTau and all in wall "
      "units are those of a residual wind. ",
      CausesOfNoShear);
  }
  return fails;
}

bool IsThroughFlow(double mean, double rms)
{
  return std::abs(mean) > ThroughFlowShare * rms;
}

void CheckNetFlow(const std::array<double, 2>& slopes, bool throughFlow, Messages& warnings)
{
  if (slopes[0] * slopes[1] > 0 && !throughFlow)
  {
    warnings.Add("The fluid drags both walls the same way, but has no net flow. If the data is a "
                 "deviation from the laminar flow, the wall shear lacks that flow's: set "
                 "FlowSetup's BaseFlow and BaseFlowVelocity.");
  }
}

void CheckShearDirection(double along, double across, int stream, int span, Messages& warnings)
{
  if (std::abs(across) > MostTurning * along)
  {
    warnings.Add("Most of the mean wall shear points along ", AxisName(span),
      ", but u is the velocity along ", AxisName(stream),
      ". If the stream runs another way, set Streamwise in FlowSetup.");
  }
}
}
