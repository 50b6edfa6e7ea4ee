#include "Filters/Input/MeshBlocks.h"

#include "Common/Arrays.h"
#include "Common/Core/Error.h"
#include "Common/Core/ParallelFor.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCompositeDataSet.h>
#include <vtkGenericCell.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkMatrix4x4.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <atomic>
#include <string_view>

namespace wallflow
{
namespace
{
constexpr Index CellsPerPart = 65536;

/// Reads the positions of many points in one loop, so that their cache misses overlap.
void GatherPoints(
  vtkDataSet* block, const std::vector<long long>& ids, std::vector<Vector3>& positions)
{
  positions.resize(ids.size());
  auto* set = vtkPointSet::SafeDownCast(block);
  const Field view = set ? ViewOf(set->GetPoints()->GetData()) : Field();
  for (std::size_t n = 0; !view && n < ids.size(); ++n)
  {
    block->GetPoint(ids[n], positions[n].data());
  }
  Dispatch(view.Type,
    [&](auto real)
    {
      for (std::size_t n = 0; view && n < ids.size(); ++n)
      {
        const auto* point = view.Tuple<decltype(real)>(ids[n]);
        positions[n] = { point[0], point[1], point[2] };
      }
    });
}

/// The arrays that hold a block's mesh; some may be null.
std::vector<vtkDataArray*> MeshArrays(vtkDataSet* block)
{
  std::vector<vtkDataArray*> arrays{ block->GetCellGhostArray(), block->GetPointGhostArray() };
  auto* set = vtkPointSet::SafeDownCast(block);
  arrays.push_back(set && set->GetPoints() ? set->GetPoints()->GetData() : nullptr);
  std::vector<vtkCellArray*> cells;
  if (auto* grid = vtkUnstructuredGrid::SafeDownCast(block))
  {
    cells = { grid->GetCells() };
  }
  else if (auto* surface = vtkPolyData::SafeDownCast(block))
  {
    cells = { surface->GetVerts(), surface->GetLines(), surface->GetPolys() };
  }
  for (vtkCellArray* list : cells)
  {
    arrays.push_back(list ? list->GetConnectivityArray() : nullptr);
  }
  auto* lines = vtkRectilinearGrid::SafeDownCast(block);
  for (int axis = 0; lines && axis < 3; ++axis)
  {
    arrays.push_back(CoordinatesOf(lines, axis));
  }
  return arrays;
}

std::size_t HashOfBytes(const void* data, std::size_t size)
{
  constexpr std::size_t step = std::size_t{ 1 } << 20;
  const auto hash = [](const void* first, std::size_t count) {
    return std::hash<std::string_view>()({ static_cast<const char*>(first), count });
  };
  std::vector<std::size_t> parts((size + step - 1) / step);
  ParallelFor(Length(parts), static_cast<Index>(size / 8),
    [&](Index begin, Index end)
    {
      for (Index part = begin; part < end; ++part)
      {
        parts[part] =
          hash(static_cast<const char*>(data) + part * step, std::min(step, size - part * step));
      }
    });
  return hash(parts.data(), parts.size() * sizeof(std::size_t));
}

template <typename Value>
std::size_t HashOfValues(vtkDataArray* array)
{
  auto* plain = vtkAOSDataArrayTemplate<Value>::FastDownCast(array);
  return plain ? HashOfBytes(plain->GetPointer(0), plain->GetNumberOfValues() * sizeof(Value))
               : array->GetMTime();
}

std::size_t HashOf(vtkDataArray* array)
{
  switch (array ? array->GetDataType() : VTK_VOID)
  {
    vtkTemplateMacro(return HashOfValues<VTK_TT>(array));
    default:
      return 0;
  }
}

/// A block's sizes, and what places an image.
std::size_t HashOfShape(vtkDataSet* block)
{
  std::vector<double> shape{ static_cast<double>(block->GetDataObjectType()),
    static_cast<double>(block->GetNumberOfCells()),
    static_cast<double>(
      block->GetCellData()->GetNumberOfArrays() + block->GetPointData()->GetNumberOfArrays() > 0) };
  if (block->GetExtentType() == VTK_3D_EXTENT)
  {
    const int* extent = block->GetInformation()->Get(vtkDataObject::DATA_EXTENT());
    shape.insert(shape.end(), extent, extent + 6);
  }
  if (auto* image = vtkImageData::SafeDownCast(block))
  {
    const double* matrix = image->GetIndexToPhysicalMatrix()->GetData();
    shape.insert(shape.end(), matrix, matrix + 16);
  }
  return HashOfBytes(shape.data(), shape.size() * sizeof(double));
}
}

bool MeshMemory::HasChanged(vtkDataObject* data)
{
  const auto describe = [&](const std::function<std::size_t(vtkDataArray*)>& of)
  {
    std::vector<std::size_t> marks{ 0 };
    for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(data))
    {
      marks.push_back(HashOfShape(block));
      for (vtkDataArray* array : MeshArrays(block))
      {
        marks.push_back(of(array));
      }
    }
    return marks;
  };
  const auto stamps = describe([](vtkDataArray* array) { return array ? array->GetMTime() : 0; });
  if (std::exchange(this->Stamps, stamps) == stamps)
  {
    return false;
  }
  const auto hashes = describe(HashOf);
  return std::exchange(this->Hashes, hashes) != hashes;
}

