#pragma once

// Assumed: the velocity and one viscosity are the whole flow. An array of a density, a viscosity, a
// phase or a turbulence model that varies says that they are not.

#include "Common/Core/ArrayNames.h"
#include "Common/Core/Error.h"

namespace wallflow
{
/// What a stage's results rest on, beyond the velocity.
enum class Reliance
{
  WallStress,    ///< the stress on the walls, and so wall units
  ViscousStress, ///< the stress in the fluid, as the dissipation does
  AllStresses    ///< both, and the Reynolds stresses
};

/// An array of the fluid or of a model, with what some of its samples hold, in the data's own
/// units.
struct SampledArray
{
  std::string Name;
  FluidArray What = FluidArray::None;
  double Lowest = Infinity;
  double Highest = -Infinity;
  double AtWalls = 0; ///< the mean over the samples next to walls
};

/// Whether it varies by enough to change a result.
bool Varies(const SampledArray& array);

/// Names in one warning those arrays that would change the stage's results by 1 % or more.
void CheckWholeFlow(const std::vector<SampledArray>& arrays, Reliance reliance,
  const FlowDescription& flow, Messages& warnings);
}
