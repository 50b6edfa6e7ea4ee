#include "Filters/Input/FluidReading.h"

#include "Filters/Grid/Sampling.h"

namespace wallflow
{
namespace
{
/// Rounding bound: a constant that was computed in floats varies by less than this share.
constexpr double UniformShare = 1e-6;
/// Judgement: a given viscosity that lies this far outside an array's values is in another unit.
constexpr double OtherUnitFactor = 2;
/// Error that matters: a density that is this far from 1 changes a stress by as much.
constexpr double DensityError = 0.01;
/// Judgement: so many samples meet whatever fills a thousandth of the grid.
constexpr Index SamplesJudged = 4096;

/// Whether a sample is the last of the fluid before a wall, at an end or on a body.
bool IsAtWall(const FlowGrid& grid, const Index3& at, const std::array<Index3, 2>& wallCells)
{
  bool found = false;
  for (int axis = 0; axis < 3; ++axis)
  {
    for (int side = 0; side < 2; ++side)
    {
      Index3 next = at;
      next[axis] += 2 * side - 1;
      found = found || at[axis] == wallCells[side][axis] ||
        (grid.Held().Contains(next) && !grid.IsFluid(grid.Held().Offset(next)));
    }
  }
  return found;
}

/// A density or a viscosity.
struct Property
{
  ArrayEntry Entry;
  SampledArray Samples;
  double Factor = 1; ///< to the units of the grid

