#include "Filters/Input/PressureChecks.h"

#include "Common/Core/ArrayNames.h"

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
/// Fact: the pressure of water or air is above this many pascals. A lower level may be the
/// rho / 3 of a lattice, or the 1 / (gamma Ma^2) of a gas, however slow the flow is.
constexpr double LowestAmbientPressure = 2000;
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
  double Width() const { return std::max(0.0, this->High - this->Low); }
};

/// Calls visit(pick, component, value) for a few thousand values of a pressure or a velocity, in
/// the data's own unit. The indices of a pick are below SamplesPerAxis.
template <typename Visit>
void ForEachPick(FlowInput& input, const ArrayEntry& entry, Visit&& visit)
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
  ForEachSample(picks,
    [&](const Index3& pick)
    {
      const Index sample =
        grid.Held().Offset(pick[0] * step[0], pick[1] * step[1], pick[2] * step[2]);
      for (int c = 0; c < field.Components && grid.IsFluid(sample); ++c)
      {
        if (const double value = unit * field.Get(sample, c); std::isfinite(value))
        {
          visit(pick, c, value);
        }
      }
    });
}

void Widen(Range& range, const Range& other)
{
  range = { std::min(range.Low, other.Low), std::max(range.High, other.High) };
}

/// Widens each range to hold those of all ranks.
void Unite(std::vector<Range>& ranges, Communicator& ranks)
{
  const std::vector<Range> all = ranks.AllGather(ranges);
  for (std::size_t n = 0; n < all.size(); ++n)
  {
    Widen(ranges[n % ranges.size()], all[n]);
  }
}

/// A velocity's largest component, and the axis of that component.
struct Speed
{
  double Largest = 0;
  int Axis = -1;
};

Speed SampledSpeed(FlowInput& input, const ArrayEntry& velocity)
{
  std::vector<Range> ranges(3);
  ForEachPick(input, velocity,
    [&](const Index3&, int c, double value) {
      Widen(ranges[c], { value, value });
    });
  Unite(ranges, *input.Grid().Ranks);
  Speed speed;
  for (int c = 0; c < 3; ++c)
  {
    speed = ranges[c].Largest() > speed.Largest ? Speed{ ranges[c].Largest(), c } : speed;
  }
  return speed;
}

struct PressureRange
{
  Range All;
  double Dynamic = 0; ///< how much it varies but for a hydrostatic part
};

/// Gravity may act along any axis but the `stream`, where it cannot be told from what drives the
/// flow. A hydrostatic pressure is uniform in the planes normal to that axis.
PressureRange SampledPressure(FlowInput& input, const ArrayEntry& pressure, int stream)
{
  std::vector<Range> planes(3 * SamplesPerAxis);
  ForEachPick(input, pressure,
    [&](const Index3& pick, int, double value)
    {
      for (int axis = 0; axis < 3; ++axis)
      {
        Widen(planes[axis * SamplesPerAxis + pick[axis]], { value, value });
      }
    });
  Unite(planes, *input.Grid().Ranks);
  PressureRange range{ {}, Infinity };
  for (int axis = 0; axis < 3; ++axis)
  {
    double widest = 0;
    for (Index n = axis * SamplesPerAxis; n < (axis + 1) * SamplesPerAxis; ++n)
    {
      Widen(range.All, planes[n]);
      widest = std::max(widest, planes[n].Width());
    }
    range.Dynamic = axis == stream ? range.Dynamic : std::min(range.Dynamic, widest);
  }
  return range;
}

/// Whether a flow may have been made non-dimensional with its wall, bulk or centre velocity.
bool IsAboutOne(double speed)
{
  return speed == 0 || (speed > UnitSpeeds[0] && speed < UnitSpeeds[1]);
}

bool IsInPascals(const ArrayEntry& pressure)
{
  return (pressure.UnitsLabel.empty() ? UnitInName(pressure.Name) : pressure.UnitsLabel) == "Pa";
}

bool SeemsToIncludeDensity(const PressureRange& pressure, double speed)
{
  const double square = speed * speed;
  return speed > 0 &&
    (pressure.Dynamic > WidestRangeInSquaredSpeeds * square ||
      pressure.All.Largest() >
        std::max(LowestAmbientPressure, HighestLevelInSquaredSpeeds * square));
}
}

