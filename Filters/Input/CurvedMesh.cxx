#include "Filters/Input/CurvedMesh.h"

#include "Common/Arrays.h"
#include "Common/Core/Error.h"

#include <vtkCellType.h>
#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkUnsignedCharArray.h>

#include <atomic>
#include <numeric>

namespace wallflow
{
namespace
{
struct MeshCell
{
  std::array<long long, 8> Ids{};
  std::array<Vector3, 8> Corners{};
  Index Count = 0;

  Vector3 Centre() const
  {
    Vector3 centre{};
    for (Index n = 0; n < 3 * this->Count; ++n)
    {
      centre[n % 3] += this->Corners[n / 3][n % 3] / static_cast<double>(this->Count);
    }
    return centre;
  }
  std::optional<Prism> Along(int axis) const
  {
    return Prism::Of(this->Corners.data(), this->Count, axis);
  }
};

/// Calls visit(part, number, cell) with each cell's corners in the order of a hexahedron or a quad.
template <typename Visit>
void ForEachCell(const MeshBlocks& mesh, vtkDataSet* block, const Visit& visit)
{
  mesh.ForEachCell(block,
    [&](Index part, Index number, const long long* ids, const Vector3* corners, Index count)
    {
      const int type = block->GetCellType(number);
      const bool zigzag = type == VTK_VOXEL || type == VTK_PIXEL;
      MeshCell cell;
      cell.Count = std::min<Index>(count, 8);
      for (Index n = 0; n < cell.Count; ++n)
      {
        const Index from = zigzag && n % 4 > 1 ? n ^ 1 : n;
        cell.Ids[n] = ids[from];
        cell.Corners[n] = corners[from];
      }
      if (!std::isfinite(Norm(cell.Centre())))
      {
        Fail("The input's mesh has a point whose coordinates are not finite.");
      }
      if (!zigzag && type != VTK_HEXAHEDRON && type != VTK_QUAD)
      {
        FailAsNoLattice(cell.Centre(),
          Concat("has ", count, " corners, and is no ",
            mesh.Dimension() == 3 ? "hexahedron." : "quadrilateral."));
      }
      visit(part, number, cell);
    });
}

/// What some cells show of each axis.
struct Straightness
{
  std::array<double, 3> Bent{}; ///< how many cells are not straight along it
  std::array<Vector3, 3> Example{};
};

/// The one axis along which all cells are straight.
int FindStraightAxis(const MeshBlocks& mesh, const std::string& whyNot, Communicator& ranks)
{
  std::vector<Straightness> parts;
  for (vtkDataSet* block : mesh.Blocks())
  {
    const Index first = Length(parts);
    parts.resize(first + MeshBlocks::PartsOf(block));
    ForEachCell(mesh, block,
      [&](Index part, Index, const MeshCell& cell)
      {
        Straightness& seen = parts[first + part];
        for (int axis = 0; axis < 3; ++axis)
        {
          if (!cell.Along(axis) && seen.Bent[axis]++ == 0)
          {
            seen.Example[axis] = cell.Centre();
          }
        }
      });
  }
  Straightness all;
  for (const Straightness& part : ranks.AllGather(parts))
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      all.Example[axis] = all.Bent[axis] > 0 ? all.Example[axis] : part.Example[axis];
      all.Bent[axis] += part.Bent[axis];
    }
  }
  const auto best =
    static_cast<int>(std::min_element(all.Bent.begin(), all.Bent.end()) - all.Bent.begin());
  if (std::count(all.Bent.begin(), all.Bent.end(), all.Bent[best]) > 1 ||
    (mesh.Dimension() == 2 && all.Bent[best] > 0))
  {
    throw Error(whyNot); // no axis stands out
  }
  if (all.Bent[best] > 0)
  {
    FailAsNoLattice(all.Example[best],
      Concat("is skewed or tilted along ", AxisName(best),
        ", the axis along which the mesh is most nearly straight. If the mesh is straight along "
        "another direction, turn that onto an axis with Transform."));
  }
  return best;
}
}