  double Variation() const { return 1 - this->Samples.Lowest / this->Samples.Highest; }
  bool IsUniform() const { return this->Variation() <= UniformShare; }
  bool IsKinematic() const { return this->Entry.Record.What == Quantity::KinematicViscosity; }
  /// Next to the walls, if it varies and there are any.
  double Typical() const
  {
    const SampledArray& s = this->Samples;
    return this->Factor *
      (s.AtWalls > 0 && !this->IsUniform() ? s.AtWalls : (s.Lowest + s.Highest) / 2);
  }
};

/// An array that is not positive is something else under the same name, as the density's deviation
/// in a stratified flow is.
std::optional<Property> FindProperty(FlowInput& input, const Roles& roles, Quantity role)
{
  const std::optional<ArrayEntry>& entry = roles.Of.at(role).Array;
  if (!entry)
  {
    return {};
  }
  const SampledArray samples = SampleFluidArray(input, *entry, FluidArrayOf(role));
  if (samples.Lowest > 0 && samples.Lowest <= samples.Highest)
  {
    return Property{ *entry, samples, entry->Record.FactorTo(input.Grid()) };
  }
  if (entry->Record.Chosen)
  {
    Fail(InfoOf(role).Role, ": '", entry->Name, "' must be positive in the fluid, but ",
      samples.Lowest <= 0 ? Concat("reaches ", samples.Lowest) : "is not finite there",
      ". Choose another array in FlowSetup, or mark the solids with its Mask.");
  }
  return {};
}

FluidField FieldOf(FlowInput& input, const Finding& role, Request& request)
{
  const std::optional<ArrayEntry> entry = Take(role, request);
  return entry ? FluidField{ entry->Name, input.Read(*entry), entry->Record.FactorTo(input.Grid()),
    !IsPerVolume(entry->Record.What) }
               : FluidField();
}

void CheckGivenViscosity(const Property& viscosity, double given, Messages& warnings)
{
  const double lowest = viscosity.Factor * viscosity.Samples.Lowest;
  const double highest = viscosity.Factor * viscosity.Samples.Highest;
  if (given > 0 && (given * OtherUnitFactor < lowest || given > OtherUnitFactor * highest))
  {
    warnings.Add("'", viscosity.Entry.Name, "' is taken as the viscosity, between ", lowest,
      " and ", highest, " with a density of 1, although Viscosity is ", given,
      ". If the array includes another density, set FlowSetup's Density.");
  }
}

/// Whether a dynamic viscosity has the values of the kinematic one, as with a density of 1.
bool ShowsUnitDensity(const std::optional<Property>& viscosity, double kinematic)
{
  return viscosity && !viscosity->IsKinematic() &&
    kinematic > (1 - DensityError) * viscosity->Factor * viscosity->Samples.Lowest &&
    kinematic < (1 + DensityError) * viscosity->Factor * viscosity->Samples.Highest;
}

void WarnOfNoDensity(const std::string& name, const char* what, Messages& warnings)
{
  warnings.Add("'", name, "' is a dynamic ", what,
    ", but the flow has no density to divide it by, so the stresses and wall units are those of a "
    "density of 1. Set FlowSetup's Density, to 1 if that is right.");
}
}

SampledArray SampleFluidArray(FlowInput& input, const ArrayEntry& entry, FluidArray what)
{
  const FlowGrid& grid = input.Grid();
  const Field values = input.Read(entry);
  std::array<Index3, 2> wallCells{};
  for (int end = 0; end < 6; ++end)
  {
    wallCells[end % 2][end / 2] = grid.WallCell(end / 2, end % 2);
  }
  SampledArray array{ entry.Name, what };
  std::vector<double> atWalls(2, 0.0);
  ForSomeSamples(grid, SamplesJudged,
    [&](const Index3& at, Index sample)
    {
      const double value = values.Get(sample);
      if (!std::isfinite(value))
      {
        return;
      }
      array.Lowest = std::min(array.Lowest, value);
      array.Highest = std::max(array.Highest, value);
      if (IsAtWall(grid, at, wallCells))
      {
        atWalls[0] += 1;
        atWalls[1] += value;
      }
    });
  grid.Ranks->Sum(atWalls);
  array.AtWalls = atWalls[0] > 0 ? atWalls[1] / atWalls[0] : 0;
  array.Lowest = grid.Ranks->Minimum(array.Lowest);
  array.Highest = -grid.Ranks->Minimum(-array.Highest);
  if (input.Part())
  {
    // An array that varies may be uniform in one part.
    std::vector<double>& seen = input.Part()->Seen->Numbers[entry.Name];
    seen = seen.empty()
      ? std::vector{ array.Lowest, array.Highest, array.AtWalls }
      : std::vector{ std::min(seen[0], array.Lowest), std::max(seen[1], array.Highest),
          seen[2] > 0 ? seen[2] : array.AtWalls };
    array.Lowest = seen[0];
    array.Highest = seen[1];
    array.AtWalls = seen[2];
  }
  return array;
}

void ReadFluid(FlowInput& input, const Roles& roles, Request& request)
{
  const FluidProperties& fluid = input.Grid().Fluid;
  const auto density = FindProperty(input, roles, Quantity::Density);
  const auto viscosity = FindProperty(input, roles, Quantity::Viscosity);
  const double reference =
    density && density->IsUniform() ? density->Typical() : fluid.DensityOrOne();
  const bool hasReference = fluid.Density > 0;
  FluidFields fields;
  if (density && !density->IsUniform())
  {
    fields.Density = FieldOf(input, roles.Of.at(Quantity::Density), request);
    fields.Density.Factor /= reference;
    fields.Density.Variation = density->Variation();
  }
  if (viscosity && !viscosity->IsUniform())
  {
    fields.Viscosity = FieldOf(input, roles.Of.at(Quantity::Viscosity), request);
    fields.Viscosity.Variation = viscosity->Variation();
    if (!density && !hasReference && !viscosity->IsKinematic())
    {
      CheckGivenViscosity(*viscosity, fluid.Viscosity, request.Warnings);
    }
  }
  else if (viscosity)
  {
    fields.Viscosity = { viscosity->Entry.Name, {}, viscosity->Typical(),
      viscosity->IsKinematic() };
  }
  else
  {
    // With a density to go with it, the description gives the dynamic viscosity.
    fields.Viscosity = { "", {}, fluid.Viscosity * (hasReference ? reference : 1), !hasReference };
  }
  fields.EddyViscosity = FieldOf(input, roles.Of.at(Quantity::EddyViscosity), request);
  fields.ModelledEnergy = FieldOf(input, roles.Of.at(Quantity::ModelledEnergy), request);
  for (FluidField* field : { &fields.Viscosity, &fields.EddyViscosity })
  {
    field->Factor /= field->PerMass ? 1 : reference;
  }
  const bool lacksDensity =
    !density && !hasReference && !ShowsUnitDensity(viscosity, fluid.Viscosity);
  if (const auto& eddy = roles.Of.at(Quantity::EddyViscosity).Array; eddy && !eddy->Record.Chosen &&
      (fields.Density || reference != 1 || lacksDensity) && MayBeDynamicEddyViscosity(eddy->Name))
  {
    request.Warnings.Add("'", eddy->Name,
      "' is taken as a kinematic eddy viscosity. To confirm it, set FlowSetup's EddyViscosity to "
      "it. If it includes the density, copy it to 'mut' with a Calculator, and choose that.");
  }
  if (fields.EddyViscosity && !fields.EddyViscosity.PerMass && lacksDensity)
  {
    WarnOfNoDensity(fields.EddyViscosity.Name, "eddy viscosity", request.Warnings);
  }
  input.SetMaterial(fields);
}

void DescribeFluid(FlowInput& input, const Roles& roles, std::optional<double>& typical,
  FluidProperties& fluid, Provenance& origins)
{
  const auto density = FindProperty(input, roles, Quantity::Density);
  const auto viscosity = FindProperty(input, roles, Quantity::Viscosity);
  if (density && Varies(density->Samples) && fluid.PressureLevel == PressureLevels::Automatic)
  {
    fluid.PressureLevel = PressureLevels::Physical;
    origins.Inferred.Add("The density varies, so the pressure's level is physical.");
  }
  if (density && density->IsUniform() && fluid.Density == 0)
  {
    fluid.Density = density->Typical();
    origins.Inferred.Add("The density is that of '", density->Entry.Name, "', which is uniform.");
  }
  if (!viscosity || fluid.Viscosity > 0)
  {
    return;
  }
  if (!density && fluid.Density == 0 && !viscosity->IsKinematic())
  {
    WarnOfNoDensity(viscosity->Entry.Name, "viscosity", origins.Assumed);
  }
  const double mass = density ? density->Typical() : fluid.DensityOrOne();
  fluid.Viscosity = viscosity->Typical() / (viscosity->IsKinematic() ? 1 : mass);
  const bool uniform = viscosity->IsUniform() && (!density || density->IsUniform());
  if (!uniform)
  {
    // With two digits, the jobs of one run mostly agree on it, and can share their sums.
    const double unit = std::pow(10, std::floor(std::log10(fluid.Viscosity)) - 1);
    fluid.Viscosity = *(typical = typical.value_or(unit * std::round(fluid.Viscosity / unit)));
  }
  origins.Inferred.Add("The viscosity is that of '", viscosity->Entry.Name, "'",
    uniform ? ", which is uniform." : ". It varies; a typical value stands in where one must do.");
}
}
