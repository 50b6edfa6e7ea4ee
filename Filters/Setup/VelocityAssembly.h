#pragma once

// From the velocity as a solver stores it to the whole velocity at the cell centres.

#include "Filters/Checks/Components.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
enum class BaseFlow
{
  None,
  Couette,
  Poiseuille
};

/// Interleaves three scalars. One that is absent gives 0, and a vector in its place gives that
/// component. With a density they are a momentum, and are divided by it.
void JoinComponents(const FlowGrid& grid, const std::array<Field, 3>& components,
  const Field& density, const Field& velocity);

/// Averages the two faces of each cell. A face that is not stored has its wall's velocity, or at an
/// open end that of the line through the next two. `differences` gets the upper face less that
/// mean. Collective.
void CentreVelocity(const FlowGrid& grid, const Field& stored, Staggering staggering,
  const Field& centred, const Field& differences);

/// Adds a laminar profile. Couette flow runs between the walls' velocities, and Poiseuille flow has
/// `centreVelocity` along the stream. Throws, naming BaseFlow, without the walls. Collective.
void AddBaseFlow(const FlowGrid& grid, BaseFlow kind, double centreVelocity, const Field& velocity,
  Messages& warnings);
}
