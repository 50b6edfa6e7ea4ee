#include "Readers/ElementCells.h"

#include "Common/Arrays.h"
#include "Common/Core/ParallelFor.h"

#include <vtkCellArray.h>
#include <vtkCellType.h>
#include <vtkMath.h>
#include <vtkTypeInt64Array.h>
#include <vtkUnstructuredGrid.h>

namespace wallflow
{
namespace
{
bool IsMirrored(const Field& points, Index first, const Index3& strides)
{
  std::array<Vector3, 3> edges{};
  for (int direction = 0; direction < 3; ++direction)
  {
    for (int c = 0; c < 3; ++c)
    {
      edges[direction][c] = points.Get(first + strides[direction], c) - points.Get(first, c);
    }
  }
  edges[2] = strides[2] == 0 ? Vector3{ 0, 0, 1 } : edges[2];
  return vtkMath::Determinant3x3(edges[0].data(), edges[1].data(), edges[2].data()) < 0;
}
}

void JoinNodes(const Field& points, Index elements, const Index3& nodes, vtkUnstructuredGrid* mesh)
{
  const Box block{ {}, nodes };
  const Box cells = CellsOf(block);
  const bool isFlat = nodes[2] == 1;
  const Index3 strides{ 1, nodes[0], isFlat ? 0 : nodes[0] * nodes[1] };
  const int corners = isFlat ? 4 : 8;
  const auto ids = NewArray<vtkTypeInt64Array>("", elements * cells.Count() * corners);
  ParallelFor(elements, elements * cells.Count(),
    [&](Index begin, Index end)
    {
      auto* next = ids->GetPointer(begin * cells.Count() * corners);
      for (Index first = begin * block.Count(); first < end * block.Count(); first += block.Count())
      {
        const int turn = IsMirrored(points, first, strides) ? 1 : 0;
        const std::array<Index, 4> round{ 0, strides[turn], strides[0] + strides[1],
          strides[1 - turn] };
        ForEachSample(cells,
          [&](const Index3& cell)
          {
            for (int corner = 0; corner < corners; ++corner)
            {
              *next++ = first + block.Offset(cell) + round[corner % 4] + corner / 4 * strides[2];
            }
          });
      }
    });
  vtkNew<vtkCellArray> joined;
  joined->SetData(corners, ids);
  mesh->SetCells(isFlat ? VTK_QUAD : VTK_HEXAHEDRON, joined);
}
}
