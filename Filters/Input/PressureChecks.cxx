#include "Filters/Input/PressureChecks.h"

#include <cmath>
#include <iomanip>

namespace wallflow
{
namespace
{
// These limits only decide whether to warn.

/// Samples along each axis: 16^3 find a range well enough for limits as wide as those below.
constexpr Index SamplesPerAxis = 16;
/// The greatest speed of a flow whose unit is its wall, bulk or centre velocity. The bounds leave
/// room around 0.5, for walls at +-1/2, and 2, for a laminar pipe in bulk units.
constexpr std::array<double, 2> UnitSpeeds{ 0.4, 3 };
/// Over density, a pressure varies by about U^2 / 2, by Bernoulli's equation. This is ten times
/// that.
constexpr double WidestRangeInSquaredSpeeds = 5;
/// An arbitrary level may be far larger than the range. This is half of water's density.
constexpr double HighestLevelInSquaredSpeeds = 500;
/// For a flow without a velocity, in m/s: a fast water tunnel, so that doubt keeps quiet.
constexpr double AssumedSpeed = 10;
/// DynamicPressure may be off by 0.2 %, far less than any Kcrit is known to.
constexpr double DynamicPressureTolerance = 1e-3;
/// A Cp that stays this many times 1, and its own range, away from 0 marks all of a flow or none.
constexpr double FarthestLevel = 5;

struct Range
{
  double Low = Infinity;
  double High = -Infinity;

  double Largest() const { return this->Low <= this->High ? std::max(-this->Low, this->High) : 0; }
};

/// The range of a pressure, or of a velocity's components, in the data's own unit.
Range SampledRange(FlowInput& input, const ArrayEntry& entry)
{
  const FlowGrid& grid = input.Grid();
  const Field field = input.Read(entry);
  const Box& owned = grid.Owned();
  Index3 step{};
  Box picks;
  for (int axis = 0; axis < 3; ++axis)
  {
    step[axis] = 1 + grid.Axes[axis].Count() / SamplesPerAxis;
    picks = picks.With(axis, (owned.Begin[axis] + step[axis] - 1) / step[axis],
      (owned.End[axis] + step[axis] - 1) / step[axis]);
  }
  const double unit = std::pow(entry.Record.Unit.Velocity, entry.Components == 3 ? 1 : 2);
  Range range;
  ForEachSample(picks,
    [&](const Index3& pick)
    {
      const Index sample =
        grid.Held().Offset(pick[0] * step[0], pick[1] * step[1], pick[2] * step[2]);
      for (int c = 0; c < field.Components && grid.IsFluid(sample); ++c)
      {
        if (const double value = unit * field.Get(sample, c); std::isfinite(value))
        {
          range = { std::min(range.Low, value), std::max(range.High, value) };
        }
      }
    });
  return { grid.Ranks->Minimum(range.Low), -grid.Ranks->Minimum(-range.High) };
}

/// Whether a flow may have been made non-dimensional with its wall, bulk or centre velocity.
bool IsAboutOne(double speed)
{
  return speed == 0 || (speed > UnitSpeeds[0] && speed < UnitSpeeds[1]);
}

bool SeemsToIncludeDensity(const Range& pressure, double speed)
{
  const double square = speed * speed;
  return speed > 0 &&
    (pressure.High - pressure.Low > WidestRangeInSquaredSpeeds * square ||
      pressure.Largest() > HighestLevelInSquaredSpeeds * square);
}
}

void CheckPressureUnit(
  FlowInput& input, const ArrayEntry& pressure, const ArrayEntry& velocity, Messages& warnings)
{
  const bool lacksReference = pressure.Record.UnitDoubt == ArrayRecord::UnitDoubts::NoReference;
  const bool lacksDensity =
    pressure.Record.What == Quantity::Pressure && input.Grid().Fluid.Density == 0;
  const double speed = lacksReference || lacksDensity ? SampledRange(input, velocity).Largest() : 0;
  if (lacksReference && !IsAboutOne(speed))
  {
    warnings.Add("'", pressure.Name,
      "' is taken as a pressure coefficient for a velocity of 1, but the flow's speed reaches ",
      std::setprecision(3), speed, ". Set FlowSetup's ReferenceVelocity, or PressureKind.");
  }
  if (lacksDensity && SeemsToIncludeDensity(SampledRange(input, pressure), speed))
  {
    warnings.Add("'", pressure.Name,
      "' is taken as pressure over density, but it is large for that. If it is in pascals, set "
      "FlowSetup's Density. If it is not, set Density to 1.");
  }
}

void CheckPressureScale(FlowInput& input, const ArrayEntry& pressure,
  const std::optional<ArrayEntry>& velocity, const PressureScale& scale, Messages& warnings)
{
  if (scale.Dynamic != UnitDynamicPressure && scale.Reference != 0)
  {
    return;
  }
  const FlowDescription& flow = input.Grid();
  const Range range = SampledRange(input, pressure);
  const double speed =
    velocity && velocity->OnCells == pressure.OnCells && !velocity->Record.IsFluctuation()
    ? SampledRange(input, *velocity).Largest()
    : 0;
  const bool known = flow.Scales.ReferenceVelocity > 0;
  const double expected =
    flow.Fluid.DensityOrOne() * (known ? std::pow(flow.Scales.ReferenceVelocity, 2) : 1) / 2;
  const bool includesDensity =
    flow.Fluid.Density == 0 && SeemsToIncludeDensity(range, speed > 0 ? speed : AssumedSpeed);
  if (scale.Dynamic == UnitDynamicPressure &&
    (std::abs(expected - UnitDynamicPressure) > DynamicPressureTolerance ||
      (!known && (!IsAboutOne(speed) || includesDensity))))
  {
    warnings.Add("DynamicPressure is 0.5, which suits a flow whose density and speed are 1, and "
                 "this does not seem to be one. Set it to rho U0^2 / 2 in the unit of '",
      pressure.Name, "'. If 0.5 is right, set FlowSetup's ReferenceVelocity to 1.");
  }
  const double offset = std::max(range.Low, -range.High);
  if (scale.Reference == 0 && range.Low <= range.High &&
    offset > FarthestLevel * std::max(scale.Dynamic, range.High - range.Low))
  {
    warnings.Add("ReferencePressure is 0, but '", pressure.Name, "' lies between ",
      std::setprecision(6), range.Low, " and ", range.High,
      ". Set ReferencePressure to the pressure at which Cp is 0.");
  }
}
}