void CheckPressureUnit(
  FlowInput& input, const ArrayEntry& pressure, const ArrayEntry& velocity, Messages& warnings)
{
  const bool lacksReference = pressure.Record.UnitDoubt == ArrayRecord::UnitDoubts::NoReference;
  const bool lacksDensity = pressure.Record.What == Quantity::Pressure &&
    input.Grid().Fluid.Density == 0 && !input.Grid().Material.Density;
  const auto [speed, stream] =
    lacksReference || lacksDensity ? SampledSpeed(input, velocity) : Speed();
  if (lacksReference && !IsAboutOne(speed))
  {
    warnings.Add("'", pressure.Name,
      "' is taken as a pressure coefficient for a velocity of 1, but the flow's speed reaches ",
      std::setprecision(3), speed, ". Set FlowSetup's ReferenceVelocity, or PressureKind.");
  }
  if (lacksDensity && IsInPascals(pressure))
  {
    warnings.Add("'", pressure.Name,
      "' is in pascals, but is taken as pressure over density. Set FlowSetup's Density.");
  }
  else if (lacksDensity && SeemsToIncludeDensity(SampledPressure(input, pressure, stream), speed))
  {
    warnings.Add("'", pressure.Name,
      "' is taken as pressure over density, but it is large for that. If it is in pascals, set "
      "FlowSetup's Density. If it is not, set Density to 1.");
  }
}

void CheckDynamicPressure(FlowInput& input, const ArrayEntry& pressure,
  const std::optional<ArrayEntry>& velocity, Messages& warnings)
{
  const FlowDescription& flow = input.Grid();
  const auto [speed, stream] =
    velocity && velocity->OnCells == pressure.OnCells && !velocity->Record.IsFluctuation()
    ? SampledSpeed(input, *velocity)
    : Speed();
  const bool known = flow.Scales.ReferenceVelocity > 0;
  const double expected =
    flow.Fluid.DensityOrOne() * (known ? std::pow(flow.Scales.ReferenceVelocity, 2) : 1) / 2;
  const bool includesDensity = flow.Fluid.Density == 0 &&
    SeemsToIncludeDensity(
      SampledPressure(input, pressure, stream), speed > 0 ? speed : AssumedSpeed);
  if (std::abs(expected - UnitDynamicPressure) > DynamicPressureTolerance ||
    (!known && (!IsAboutOne(speed) || includesDensity)))
  {
    warnings.Add("DynamicPressure is 0.5, which suits a flow whose density and speed are 1, and "
                 "this does not seem to be one. Set it to rho U0^2 / 2 in the unit of '",
      pressure.Name, "'. If 0.5 is right, set FlowSetup's ReferenceVelocity to 1.");
  }
}

double SpeedOfScale(FlowInput& input, const ArrayEntry& pressure,
  const std::optional<ArrayEntry>& velocity, double dynamic)
{
  const FlowDescription& flow = input.Grid();
  const ArrayRecord& record = pressure.Record;
  const double implied =
    flow.Scales.GridUnit.Velocity * std::sqrt(2 * dynamic * record.FactorTo(flow));
  if (flow.Fluid.Density > 0 || record.What == Quantity::PressureCoefficient ||
    (record.What == Quantity::KinematicPressure && !record.IsScaled()) ||
    dynamic == UnitDynamicPressure)
  {
    return implied;
  }
  if (flow.Scales.ReferenceVelocity > 0)
  {
    return flow.Scales.ReferenceVelocity;
  }
  const double speed =
    velocity && velocity->OnCells == pressure.OnCells && !velocity->Record.IsFluctuation()
    ? SampledSpeed(input, *velocity).Largest
    : 0;
  return IsInPascals(pressure) || implied * UnitSpeeds[0] > (speed > 0 ? speed : AssumedSpeed)
    ? NotANumber
    : implied;
}

void CheckZeroReference(
  FlowInput& input, const ArrayEntry& pressure, double dynamic, Messages& warnings)
{
  const Range range = SampledPressure(input, pressure, -1).All;
  const double offset = std::max(range.Low, -range.High);
  if (range.Low <= range.High && offset > FarthestLevel * std::max(dynamic, range.Width()))
  {
    warnings.Add("ReferencePressure is 0, but '", pressure.Name, "' lies between ",
      std::setprecision(6), range.Low, " and ", range.High,
      ". Set ReferencePressure to the pressure at which Cp is 0, or ReferencePressureFrom to "
      "Volume Mean.");
  }
}
}
