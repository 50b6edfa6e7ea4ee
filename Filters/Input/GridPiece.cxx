#include "Filters/Input/GridPiece.h"

#include "Common/RecordStorage.h"

#include <vtkDataSetAttributes.h>
#include <vtkImageData.h>
#include <vtkRectilinearGrid.h>
#include <vtkUnsignedCharArray.h>

namespace wallflow
{
GridPiece::GridPiece(Request& request, const Box& points, const NodePlaces& places)
  : Ghosts(request.Ranks.Size() > 1
        ? std::max(0, request.OutputInformation()->Get(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS()))
        : 0)
  , Boxes(points, request.Ranks.Size(), this->Ghosts)
{
  request.NewGrids[0] = this->Boxes.Whole();
  if (places)
  {
    this->Grid = NewStructuredGrid(this->Boxes.Of(request.Ranks.Rank(), false), places);
    this->MarkGhosts(request.Ranks);
  }
}

GridPiece::GridPiece(Request& request, const GridLines& lines)
  : GridPiece(request, PointsOf(lines), nullptr)
{
  const Box points = this->Boxes.Of(request.Ranks.Rank(), false);
  if (request.Output<vtkImageData>())
  {
    const auto step = [&](int axis)
    {
      return lines[axis].size() > 1
        ? (lines[axis].back() - lines[axis][0]) / static_cast<double>(lines[axis].size() - 1)
        : 1;
    };
    vtkNew<vtkImageData> image;
    image->SetOrigin(lines[0][0], lines[1][0], lines[2][0]);
    image->SetSpacing(step(0), step(1), step(2));
    image->SetExtent(ExtentOf(points).data());
    this->Grid = image;
  }
  else
  {
    vtkNew<vtkRectilinearGrid> grid;
    grid->SetExtent(ExtentOf(points).data());
    for (int axis = 0; axis < 3 && !points.Empty(); ++axis)
    {
      SetCoordinates(grid, axis,
        { lines[axis].begin() + points.Begin[axis], lines[axis].begin() + points.End[axis] });
    }
    this->Grid = grid;
  }
  this->MarkGhosts(request.Ranks);
}

void GridPiece::MarkGhosts(const Communicator& ranks) const
{
  if (this->Ghosts > 0 && !this->Boxes.Of(ranks.Rank(), false).Empty())
  {
    const Partition real(this->Boxes.Whole(), ranks.Size(), 0);
    this->Grid->GenerateGhostArray(ExtentOf(real.Of(ranks.Rank(), false)).data());
  }
}

void GridPiece::AddArray(
  vtkDataArray* values, int type, const ArrayEntry& source, bool onCells) const
{
  vtkSmartPointer<vtkDataArray> array = values;
  if (type != values->GetDataType())
  {
    array.TakeReference(vtkDataArray::CreateDataArray(type));
    array->DeepCopy(values);
    array->SetName(values->GetName());
  }
  PutRecord(array, source.Record, onCells, source.UnitsLabel);
  AttributesOf(this->Grid, onCells)->AddArray(array);
}

vtkSmartPointer<vtkDataSet> Recentre(Request& request, FlowInput& input)
{
  const FlowGrid& grid = input.Grid();
  const bool toCells = !input.IsOnCells();
  GridLines lines;
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& along = grid.Axes[axis];
    lines[axis] = toCells && !along.Flat ? along.Faces : along.Centres;
    if (toCells && along.Count() > 1 && request.Output<vtkImageData>())
    {
      // An image has no half cells at its ends; the description keeps those.
      const double step = along.Centres[1] - along.Centres[0];
      lines[axis] = UniformFaces(
        along.Centres[0] - step / 2, step * static_cast<double>(along.Count()), along.Count());
    }
  }
  const GridPiece piece = grid.IsInSpace()
    ? GridPiece(request, PointsOf(lines), PlacesOn(grid, lines))
    : GridPiece(request, lines);
  const auto boxOf = [&](int rank) { return std::vector<Box>{ piece.Boxes.Of(rank, toCells) }; };
  const Index count = boxOf(request.Ranks.Rank())[0].Count();
  const auto fetch = [&](const void* held, std::size_t tupleBytes, void* target)
  {
    const Bytes bytes =
      std::move(FetchBoxes(request.Ranks, grid.Layout, held, tupleBytes, boxOf)[0]);
    std::copy(bytes.begin(), bytes.end(), static_cast<char*>(target));
  };

  piece.Grid->GetFieldData()->PassData(input.Catalogue().Grid()->GetFieldData());
  WriteMetadata(Renumbered(grid).ToMetadata(), piece.Grid->GetFieldData());
  vtkDataSetAttributes* attributes = AttributesOf(piece.Grid, toCells);
  for (const ArrayEntry& entry : input.Catalogue().Arrays())
  {
    if (entry.OnCells == toCells || entry.IsGhostFlags)
    {
      continue;
    }
    const auto array = NewRealArray(entry.Name, entry.Type, count, entry.Components);
    const Field values = input.Read(entry);
    fetch(values.Data, values.TupleBytes(), ViewOf(array).Data);
    piece.AddArray(array, entry.StoredType, entry, toCells);
    if (entry.IsActiveVectors)
    {
      attributes->SetActiveVectors(entry.Name.c_str());
    }
  }
  if (grid.HasMask)
  {
    std::vector<unsigned char> fluid(count);
    fetch(grid.Mask, 1, fluid.data());
    HideSolids(piece.Grid, fluid.data(), toCells);
  }
  ListRecords(piece.Grid);
  return piece.Grid;
}
}
