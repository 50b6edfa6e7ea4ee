#pragma once

// The numbers by which Filters/Checks judges how a velocity is stored. Each comes from a few
// thousand samples, whatever the size of the grid. All functions are collective.

#include "Filters/Checks/Components.h"
#include "Filters/Checks/Periodicity.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// The velocity where some lines along an axis cross some planes.
struct LineSamples
{
  std::vector<Index3> Places;               ///< of the lines
  std::vector<std::vector<Vector3>> Planes; ///< by plane and then by line; NaN in solids
  bool MeetBodies = false;                  ///< a line is solid on some planes, but not on all
};

LineSamples SampleLines(
  const FlowGrid& grid, const Field& velocity, int axis, const std::vector<Index>& planes);

LineEnds SampleLineEnds(const FlowGrid& grid, const Field& velocity, int axis);

DivergenceSums SampleDivergence(const FlowGrid& grid, const Field& stored);

/// The sum of the squares of each component.
Vector3 SampleEnergy(const FlowGrid& grid, const Field& velocity);
}