MeshBlocks::MeshBlocks(vtkDataObject* data, Communicator& ranks)
{
  // Of each block: its highest dimension, and then whether it has arrays, which zones may lack.
  std::vector<std::pair<vtkDataSet*, int>> ranked;
  int best = 0;
  for (vtkDataSet* block : vtkCompositeDataSet::GetDataSets(data))
  {
    std::array<bool, 256> seen{};
    const Index cells = block->GetNumberOfCells();
    auto* grid = vtkUnstructuredGrid::SafeDownCast(block);
    for (Index cell = 0; cell < cells; ++cell)
    {
      seen[(grid ? grid->vtkUnstructuredGrid::GetCellType(cell) : block->GetCellType(cell)) & 255] =
        true;
    }
    int dimension = 0;
    for (int type = VTK_EMPTY_CELL + 1; type < 256; ++type)
    {
      if (seen[type])
      {
        vtkNew<vtkGenericCell> cell;
        cell->SetCellType(type);
        dimension = std::max(dimension, this->DimensionOfType[type] = cell->GetCellDimension());
      }
    }
    const bool hasArrays =
      block->GetCellData()->GetNumberOfArrays() + block->GetPointData()->GetNumberOfArrays() > 0;
    best = std::max(best, ranked.emplace_back(block, 2 * dimension + (hasArrays ? 1 : 0)).second);
  }
  best = static_cast<int>(-ranks.Minimum(-best));
  this->Highest = best / 2;
  for (const auto& [block, rank] : ranked)
  {
    if (rank == best && this->Highest > 0)
    {
      this->Kept.push_back(block);
    }
  }
}

Index MeshBlocks::PartsOf(vtkDataSet* block)
{
  return (block->GetNumberOfCells() + CellsPerPart - 1) / CellsPerPart;
}

