#pragma once

#include "Common/Request.h"
#include "Filters/Setup/GeometrySettings.h"

namespace wallflow
{
/// Whether the input is a mesh whose cells are no boxes of one lattice. Collective.
bool IsFreeMesh(Request& request);

/// FlowSetup's work on a pipe in such a mesh. The output is the mesh itself, as one
/// vtkUnstructuredGrid, with the description and the arrays' records. Collective.
void SetUpPipeMesh(Request& request, const GeometrySettings& shape, const FlowSettings& settings,
  const ArrayChoices& choices, const RoleSettings& statements);
}