CurvedLattice FindCurvedLattice(
  const MeshBlocks& mesh, const std::string& whyNot, Communicator& ranks)
{
  if (mesh.Dimension() < 2)
  {
    throw Error(whyNot);
  }
  const int straight = FindStraightAxis(mesh, whyNot, ranks);
  PlaneFinder planes;
  for (vtkDataSet* block : mesh.Blocks())
  {
    std::vector<PlaneFinder> parts(MeshBlocks::PartsOf(block));
    ForEachCell(mesh, block,
      [&](Index part, Index, const MeshCell& cell)
      {
        const Prism prism = cell.Along(straight).value();
        parts[part].Add(straight, prism.Ends[0], prism.EndTolerance);
        parts[part].Add(straight, prism.Ends[1], prism.EndTolerance);
      });
    for (const PlaneFinder& part : parts)
    {
      planes.Add(part);
    }
  }
  std::vector<double> levels = planes.Finish(ranks)[straight];
  if (mesh.Dimension() == 2 && levels.size() > 1)
  {
    throw Error(whyNot);
  }

  const double limit = levels.size() > 1 ? (levels[0] + levels[1]) / 2 : Infinity;
  std::vector<Prism> layer;
  for (vtkDataSet* block : mesh.Blocks())
  {
    std::vector<std::vector<Prism>> parts(MeshBlocks::PartsOf(block));
    ForEachCell(mesh, block,
      [&](Index part, Index, const MeshCell& cell)
      {
        if (std::any_of(cell.Corners.begin(), cell.Corners.begin() + cell.Count,
              [&](const Vector3& corner) { return corner[straight] < limit; }))
        {
          parts[part].push_back(cell.Along(straight).value());
        }
      });
    for (const std::vector<Prism>& part : parts)
    {
      layer.insert(layer.end(), part.begin(), part.end());
    }
  }
  return { straight, std::move(levels), ranks.AllGather(layer) };
}

std::vector<std::vector<Index>> CurvedPlaces(
  const MeshBlocks& mesh, const CurvedLattice& lattice, bool cells)
{
  const Box points = lattice.Points();
  const Index blocks = Length(mesh.Blocks());
  std::vector<std::vector<Index>> places(cells ? blocks : 2 * blocks);
  for (Index b = 0; b < blocks; ++b)
  {
    vtkDataSet* block = mesh.Blocks()[b];
    places[b].assign(cells ? block->GetNumberOfCells() : 0, -1);
    // The lowest and the highest place of each point, plus 1.
    std::vector<std::array<std::atomic<Index>, 2>> ranges(cells ? 0 : block->GetNumberOfPoints());
    vtkUnsignedCharArray* ghosts = block->GetPointGhostArray();
    ForEachCell(mesh, block,
      [&](Index, Index number, const MeshCell& cell)
      {
        const Prism prism = cell.Along(lattice.Nodes().Straight).value();
        if (cells)
        {
          places[b][number] = CellsOf(points).Offset(lattice.CellOf(prism));
          return;
        }
        const std::array<Index3, 8> nodes = lattice.NodesOf(prism);
        for (int n = 0; n < 8; ++n)
        {
          const long long id = cell.Ids[prism.Corners[n]];
          if (ghosts && (ghosts->GetValue(id) & vtkDataSetAttributes::HIDDENPOINT) != 0)
          {
            continue;
          }
          const Index place = points.Offset(nodes[n]) + 1;
          for (int end = 0; end < 2; ++end)
          {
            Index known = ranges[id][end];
            while ((known == 0 || (end == 0 ? place < known : place > known)) &&
              !ranges[id][end].compare_exchange_weak(known, place))
            {
            }
          }
        }
      });
    for (const auto& [lowest, highest] : ranges)
    {
      places[b].push_back(lowest - 1);
      places[blocks + b].push_back(highest != lowest ? highest - 1 : -1);
    }
  }
  return places;
}
}