void MeshBlocks::ForEachCell(vtkDataSet* block, const Visitor& visit) const
{
  constexpr Index batch = 256;
  constexpr int leftOut = vtkDataSetAttributes::DUPLICATECELL | vtkDataSetAttributes::HIDDENCELL |
    vtkDataSetAttributes::REFINEDCELL;
  const Index cells = block->GetNumberOfCells();
  vtkUnsignedCharArray* ghosts = block->GetCellGhostArray();
  block->GetCellPoints(0, vtkNew<vtkIdList>()); // the first call is not safe in threads
  ParallelFor(PartsOf(block), cells,
    [&](Index firstPart, Index endPart)
    {
      vtkNew<vtkIdList> points;
      std::vector<long long> ids;
      std::vector<std::pair<Index, Index>> counts;
      std::vector<Vector3> corners;
      for (Index first = firstPart * CellsPerPart; first < std::min(cells, endPart * CellsPerPart);
           first += batch)
      {
        ids.clear();
        counts.clear();
        for (Index cell = first; cell < std::min(cells, first + batch); ++cell)
        {
          if (this->DimensionOfType[block->GetCellType(cell) & 255] == this->Highest &&
            !(ghosts && (ghosts->GetValue(cell) & leftOut) != 0))
          {
            block->GetCellPoints(cell, points);
            ids.insert(ids.end(), points->begin(), points->end());
            counts.emplace_back(cell, points->GetNumberOfIds());
          }
        }
        const auto isStray = [all = block->GetNumberOfPoints()](long long id)
        { return id < 0 || id >= all; };
        if (std::any_of(ids.begin(), ids.end(), isStray))
        {
          Fail("The input's mesh has a cell with a point that does not exist.");
        }
        GatherPoints(block, ids, corners);
        Index next = 0;
        for (const auto& [cell, count] : counts)
        {
          if (count > 0)
          {
            visit(first / CellsPerPart, cell, &ids[next], &corners[next], count);
          }
          next += count;
        }
      }
    });
}

Lattice MeshBlocks::FindLattice(Communicator& ranks) const
{
  PlaneFinder all;
  Index cells = 0;
  for (vtkDataSet* block : this->Kept)
  {
    std::vector<PlaneFinder> parts(PartsOf(block));
    this->ForEachCell(block,
      [&](Index part, Index, const long long*, const Vector3* corners, Index count)
      { parts[part].Add(CellBox(corners, count, this->Highest)); });
    for (const PlaneFinder& part : parts)
    {
      all.Add(part);
    }
    cells += block->GetNumberOfCells();
  }
  Lattice lattice{ all.Finish(ranks) };
  const Box points = lattice.Points();
  const double size = static_cast<double>(points.Size(0)) * static_cast<double>(points.Size(1)) *
    static_cast<double>(points.Size(2));
  if (cells = ranks.Sum(cells); size > 1e6 + 1e3 * static_cast<double>(cells))
  {
    Fail("The input's mesh is not Cartesian: its ", cells, " cells end on ", points.Size(0), " x ",
      points.Size(1), " x ", points.Size(2), " different planes.");
  }
  return lattice;
}

std::vector<std::vector<Index>> MeshBlocks::Places(const Lattice& lattice, bool cells) const
{
  const Box points = lattice.Points();
  const Box allCells = CellsOf(points);
  std::vector<std::vector<Index>> places;
  for (vtkDataSet* block : this->Kept)
  {
    std::vector<Index>& own =
      places.emplace_back(cells ? block->GetNumberOfCells() : block->GetNumberOfPoints(), -1);
    std::vector<std::atomic<bool>> placed(cells ? 0 : own.size());
    vtkUnsignedCharArray* ghosts = block->GetPointGhostArray();
    this->ForEachCell(block,
      [&](Index, Index cell, const long long* ids, const Vector3* corners, Index count)
      {
        const Index3 at = lattice.CellOf(CellBox(corners, count, this->Highest));
        if (cells)
        {
          own[cell] = allCells.Offset(at);
        }
        for (Index n = 0; !cells && n < count; ++n)
        {
          const bool hidden =
            ghosts && (ghosts->GetValue(ids[n]) & vtkDataSetAttributes::HIDDENPOINT) != 0;
          if (!hidden && !placed[ids[n]].load(std::memory_order_relaxed) &&
            !placed[ids[n]].exchange(true))
          {
            own[ids[n]] = points.Offset(lattice.PointAt(corners[n]));
          }
        }
      });
  }
  return places;
}
}
