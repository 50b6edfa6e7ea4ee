#pragma once

#include "Common/Core/Field.h"

class vtkUnstructuredGrid;

namespace wallflow
{
/// Joins the nodes of each element by hexahedra, or by quadrilaterals if it is one node thick.
/// `points` go by element. The cells of a mirrored element are turned right side out.
void JoinNodes(const Field& points, Index elements, const Index3& nodes, vtkUnstructuredGrid* mesh);
}
