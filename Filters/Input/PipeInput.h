#pragma once

// A pipe in any mesh, as the filters see it: a cylindrical grid with one cell for each ring, which
// holds the means of the arrays. Roles, wall units, checks and saving work on that as on any grid.
// Only the moments, and the shear on each face, go back to the samples.

#include "Filters/Input/FlowInput.h"
#include "Filters/Statistics/Snapshot.h"

namespace wallflow
{
/// A pipe's rings, which are kept for as long as its mesh stays the same.
struct PipeMemory;

/// The grid of the rings; null if the input is no pipe. Collective.
vtkSmartPointer<vtkDataSet> RingGridOf(Request& request, const ArrayChoices& choices,
  const std::optional<std::vector<double>>& station, std::shared_ptr<PipeMemory>& memory);

/// The samples behind such a grid; null for any other.
std::shared_ptr<const RingSamples> SamplesBehind(vtkDataSet* grid);

/// Fills WallShear's outputs from such a grid, whose fluid has been read. Collective.
void WritePipeShear(Request& request, FlowInput& input, const ArrayEntry& velocity);
}
