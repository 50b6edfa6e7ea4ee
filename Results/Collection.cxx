#include "Results/Collection.h"

#include "Common/Arrays.h"
#include "Common/Core/Error.h"
#include "Common/Request.h"

#include <vtkCellData.h>
#include <vtkCharArray.h>
#include <vtkCommunicator.h>
#include <vtkCompositeDataIterator.h>
#include <vtkCompositeDataSet.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkPointData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>
#include <vtkTable.h>

#include <algorithm>

namespace wallflow
{
namespace
{
constexpr const char* LayoutName = "Layout";

vtkAbstractArray* Find(const ArrayList& arrays, const std::string& name)
{
  const auto found = std::find_if(
    arrays.begin(), arrays.end(), [&](const auto& array) { return name == array->GetName(); });
  return found == arrays.end() ? nullptr : found->Get();
}

void AddNew(vtkFieldData* data, ArrayList& arrays)
{
  for (int n = 0; data && n < data->GetNumberOfArrays(); ++n)
  {
    vtkAbstractArray* array = data->GetAbstractArray(n);
    if (array && array->GetName() && !Find(arrays, array->GetName()))
    {
      arrays.emplace_back(array);
    }
  }
}

Box LatticeOf(vtkDataObject* data)
{
  const int* extent = data->GetExtentType() == VTK_3D_EXTENT &&
      (IsGrid(data) || vtkStructuredGrid::SafeDownCast(data))
    ? data->GetInformation()->Get(vtkDataObject::DATA_EXTENT())
    : nullptr;
  return extent ? PointsOf(extent) : Box();
}

/// Of a grid along x, y and z; else none.
ArrayList LinesOf(vtkDataSet* data, const Box& points)
{
  auto* image = vtkImageData::SafeDownCast(data);
  if (!IsGrid(data) || (image && !image->GetDirectionMatrix()->IsIdentity()))
  {
    return {};
  }
  ArrayList lines;
  for (int axis = 0; axis < 3; ++axis)
  {
    std::vector<double> line;
    for (Index n = 0; n < points.Size(axis); ++n)
    {
      line.push_back(image
          ? image->GetOrigin()[axis] +
            image->GetSpacing()[axis] * static_cast<double>(points.Begin[axis] + n)
          : CoordinatesOf(vtkRectilinearGrid::SafeDownCast(data), axis)->GetComponent(n, 0));
    }
    lines.emplace_back(NewArrayOf(std::string(1, "XYZ"[axis]), line));
  }
  return lines;
}

/// A cell lies at the mean of its points.
void AddPlaces(vtkDataSet* data, Collection& piece)
{
  std::vector<double> points(3 * data->GetNumberOfPoints());
  for (Index n = 0; n < data->GetNumberOfPoints(); ++n)
  {
    data->GetPoint(n, &points[3 * n]);
  }
  std::vector<double> cells(3 * data->GetNumberOfCells(), 0.0);
  vtkNew<vtkIdList> corners;
  for (Index n = 0; n < data->GetNumberOfCells(); ++n)
  {
    data->GetCellPoints(n, corners);
    for (Index k = 0, count = corners->GetNumberOfIds(); k < 3 * count; ++k)
    {
      cells[3 * n + k % 3] +=
        points[3 * corners->GetId(k / 3) + k % 3] / static_cast<double>(count);
    }
  }
  piece.Parts[Collection::PointPlaces] = { NewArrayOf("Place", points, 3) };
  piece.Parts[Collection::CellPlaces] = { NewArrayOf("Place", cells, 3) };
}

Collection PieceOf(vtkDataObject* data, Collection::Detail detail, Index block)
{
  Collection piece;
  auto* table = vtkTable::SafeDownCast(data);
  auto* set = vtkDataSet::SafeDownCast(data);
  if (!table && !set && detail != Collection::OnlyValues)
  {
    Fail("The data is a ", data->GetClassName(), ", but only tables and data sets have arrays.");
  }
  AddNew(data->GetFieldData(), piece.Parts[Collection::Values]);
  piece.Block = block;
  piece.IsTable = table != nullptr;
  piece.HasSamples = table ? table->GetNumberOfRows() > 0 : set && set->GetNumberOfPoints() > 0;
  piece.Lattice = piece.HasSamples ? LatticeOf(data) : Box();
  if (detail == Collection::OnlyValues)
  {
    return piece;
  }
  AddNew(table ? table->GetRowData() : set->GetPointData(), piece.Parts[Collection::Points]);
  AddNew(table ? nullptr : set->GetCellData(), piece.Parts[Collection::Cells]);
  for (const auto part : { Collection::Points, Collection::Cells })
  {
    ArrayList& arrays = piece.Parts[part];
    vtkAbstractArray* ghosts = Find(arrays, vtkDataSetAttributes::GhostArrayName());
    if (detail == Collection::OnlyPlaces)
    {
      arrays = ArrayList(ghosts ? 1 : 0, ghosts);
    }
  }
  if (set && piece.HasSamples && detail != Collection::WithArrays &&
    (piece.Parts[Collection::Lines] = LinesOf(set, piece.Lattice)).empty())
  {
    AddPlaces(set, piece);
  }
  return piece;
}

std::vector<Collection> PiecesOf(vtkDataObject* data, Collection::Detail detail)
{
  auto* composite = vtkCompositeDataSet::SafeDownCast(data);
  if (!composite)
  {
    return { PieceOf(data, detail, 0) };
  }
  std::vector<Collection> pieces(1);
  AddNew(data->GetFieldData(), pieces[0].Parts[Collection::Values]);
  const auto leaf = vtk::TakeSmartPointer(composite->NewIterator());
  for (leaf->InitTraversal(); !leaf->IsDoneWithTraversal(); leaf->GoToNextItem())
  {
    // The partitions of one data set are not blocks of their own.
    pieces.push_back(PieceOf(leaf->GetCurrentDataObject(), detail,
      data->IsA("vtkPartitionedDataSet") ? 0 : leaf->GetCurrentFlatIndex()));
  }
  return pieces;
}

Bytes Marshalled(const Collection& piece)
{
  vtkNew<vtkTable> table;
  vtkNew<vtkCharArray> buffer;
  piece.Store(table);
  if (!vtkCommunicator::MarshalDataObject(table, buffer))
  {
    Fail("The data cannot be sent to another rank.");
  }
  return { buffer->GetPointer(0), buffer->GetPointer(0) + buffer->GetNumberOfValues() };
}

Collection Unmarshalled(char* bytes, Index count)
{
  vtkNew<vtkCharArray> buffer;
  buffer->SetArray(bytes, count, 1);
  const auto table = vtkCommunicator::UnMarshalDataObject(buffer);
  if (!vtkTable::SafeDownCast(table))
  {
    Fail("The data of another rank cannot be read.");
  }
  return Collection::Stored(vtkTable::SafeDownCast(table));
}

/// The pieces of the other ranks.
std::vector<Collection> Gathered(
  const std::vector<Collection>& mine, Communicator& ranks, bool toAll)
{
  Bytes bytes;
  std::vector<Index> sizes;
  for (std::size_t n = 0; n < mine.size() && (toAll || ranks.Rank() > 0); ++n)
  {
    const Bytes piece = Marshalled(mine[n]);
    bytes.insert(bytes.end(), piece.begin(), piece.end());
    sizes.push_back(Length(piece));
  }
  sizes = toAll ? ranks.AllGather(sizes) : ranks.Gather(sizes);
  bytes = toAll ? ranks.AllGather(bytes) : ranks.Gather(bytes);
  std::vector<Collection> pieces = toAll || ranks.Rank() > 0 ? std::vector<Collection>() : mine;
  char* next = bytes.data();
  for (const Index size : sizes)
  {
    pieces.push_back(Unmarshalled(next, size));
    next += size;
  }
  return pieces;
}

/// What a part's arrays are laid out over in a structured grid.
Box BoxOf(const Box& points, int part, const std::string& name)
{
  if (part == Collection::Lines)
  {
    const int axis = name[0] - 'X';
    return { { points.Begin[axis], 0, 0 }, { points.End[axis], 1, 1 } };
  }
  return part == Collection::Cells || part == Collection::CellPlaces ? CellsOf(points) : points;
}

/// Calls copy(first, count) for each run of the tuples from `begin` to `end` that are no ghosts.
template <typename Copy>
void ForEachOwnRun(const Collection& piece, int part, Index begin, Index end, Copy&& copy)
{
  const bool onCells = part == Collection::Cells || part == Collection::CellPlaces;
  auto* ghosts =
    vtkDataArray::SafeDownCast(Find(piece.Parts[onCells ? Collection::Cells : Collection::Points],
      vtkDataSetAttributes::GhostArrayName()));
  static_assert(
    int{ vtkDataSetAttributes::DUPLICATECELL } == int{ vtkDataSetAttributes::DUPLICATEPOINT });
  const auto isOwn = [&](Index n)
  {
    return (static_cast<int>(ghosts->GetComponent(n, 0)) & vtkDataSetAttributes::DUPLICATECELL) ==
      0;
  };
  for (Index first = begin; first < end;)
  {
    Index last = ghosts && part != Collection::Lines ? first : end;
    while (last < end && isOwn(last))
    {
      ++last;
    }
    if (last > first)
    {
      copy(first, last - first);
    }
    first = last + 1;
  }
}

vtkSmartPointer<vtkAbstractArray> Placed(const std::vector<Collection>& pieces, int part,
  const std::vector<vtkAbstractArray*>& arrays, const Box& lattice)
{
  const Box whole = BoxOf(lattice, part, arrays[0]->GetName());
  vtkSmartPointer<vtkAbstractArray> all = NewLike(arrays[0], whole.Count());
  // A ghost's value may be wrong, so it stays only where no piece owns the sample.
  for (const bool ownOnly : { false, true })
  {
    for (std::size_t n = 0; n < pieces.size(); ++n)
    {
      const Box box = BoxOf(pieces[n].Lattice, part, arrays[n]->GetName());
      if (arrays[n]->GetNumberOfTuples() != box.Count())
      {
        Fail("The array '", arrays[n]->GetName(), "' does not have the size of its grid.");
      }
      if (!ownOnly)
      {
        CopyTuples(box.Intersect(whole), arrays[n], box, all, whole);
        continue;
      }
      ForEachRow(whole.Contains(box) ? box : Box(),
        [&](Index j, Index k)
        {
          const Index row = box.Offset(box.Begin[0], j, k);
          ForEachOwnRun(pieces[n], part, row, row + box.Size(0),
            [&](Index first, Index count) {
              all->InsertTuples(
                whole.Offset(box.Begin[0], j, k) + first - row, count, first, arrays[n]);
            });
        });
    }
  }
  return all;
}

vtkSmartPointer<vtkAbstractArray> Appended(
  const std::vector<Collection>& pieces, int part, const std::vector<vtkAbstractArray*>& arrays)
{
  vtkSmartPointer<vtkAbstractArray> all = NewLike(arrays[0], 0);
  for (std::size_t n = 0; n < pieces.size(); ++n)
  {
    ForEachOwnRun(pieces[n], part, 0, arrays[n]->GetNumberOfTuples(),
      [&](Index first, Index count)
      { all->InsertTuples(all->GetNumberOfTuples(), count, first, arrays[n]); });
  }
  return all;
}

Collection Joined(std::vector<Collection> pieces)
{
  Collection all;
  for (const Collection& piece : pieces)
  {
    all.IsTable = all.IsTable || piece.IsTable;
    all.HasSamples = all.HasSamples || piece.HasSamples;
    for (const auto& array : piece.Parts[Collection::Values])
    {
      ArrayList& values = all.Parts[Collection::Values];
      values.insert(values.end(), Find(values, array->GetName()) ? 0 : 1, array);
    }
  }
  // Without any samples, the first piece that has arrays tells their names.
  const auto isVoid = [&](const Collection& piece)
  {
    return all.HasSamples
      ? !piece.HasSamples
      : piece.Parts[Collection::Points].empty() && piece.Parts[Collection::Cells].empty();
  };
  pieces.erase(std::remove_if(pieces.begin(), pieces.end(), isVoid), pieces.end());
  const bool isLattice = std::all_of(pieces.begin(), pieces.end(),
    [&](const Collection& piece)
    { return !piece.Lattice.Empty() && piece.Block == pieces[0].Block; });
  for (std::size_t n = 0; isLattice && n < pieces.size(); ++n)
  {
    all.Lattice = Around(all.Lattice, pieces[n].Lattice);
  }
  for (int part = Collection::Points; !pieces.empty() && part < Collection::PartCount; ++part)
  {
    for (const auto& first : pieces[0].Parts[part])
    {
      std::vector<vtkAbstractArray*> arrays;
      for (const Collection& piece : pieces)
      {
        vtkAbstractArray* array = Find(piece.Parts[part], first->GetName());
        if (array && array->GetNumberOfComponents() == first->GetNumberOfComponents() &&
          array->IsNumeric() == first->IsNumeric())
        {
          arrays.push_back(array);
        }
      }
      if (arrays.size() < pieces.size() || (part == Collection::Lines && !isLattice) ||
        std::string(first->GetName()) == vtkDataSetAttributes::GhostArrayName())
      {
        continue;
      }
      all.Parts[part].push_back(!isLattice ? Appended(pieces, part, arrays)
          : pieces.size() > 1              ? Placed(pieces, part, arrays, all.Lattice)
                                           : first);
    }
  }
  return all;
}
}

Collection Collection::Of(vtkDataObject* data, Detail detail, Communicator& ranks, bool toAll)
{
  const std::vector<Collection> mine = PiecesOf(data, detail);
  return Joined(ranks.Size() > 1 ? Gathered(mine, ranks, toAll) : mine);
}

void Collection::Store(vtkTable* table) const
{
  std::vector<double> layout;
  for (const Index number : { this->Lattice.Size(0), this->Lattice.Size(1), this->Lattice.Size(2),
         this->Lattice.Begin[0], this->Lattice.Begin[1], this->Lattice.Begin[2],
         Index{ this->IsTable }, Index{ this->HasSamples }, this->Block })
  {
    layout.push_back(static_cast<double>(number));
  }
  table->GetFieldData()->AddArray(NewArrayOf(LayoutName, layout));
  for (int part = 0; part < PartCount; ++part)
  {
    for (const auto& array : this->Parts[part])
    {
      const vtkSmartPointer<vtkAbstractArray> renamed = NewLike(array, 0);
      if (auto* numbers = vtkDataArray::SafeDownCast(renamed))
      {
        numbers->ShallowCopy(vtkDataArray::SafeDownCast(array));
      }
      else
      {
        renamed->DeepCopy(array);
      }
      renamed->SetName(Concat(part, array->GetName()).c_str());
      table->GetFieldData()->AddArray(renamed);
    }
  }
}

Collection Collection::Stored(vtkTable* table)
{
  Collection piece;
  ArrayList arrays;
  AddNew(table->GetFieldData(), arrays);
  for (const auto& array : arrays)
  {
    const std::string name = array->GetName();
    if (name != LayoutName)
    {
      array->SetName(name.substr(1).c_str());
      piece.Parts.at(name[0] - '0').push_back(array);
      continue;
    }
    const auto number = [&](int n)
    { return static_cast<Index>(array->GetVariantValue(n).ToDouble()); };
    piece.Lattice = { { number(3), number(4), number(5) },
      { number(3) + number(0), number(4) + number(1), number(5) + number(2) } };
    piece.IsTable = number(6) != 0;
    piece.HasSamples = number(7) != 0;
    piece.Block = number(8);
  }
  return piece;
}

vtkSmartPointer<vtkAbstractArray> NewLike(vtkAbstractArray* array, Index tuples)
{
  auto like = vtk::TakeSmartPointer(vtkAbstractArray::CreateArray(array->GetDataType()));
  like->SetName(array->GetName());
  like->SetNumberOfComponents(array->GetNumberOfComponents());
  like->SetNumberOfTuples(tuples);
  if (auto* numbers = vtkDataArray::SafeDownCast(like))
  {
    numbers->Fill(0);
  }
  return like;
}

void CopyTuples(const Box& part, vtkAbstractArray* source, const Box& sourceBox,
  vtkAbstractArray* target, const Box& targetBox)
{
  ForEachRow(part,
    [&](Index j, Index k)
    {
      target->InsertTuples(targetBox.Offset(part.Begin[0], j, k), part.Size(0),
        sourceBox.Offset(part.Begin[0], j, k), source);
    });
}

void AskForPiece(vtkInformation* input, const Communicator& ranks)
{
  if (input->Has(Pipeline::WHOLE_EXTENT()))
  {
    input->Set(Pipeline::UPDATE_EXTENT(), input->Get(Pipeline::WHOLE_EXTENT()), 6);
  }
  input->Remove(Pipeline::EXACT_EXTENT());
  input->Set(Pipeline::UPDATE_PIECE_NUMBER(), ranks.Rank());
  input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), ranks.Size());
  input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
}
}
