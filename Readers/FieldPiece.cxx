#include "Readers/FieldPiece.h"

#include "Common/Arrays.h"
#include "Common/Core/ArrayNames.h"
#include "Common/Core/Tiles.h"
#include "Common/RecordStorage.h"
#include "Common/Request.h"
#include "Readers/ElementCells.h"

#include <vtkDataSetAttributes.h>
#include <vtkExtentTranslator.h>
#include <vtkPoints.h>
#include <vtkRectilinearGrid.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <cmath>

namespace wallflow
{
namespace
{
const std::vector<double>& PointsAlong(const FieldSource& source, bool onCells, int axis)
{
  return onCells && !source.GridLines[axis].empty() ? source.GridLines[axis] : source.Centres[axis];
}

Box OwnedSamples(vtkInformation* request, const Box& points, bool onCells)
{
  Box all = points;
  Box mine = points;
  if (request->Has(vtkDataObject::ALL_PIECES_EXTENT()))
  {
    std::array<int, 6> extent{};
    int* allPieces = request->Get(vtkDataObject::ALL_PIECES_EXTENT());
    vtkNew<vtkExtentTranslator>()->PieceToExtentThreadSafe(
      request->Get(Pipeline::UPDATE_PIECE_NUMBER()),
      request->Get(Pipeline::UPDATE_NUMBER_OF_PIECES()), 0, allPieces, extent.data(),
      vtkExtentTranslator::BLOCK_MODE, 0);
    all = PointsOf(allPieces);
    mine = PointsOf(extent.data());
  }
  for (int axis = 0; axis < 3 && !onCells; ++axis)
  {
    mine.End[axis] -= mine.End[axis] < all.End[axis] ? 1 : 0;
  }
  return onCells ? CellsOf(mine) : mine;
}

/// The formats give their arrays the usual names, so for them the interpretation is no guess.
ArrayRecord RecordOf(const FieldSource::ArrayInfo& array, const FieldSource& source)
{
  NameContext context;
  for (const FieldSource::ArrayInfo& other : source.Arrays)
  {
    context.Arrays[other.Name] = other.Components;
  }
  return InterpretName(array.Name, array.Components, context)
    .WithKnownUnit({})
    .WithSource(ArrayRecord::Sources::Stage);
}
}

Box WholePoints(const FieldSource& source, bool onCells)
{
  Box points;
  for (int axis = 0; axis < 3; ++axis)
  {
    points.End[axis] = Length(PointsAlong(source, onCells, axis));
  }
  return points;
}

FieldPiece::FieldPiece(
  FieldSource& source, bool onCells, vtkInformation* request, vtkRectilinearGrid* grid)
  : Source(source)
  , OnCells(onCells)
  , Attributes(AttributesOf(grid, onCells))
{
  const Box whole = WholePoints(source, onCells);
  const Box points = PointsOf(request->Get(Pipeline::UPDATE_EXTENT())).Intersect(whole);
  grid->SetExtent(ExtentOf(points).data());
  if (points.Empty())
  {
    return;
  }
  this->Samples = onCells ? CellsOf(points) : points;
  for (int axis = 0; axis < 3; ++axis)
  {
    const auto all = PointsAlong(source, onCells, axis).begin();
    SetCoordinates(grid, axis, { all + points.Begin[axis], all + points.End[axis] });
    // A request for the last plane of grid lines alone gets the cells below it.
    const Index last = Length(source.Centres[axis]) - 1;
    if (this->Samples.Begin[axis] > last)
    {
      this->Samples = this->Samples.With(axis, last, last + 1);
    }
  }
  this->Owned = OwnedSamples(request, points, onCells).Intersect(this->Samples);
  if (source.HasSolids)
  {
    const auto fluid = NewArray<vtkUnsignedCharArray>("Fluid", this->Samples.Count());
    PutRecord(fluid, ArrayRecord::Of(Quantity::Mask), onCells);
    source.MarkFluid(this->Samples, fluid->GetPointer(0));
    this->Fluid = fluid->GetPointer(0);
    this->Attributes->AddArray(fluid);
    HideSolids(grid, this->Fluid, onCells);
  }
}

FieldPiece::FieldPiece(
  FieldSource& source, Index step, vtkInformation* request, vtkUnstructuredGrid* mesh)
  : Source(source)
  , OnCells(false)
  , Attributes(AttributesOf(mesh, false))
{
  const FieldSource::ElementMesh& all = *source.Elements;
  const Index pieces = std::max(1, request->Get(Pipeline::UPDATE_NUMBER_OF_PIECES()));
  const Index piece = request->Get(Pipeline::UPDATE_PIECE_NUMBER());
  const auto edge = [&](Index n) { return all.Count * std::clamp<Index>(n, 0, pieces) / pieces; };
  this->Samples = { { 0, edge(piece), 0 }, { Box{ {}, all.Nodes }.Count(), edge(piece + 1), 1 } };
  this->Owned = this->Samples;
  const auto values = NewRealArray("Points", all.Points.Type, this->Samples.Count(), 3);
  std::vector<FieldSource::Target> targets{ { all.Points.Name, ViewOf(values) } };
  source.Read(step, this->Samples, targets);
  vtkNew<vtkPoints> points;
  points->SetData(values);
  mesh->SetPoints(points);
  JoinNodes(targets[0].Values, this->Samples.Size(1), all.Nodes, mesh);
}

std::vector<Index> FieldPiece::Read(Index step, const std::vector<FieldSource::ArrayInfo>& arrays)
{
  std::vector<FieldSource::Target> targets;
  for (const FieldSource::ArrayInfo& array : arrays)
  {
    const auto values =
      NewRealArray(array.Name, array.Type, this->Samples.Count(), array.Components);
    PutRecord(values, RecordOf(array, this->Source), this->OnCells);
    targets.push_back({ array.Name, ViewOf(values) });
    this->Attributes->AddArray(values);
    if (array.Components == 3 && !this->Attributes->GetVectors() && array.OnByDefault)
    {
      this->Attributes->SetActiveVectors(array.Name.c_str());
    }
    if (array.Components == 1 && !this->Attributes->GetScalars())
    {
      this->Attributes->SetActiveScalars(array.Name.c_str());
    }
  }
  if (!this->Samples.Empty() && !targets.empty())
  {
    this->Source.Read(step, this->Samples, targets);
  }
  std::vector<Index> nonFinite(targets.size());
  std::transform(targets.begin(), targets.end(), nonFinite.begin(),
    [&](const FieldSource::Target& target)
    { return target.Suspect ? this->CountNonFinite(target.Values) : 0; });
  return nonFinite;
}

Index FieldPiece::CountNonFinite(const Field& field) const
{
  return CountOverTiles(this->Owned,
    [&](const Box& tile)
    {
      Index count = 0;
      ForEachSample(tile,
        [&](const Index3& at)
        {
          const Index sample = this->Samples.Offset(at);
          bool bad = false;
          for (int c = 0; c < field.Components; ++c)
          {
            bad = bad || !std::isfinite(field.Get(sample, c));
          }
          count += bad && (!this->Fluid || this->Fluid[sample]) ? 1 : 0;
        });
      return count;
    });
}
}
