#include "Filters/Checks/WholeFlow.h"

namespace wallflow
{
namespace
{
/// Error that matters: a stress changes by the share by which the density or the viscosity does.
constexpr double StressError = 0.01;

bool Matters(const SampledArray& array, Reliance reliance, const FlowDescription& flow)
{
  const bool wallsAlone = reliance == Reliance::WallStress;
  if (!Varies(array) || array.What != FluidArray::EddyViscosity)
  {
    return Varies(array) &&
      (array.What != FluidArray::ModelledEnergy || reliance == Reliance::AllStresses);
  }
  const Units& unit = flow.Scales.GridUnit;
  return !(wallsAlone && flow.Boundaries.FrictionVelocity > 0) &&
    (wallsAlone ? array.AtWalls : array.Highest) >
    StressError * flow.Fluid.Viscosity * unit.Length * unit.Velocity;
}

const char* WordsFor(FluidArray what)
{
  switch (what)
  {
    case FluidArray::Density:
      return "a density";
    case FluidArray::Viscosity:
      return "a viscosity";
    case FluidArray::Phase:
      return "a phase";
    case FluidArray::EddyViscosity:
      return "an eddy viscosity";
    default:
      return "a modelled energy";
  }
}
}

bool Varies(const SampledArray& array)
{
  const double size =
    array.What == FluidArray::Phase ? 1 : std::max(std::abs(array.Lowest), std::abs(array.Highest));
  return array.Highest - array.Lowest > StressError * size;
}

void CheckWholeFlow(const std::vector<SampledArray>& arrays, Reliance reliance,
  const FlowDescription& flow, Messages& warnings)
{
  const FlowBoundaries& ends = flow.Boundaries;
  if (reliance == Reliance::WallStress && !ends.HasSolids && !ends.HasWall(0) && !ends.HasWall(1) &&
    !ends.HasWall(2))
  {
    return;
  }
  std::vector<std::string> named;
  bool modelsWall = false;
  for (const SampledArray& array : arrays)
  {
    if (Matters(array, reliance, flow))
    {
      named.push_back(Concat("'", array.Name, "' (", WordsFor(array.What), " that varies)"));
      modelsWall = modelsWall ||
        (array.What == FluidArray::EddyViscosity && Matters(array, Reliance::WallStress, flow));
    }
  }
  if (named.empty())
  {
    return;
  }
  constexpr std::array<const char*, 3> results{ "The wall shear, and so wall units,",
    "The viscous stress and the dissipation", "The stresses, the dissipation and wall units" };
  warnings.Add(results[static_cast<int>(reliance)],
    " are those of the resolved velocity in a fluid of one density and viscosity. They leave out ",
    Join(named, ", "), ". ",
    modelsWall ? "For a modelled wall, give FlowSetup the solver's FrictionVelocity. " : "",
    "To accept this, deselect ", named.size() == 1 ? "that array" : "those arrays",
    " in the reader.");
}
}
