#include "Filters/Input/PipeSetup.h"

#include "Common/Arrays.h"
#include "Common/RecordStorage.h"
#include "Filters/Input/InputCatalogue.h"
#include "Filters/Input/InputGeometry.h"
#include "Filters/Input/PipeMesh.h"

#include <vtkAppendFilter.h>
#include <vtkCellData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>

namespace wallflow
{
namespace
{
void JoinBlocks(Request& request, const MeshBlocks& mesh, vtkUnstructuredGrid* output)
{
  const std::vector<vtkDataSet*>& blocks = mesh.Blocks();
  if (blocks.size() == 1 && blocks[0]->IsA("vtkUnstructuredGrid"))
  {
    output->ShallowCopy(blocks[0]);
  }
  else if (!blocks.empty())
  {
    vtkNew<vtkAppendFilter> append;
    std::for_each(
      blocks.begin(), blocks.end(), [&](vtkDataSet* block) { append->AddInputData(block); });
    append->Update();
    output->ShallowCopy(append->GetOutput());
  }
  // Where an array is on both points and cells, the cells' is the solver's.
  for (int n = 0; n < output->GetCellData()->GetNumberOfArrays(); ++n)
  {
    if (const char* name = output->GetCellData()->GetArrayName(n);
        name && output->GetCellData()->GetArray(n) != output->GetCellGhostArray())
    {
      output->GetPointData()->RemoveArray(name);
    }
  }
  const int source =
    static_cast<int>(request.Ranks.Minimum(blocks.empty() ? Infinity : request.Ranks.Rank()));
  for (vtkDataObject* holder :
    { request.InputData(), static_cast<vtkDataObject*>(blocks.empty() ? nullptr : blocks[0]) })
  {
    Metadata fieldData = holder ? ReadMetadata(holder->GetFieldData()) : Metadata();
    fieldData.Broadcast(request.Ranks, source);
    WriteMetadata(fieldData, output->GetFieldData());
  }
}

void JoinVelocity(const AssignedRoles& roles, vtkDataSet* output)
{
  vtkDataSetAttributes* attributes = AttributesOf(output, roles.OnCells);
  const Index count = roles.OnCells ? output->GetNumberOfCells() : output->GetNumberOfPoints();
  const auto arrayOf = [&](const ArrayEntry* entry)
  { return entry ? attributes->GetArray(entry->Name.c_str()) : nullptr; };
  if (std::count(roles.Components.begin(), roles.Components.end(), nullptr) > 0)
  {
    Fail("A pipe's velocity needs three components. Set VelocityX, VelocityY and VelocityZ.");
  }
  const auto joined = NewRealArray("Velocity", roles.Components[0]->Type, count, 3);
  vtkDataArray* density = arrayOf(roles.Density);
  for (int c = 0; c < 3 && count > 0; ++c)
  {
    vtkDataArray* part = arrayOf(roles.Components[c]);
    if (!part || part->GetNumberOfTuples() != count)
    {
      Fail("The array '", roles.Components[c]->Name, "' is not on all of the mesh.");
    }
    joined->CopyComponent(c, part, part->GetNumberOfComponents() == 3 ? c : 0);
    for (Index n = 0; density && n < count; ++n)
    {
      joined->SetComponent(n, c, joined->GetComponent(n, c) / density->GetComponent(n, 0));
    }
  }
  PutRecord(joined, roles.VelocityRecord, roles.OnCells);
  attributes->SetVectors(joined);
}

Pipe FindPipe(const MeshBlocks& mesh, const GeometrySettings& shape, const FlowSettings& settings,
  Communicator& ranks, Provenance& origins)
{
  for (int along = 0; along < 3 && mesh.Dimension() == 3; ++along)
  {
    if (const auto outline = OutlineOf(mesh, along, ranks))
    {
      return WithSettings(
        outline->Fitted, MostMisfit * outline->Fitted.Radius, shape, settings, origins);
    }
  }
  Fail("Geometry is Pipe, but the mesh ",
    mesh.Dimension() == 3 ? "is not round, seen along x, y or z. If its axis is slanted, put a "
                            "Transform before FlowSetup that turns it onto one of those."
                          : "has no cells with a volume.");
}
}

bool IsFreeMesh(Request& request)
{
  vtkDataObject* data = request.InputData();
  if (!request.Ranks.Any(data && !IsAlongAxes(data)))
  {
    return false;
  }
  const MeshBlocks mesh(data, request.Ranks);
  Communicator trial = request.Ranks; // which remembers a failure
  return mesh.Dimension() > 0 && !trial.Attempt([&] { mesh.FindLattice(trial); }).empty();
}

void SetUpPipeMesh(Request& request, const GeometrySettings& shape, const FlowSettings& settings,
  const ArrayChoices& choices, const RoleSettings& statements)
{
  const MeshBlocks mesh(request.InputData(), request.Ranks);
  if (mesh.Dimension() == 0)
  {
    return;
  }
  auto* output = request.Output<vtkUnstructuredGrid>();
  JoinBlocks(request, mesh, output);
  InputCatalogue catalogue(output, request);
  FlowDescription flow = catalogue.Flow();
  shape.ApplyTo(flow);
  flow.Shape() = {};
  ApplyFluid(settings, flow);

  Provenance origins;
  const Pipe pipe = FindPipe(mesh, shape, settings, request.Ranks, origins);
  const bool periodic = settings.MakesPeriodic(pipe.Along) ||
    (settings.PeriodicAxes == FlowSettings::Keep && flow.Axes[pipe.Along].Homogeneous);
  flow.Axes = {};
  flow.Axes[pipe.Along].Homogeneous = periodic;
  flow.Boundaries.Ends = {};
  flow.Boundaries.WallNormal = -1;
  flow.Boundaries.Streamwise = pipe.Along;

  const AssignedRoles roles = AssignRoles(
    catalogue.Arrays(), choices, statements, flow, settings.ReferenceVelocity, request.Warnings);
  if (roles.Mask)
  {
    Fail("Mask: '", roles.Mask->Name,
      "' cannot be used in a pipe's mesh that is no box. Put a Threshold before FlowSetup that "
      "keeps the fluid, and set Mask to None.");
  }
  for (const ArrayEntry& entry : catalogue.Arrays())
  {
    vtkDataSetAttributes* holder = AttributesOf(output, entry.OnCells);
    if (vtkDataArray* array = holder->GetArray(entry.Name.c_str()); array && !entry.IsGhostFlags)
    {
      const auto recorded = Alias(array);
      PutRecord(recorded, entry.Record, entry.OnCells, entry.UnitsLabel);
      holder->AddArray(recorded);
    }
  }
  if (roles.HasComponents())
  {
    JoinVelocity(roles, output);
  }
  if (roles.Vector || roles.HasComponents())
  {
    // A view is coloured by the active scalars.
    const std::string name = roles.HasComponents() ? "Velocity" : roles.Vector->Name;
    AttributesOf(output, roles.OnCells)->SetActiveVectors(name.c_str());
    AttributesOf(output, roles.OnCells)->SetActiveScalars(name.c_str());
    request.Summary.Add("Velocity: '", name, "'");
  }
  ListRecords(output);
  Metadata stated = pipe.ToMetadata();
  stated.Texts["Inferred"] = Join(origins.Inferred.Lines(), "\n");
  WriteMetadata(stated, output->GetFieldData());
  WriteMetadata(flow.ToMetadata(), output->GetFieldData());
  if (!(flow.Fluid.Viscosity > 0))
  {
    request.Summary.Add("Missing: Viscosity. Wall units need it.");
  }
  if (!periodic && settings.PeriodicAxes == FlowSettings::Keep)
  {
    request.Summary.Add("Missing: PeriodicAxes. A mesh that is no lattice shows no period. If the "
                        "flow repeats along the pipe, choose ",
      "XYZ"[pipe.Along], ".");
  }
  request.Summary.Add("Inferred: ", stated.Texts["Inferred"]);
}
}
