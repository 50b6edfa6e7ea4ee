#include "Filters/Input/LatticeConversion.h"

#include "Common/Core/ArrayNames.h"

#include <vtkCompositeDataSet.h>
#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>

namespace wallflow
{
namespace
{
/// A view of an array in a precision, for which it is copied if need be.
Field ViewAs(
  vtkDataArray* array, Precision precision, std::vector<vtkSmartPointer<vtkDataArray>>& copies)
{
  if (const Field view = ViewOf(array); view && view.Type == precision)
  {
    return view;
  }
  vtkDataArray* copy = copies.emplace_back(
    NewRealArray("", precision, array->GetNumberOfTuples(), array->GetNumberOfComponents()));
  for (int c = 0; c < array->GetNumberOfComponents(); ++c)
  {
    copy->CopyComponent(c, array, c);
  }
  return ViewOf(copy);
}

/// Tecplot's reader leaves all points at 0 if it does not know the names of their coordinates.
void RequireCoordinates(vtkDataSet* block)
{
  std::string formula;
  vtkDataSetAttributes* attributes = AttributesOf(block, false);
  for (int index = 0; index < attributes->GetNumberOfArrays(); ++index)
  {
    const char* name = attributes->GetArrayName(index);
    if (const int axis = name ? AxisOfName(name) : -1; axis >= 0)
    {
      formula += Concat(formula.empty() ? "\"" : "+\"", name, "\"*", "ijk"[axis], "Hat");
    }
  }
  if (!formula.empty() && block->GetLength() == 0)
  {
    Fail(
      "All points of the input lie in one place, since the reader has taken their coordinates "
      "for arrays. Before FlowSetup, put a Calculator with Coordinate Results on and the formula ",
      formula, " and scale that to the velocity's unit of length.");
  }
}
}

const Scatter& LatticeConversion::RoutesOf(
  Communicator& ranks, const MeshBlocks& mesh, const GridPiece& piece, bool cells)
{
  std::optional<Scatter>& routes = this->Routes[cells ? 1 : 0];
  if (ranks.Any(!routes))
  {
    routes.emplace(ranks, piece.Boxes, cells,
      this->Curved ? CurvedPlaces(mesh, *this->Curved, cells) : mesh.Places(*this->Found, cells));
  }
  return *routes;
}

void LatticeConversion::CopyArrays(Request& request, const MeshBlocks& mesh, const GridPiece& piece)
{
  Communicator& ranks = request.Ranks;
  const std::vector<vtkDataSet*>& blocks = mesh.Blocks();
  const int source = static_cast<int>(ranks.Minimum(blocks.empty() ? Infinity : ranks.Rank()));
  vtkDataSet* first = blocks.empty() ? nullptr : blocks[0];
  for (vtkDataObject* holder : { request.InputData(), static_cast<vtkDataObject*>(first) })
  {
    Metadata fieldData = holder ? ReadMetadata(holder->GetFieldData()) : Metadata();
    fieldData.Broadcast(ranks, source);
    WriteMetadata(fieldData, piece.Grid->GetFieldData());
  }

  if (this->Curved)
  {
    WriteMetadata(this->Curved->Shape().ToMetadata(), piece.Grid->GetFieldData());
  }

  std::array<bool, 2> used{};
  const InputCatalogue catalogue(first, request);
  for (const ArrayEntry& entry : catalogue.Arrays())
  {
    // Where an array is on both points and cells, the cells' is the solver's.
    if (entry.IsGhostFlags || (!entry.OnCells && FindArray(catalogue.Arrays(), entry.Name, true)))
    {
      continue;
    }
    const std::string& name = entry.Name;
    const bool onCells = entry.OnCells;
    const int components = entry.Components;
    bool lacking = false;
    bool single = entry.Type == Precision::Single;
    std::vector<vtkDataArray*> arrays;
    for (vtkDataSet* block : blocks)
    {
      vtkDataArray* array =
        arrays.emplace_back(AttributesOf(block, onCells)->GetArray(name.c_str()));
      lacking = lacking || !array || array->GetNumberOfComponents() != components ||
        array->GetNumberOfTuples() !=
          (onCells ? block->GetNumberOfCells() : block->GetNumberOfPoints());
      single = single && array && array->GetDataType() == VTK_FLOAT;
    }
    if (ranks.Any(lacking))
    {
      request.Warnings.Add(
        "The array '", name, "' is left out, since some blocks of the input lack it.");
      continue;
    }
    const Precision precision = ranks.Any(!single) ? Precision::Double : Precision::Single;
    std::vector<vtkSmartPointer<vtkDataArray>> copies;
    std::vector<Field> fields(arrays.size());
    std::transform(arrays.begin(), arrays.end(), fields.begin(),
      [&](vtkDataArray* array) { return ViewAs(array, precision, copies); });

    if (this->Curved && !onCells)
    {
      const std::vector<Field> again = fields; // for their second places
      fields.insert(fields.end(), again.begin(), again.end());
    }
    const Scatter& routes = this->RoutesOf(ranks, mesh, piece, onCells);
    const auto values =
      NewRealArray(name, precision, piece.Boxes.Of(ranks.Rank(), onCells).Count(), components);
    if (!arrays.empty())
    {
      values->CopyComponentNames(arrays[0]);
    }
    const bool real = entry.StoredType == VTK_FLOAT || entry.StoredType == VTK_DOUBLE;
    if (ranks.Any(!routes.Apply(ranks, fields, ViewOf(values)) && real))
    {
      request.Warnings.Add("The input has ", onCells ? "cells" : "points", " in one place whose '",
        name, "' differs. The first is taken; Extract Block chooses among blocks.");
    }
    piece.AddArray(values, real ? values->GetDataType() : entry.StoredType, entry, onCells);
    if (entry.IsActiveVectors)
    {
      AttributesOf(piece.Grid, onCells)->SetActiveVectors(name.c_str());
    }
    used[onCells ? 1 : 0] = true;
  }

  for (const bool onCells : { false, true })
  {
    if (!used[onCells ? 1 : 0] && (used[0] || !onCells))
    {
      continue;
    }
    const Scatter& routes = this->RoutesOf(ranks, mesh, piece, onCells);
    if (ranks.Any(routes.Absent() > 0))
    {
      std::vector<unsigned char> present(piece.Boxes.Of(ranks.Rank(), onCells).Count());
      routes.MarkPresent(present.data());
      HideSolids(piece.Grid, present.data(), onCells);
    }
  }
}

void LatticeConversion::FindLattice(const MeshBlocks& mesh, bool mayBeCurved, Communicator& ranks)
{
  this->Found.reset();
  this->Curved.reset();
  this->Routes = {};
  std::for_each(mesh.Blocks().begin(), mesh.Blocks().end(), RequireCoordinates);
  ranks.Barrier();
  Communicator trial = ranks; // which remembers a failure
  const std::string whyNot = trial.Attempt([&] { this->Found = mesh.FindLattice(trial); });
  if (!whyNot.empty())
  {
    this->Found.reset();
    if (!mayBeCurved)
    {
      Fail("Geometry is Cartesian. ", whyNot);
    }
    this->Curved = FindCurvedLattice(mesh, whyNot, ranks);
  }
  this->IsNews = true;
}

vtkSmartPointer<vtkDataSet> LatticeConversion::Convert(
  Request& request, bool sizeAlone, bool mayBeCurved)
{
  Communicator& ranks = request.Ranks;
  vtkDataObject* data = request.InputData();
  if (data && !data->IsA("vtkDataSet") && !data->IsA("vtkCompositeDataSet"))
  {
    Fail("Input is a ", data->GetClassName(),
      ", but FlowSetup needs a mesh. Table To Structured Grid makes one of a table.");
  }
  const MeshBlocks mesh(data, ranks);
  if (mesh.Dimension() == 0)
  {
    if (ranks.Any(data && data->GetNumberOfElements(vtkDataObject::POINT) > 0))
    {
      Fail("Input has points but no cells, so it forms no lattice.");
    }
    return nullptr;
  }
  const bool changed = this->Mesh.HasChanged(data);
  if (ranks.Any(changed || !(this->Found || (this->Curved && mayBeCurved)) ||
        this->RanksAndGhosts[0] != ranks.Size()))
  {
    this->FindLattice(mesh, mayBeCurved, ranks);
  }
  if (!request.IsPreview && std::exchange(this->IsNews, false))
  {
    request.Summary.Add("The lattice was found from the mesh.");
  }
  if (this->Found && this->Found->Points().Empty())
  {
    Fail("Input has only hidden cells.");
  }
  const NodePlaces places = [&](const Index3& node) { return this->Curved->Place(node); };
  const GridPiece piece = this->Curved
    ? GridPiece(request, this->Curved->Points(), sizeAlone ? nullptr : places)
    : GridPiece(request, this->Found->Lines);
  if (const std::array now{ ranks.Size(), piece.Ghosts };
      std::exchange(this->RanksAndGhosts, now) != now)
  {
    this->Routes = {};
  }
  if (sizeAlone)
  {
    return nullptr;
  }
  this->CopyArrays(request, mesh, piece);
  return piece.Grid;
}
}
