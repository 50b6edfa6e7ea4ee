#include "Filters/Input/PipeInput.h"

#include "Common/Core/ArrayNames.h"
#include "Common/RecordStorage.h"
#include "Filters/Input/PipeMesh.h"
#include "Filters/Walls/WallReference.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkNew.h>
#include <vtkObjectFactory.h>
#include <vtkPoints.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>

#include <cmath>
#include <iomanip>

namespace wallflow
{
struct PipeMemory
{
  MeshMemory Mesh;
  std::vector<double> Settings; ///< on which the rings depend
  PipeSampling Sampling;        ///< without its samples
  std::optional<Rings> Grouped;
};

namespace
{
/// Error that matters: ReTau is off by the same share as the radius.
constexpr double MostRadiusError = 5e-3;

/// One snapshot's arrays on the samples.
struct PipeSnapshot : RingSamples
{
  void Spread(
    const std::vector<std::string>& arrays, const FlowGrid& grid, Accumulator& sums) const override
  {
    std::vector<std::pair<const MeshField*, const RingMeans*>> fields;
    int variables = 0;
    for (const std::string& name : arrays)
    {
      variables +=
        fields.emplace_back(&this->Fields.at(name), &this->Means.at(name)).first->Components;
    }
    // The mean gradient follows the fields, and then the flag that it is known.
    std::vector<Profile> constants;
    constants.reserve(10);
    for (int n = 0; n < 9; ++n)
    {
      constants.push_back(sums.Means(variables + n));
    }
    constants.emplace_back(sums.BinCount(), 1.0);
    sums.Clear();
    Accumulator own = sums;
    this->Memory->Grouped->AddTo(own, fields, constants);
    own.Reweigh(grid.Weight);
    sums.MergeRanks(std::move(own), *grid.Ranks);
  }

  Pipe Shape;
  std::shared_ptr<const PipeMemory> Memory;
  double Offset = 0;
  std::map<std::string, MeshField> Fields;
  std::map<std::string, RingMeans> Means;
  ///@{
  /// They own the arrays that had to be copied.
  std::optional<InputCatalogue> Catalogue;
  std::optional<FlowInput> Lattice;
  std::vector<vtkSmartPointer<vtkDataArray>> Copies;
  ///@}
};

class RingGrid : public vtkRectilinearGrid
{
public:
  static RingGrid* New() { VTK_STANDARD_NEW_BODY(RingGrid); }
  vtkTypeMacro(RingGrid, vtkRectilinearGrid);

  std::shared_ptr<const PipeSnapshot> Samples;
};

MeshField ReadArray(const ArrayEntry& entry, const MeshBlocks* mesh, PipeSnapshot& snapshot)
{
  MeshField field{ {}, entry.Components, TurnsWithFrame(entry.Name, entry.Components) };
  if (!mesh)
  {
    field.Blocks = { snapshot.Lattice->Read(entry) };
    return field;
  }
  for (vtkDataSet* block : mesh->Blocks())
  {
    vtkDataArray* array = AttributesOf(block, entry.OnCells)->GetArray(entry.Name.c_str());
    const Index count = entry.OnCells ? block->GetNumberOfCells() : block->GetNumberOfPoints();
    if (!array || array->GetNumberOfComponents() != entry.Components ||
      array->GetNumberOfTuples() != count)
    {
      Fail("The array '", entry.Name, "' does not have one tuple for each sample of the mesh.");
    }
    if (!ViewOf(array))
    {
      vtkDataArray* copy =
        snapshot.Copies.emplace_back(NewRealArray("", entry.Type, count, entry.Components));
      for (int c = 0; c < entry.Components; ++c)
      {
        copy->CopyComponent(c, array, c);
      }
      array = copy;
    }
    field.Blocks.push_back(ViewOf(array));
  }
  return field;
}

void GroupSamples(const MeshBlocks* mesh, bool onCells, const PipePart& part,
  const PipeSnapshot& snapshot, PipeMemory& memory, Communicator& ranks)
{
  memory.Grouped.reset();
  PipeSampling& sampling = memory.Sampling = mesh
    ? SampleMesh(*mesh, snapshot.Shape, onCells, part, ranks)
    : SampleBox(snapshot.Lattice->Grid(), snapshot.Shape, part);
  if (!(sampling.Ends[0] < sampling.Ends[1]))
  {
    Fail("Station must lie within the pipe, as one position or as an increasing range.");
  }
  memory.Grouped.emplace(snapshot.Shape, sampling.Samples, ranks);
  sampling.Samples = {};
}

FlowDescription DescribeRings(const PipeSnapshot& snapshot)
{
  const Pipe& pipe = snapshot.Shape;
  const FlowDescription& given = snapshot.Catalogue->Flow();
  const auto [first, last] = snapshot.Memory->Sampling.Ends;
  FlowDescription flow;
  flow.Fluid = given.Fluid;
  flow.Scales = given.Scales;
  if (flow.Fluid.RotationRate[pipe.Radial()] != 0 || flow.Fluid.RotationRate[pipe.Azimuthal()] != 0)
  {
    Fail("FlowSetup's RotationRate must lie along the pipe's axis, which is ", AxisName(pipe.Along),
      ".");
  }
  flow.Boundaries.WallTemperatures = given.Boundaries.WallTemperatures;
  flow.Boundaries.FrictionVelocity = given.Boundaries.FrictionVelocity;
  flow.Cylindrical = true;
  flow.Boundaries.Streamwise = pipe.Along;
  flow.Boundaries.WallNormal = flow.RadialAxis = pipe.Radial();
  flow.AzimuthalAxis = pipe.Azimuthal();
  flow.Axes[pipe.Along].Faces = { first, last };
  flow.Axes[pipe.Radial()] = snapshot.Memory->Grouped->Radii();
  flow.Axes[pipe.Azimuthal()].Faces = { 0, 2 * Pi };
  flow.SetPeriod(pipe.Along, last - first);
  flow.SetPeriod(pipe.Azimuthal(), 2 * Pi);
  flow.SetWall(pipe.Radial(), 1, pipe.WallVelocity);
  return flow;
}

/// Rank 0 gets all of it.
void FillRingGrid(const PipeSnapshot& snapshot, bool onCells, RingGrid* grid)
{
  const FlowDescription flow = DescribeRings(snapshot);
  std::array<int, 3> points{};
  for (int axis = 0; axis < 3; ++axis)
  {
    points[axis] = static_cast<int>(flow.Axes[axis].Faces.size());
    SetCoordinates(grid, axis, flow.Axes[axis].Faces);
  }
  grid->SetDimensions(points.data());
  WriteMetadata(snapshot.Catalogue->FieldData(), grid->GetFieldData());
  WriteMetadata(flow.ToMetadata(), grid->GetFieldData());
  for (const ArrayEntry& entry : snapshot.Catalogue->Arrays())
  {
    if (const auto means = snapshot.Means.find(entry.Name);
        means != snapshot.Means.end() && entry.OnCells == onCells)
    {
      const auto array = NewArrayOf(entry.Name, means->second.Values, entry.Components);
      PutRecord(array, entry.Record, true, entry.UnitsLabel);
      grid->GetCellData()->AddArray(array);
      if (entry.IsActiveVectors)
      {
        grid->GetCellData()->SetActiveVectors(entry.Name.c_str());
      }
    }
  }
}

void WriteFacets(const std::vector<Facet>& facets, const Table& values, vtkPolyData* output)
{
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  vtkNew<vtkCellArray> faces;
  std::map<Vector3, vtkIdType> known;
  for (const Facet& facet : facets)
  {
    faces->InsertNextCell(facet.CornerCount);
    for (int n = 0; n < facet.CornerCount; ++n)
    {
      const auto [corner, isNew] = known.emplace(facet.Corners[n], points->GetNumberOfPoints());
      faces->InsertCellPoint(
        isNew ? points->InsertNextPoint(corner->first.data()) : corner->second);
    }
  }
  output->SetPoints(points);
  output->SetPolys(faces);
  for (const Column& column : values.Columns)
  {
    output->GetCellData()->AddArray(NewArrayOf(
      column.Name, facets.empty() ? std::vector<double>() : column.Values, column.Components));
  }
  output->GetCellData()->SetActiveScalars("FrictionVelocity");
  output->GetCellData()->SetActiveVectors("WallShearStress");
}

/// The mean axial stress around the wall, in slices as long as the facets that begin them.
Table StressAlong(const std::vector<Facet>& facets, const std::vector<double>& stresses, int along,
  double direction)
{
  Accumulator sums(Length(facets), 2);
  Index slice = -1;
  double end = -Infinity;
  for (Index n = 0; n < Length(facets); ++n)
  {
    const Facet& facet = facets[n];
    if (facet.Centre[along] > end)
    {
      ++slice;
      end = facet.Ends[1];
    }
    if (const std::array values{ facet.Centre[along], direction * stresses[3 * n + along] };
        std::isfinite(values[1]))
    {
      sums.Add(slice, facet.Area, values.data());
    }
  }
  Table table;
  for (Index n = 0; n <= slice; ++n)
  {
    table.Append("Position", sums.Mean(n, 0));
    table.Append("ShearStress", sums.Mean(n, 1));
  }
  return table;
}
}

vtkSmartPointer<vtkDataSet> RingGridOf(Request& request, const ArrayChoices& choices,
  const std::optional<std::vector<double>>& station, std::shared_ptr<PipeMemory>& memory)
{
  Communicator& ranks = request.Ranks;
  auto* data = vtkDataSet::SafeDownCast(request.InputData());
  if (!ranks.Any(
        data && data->GetNumberOfPoints() > 0 && data->GetFieldData()->HasArray("PipeRadius")))
  {
    memory.reset();
    return nullptr;
  }
  const auto snapshot = std::make_shared<PipeSnapshot>();
  const InputCatalogue& catalogue = snapshot->Catalogue.emplace(data, request);
  const Pipe& pipe = snapshot->Shape = Pipe::From(catalogue.FieldData()).value();
  const ArrayEntry velocity =
    Take(catalogue.RolesFor(choices, Need::WholeFlow).Of.at(Quantity::Velocity), request).value();
  const PipePart part{ station.value_or(std::vector<double>()) };
  if (part.Station.size() > 2)
  {
    Fail("Station takes one position or a range of two.");
  }
  std::optional<MeshBlocks> blocks;
  const MeshBlocks* mesh = IsGrid(data) ? nullptr : &blocks.emplace(data, ranks);
  if (!mesh)
  {
    snapshot->Lattice.emplace(request, catalogue, velocity.OnCells);
  }

  memory = memory ? memory : std::make_shared<PipeMemory>();
  std::vector<double> settings = part.Station;
  settings.insert(settings.end(), pipe.Centre.begin(), pipe.Centre.end());
  settings.insert(settings.end(), pipe.WallVelocity.begin(), pipe.WallVelocity.end());
  settings.insert(settings.end(),
    { pipe.Radius, velocity.OnCells ? 1.0 : 0.0, static_cast<double>(ranks.Size()) });
  if (ranks.Any(
        !mesh || memory->Mesh.HasChanged(data) || !memory->Grouped || memory->Settings != settings))
  {
    GroupSamples(mesh, velocity.OnCells, part, *snapshot, *memory, ranks);
    memory->Settings = settings;
  }
  snapshot->Memory = memory;
  const PipeSampling& sampling = memory->Sampling;
  snapshot->IsPeriodic = catalogue.Flow().Axes[pipe.Along].Homogeneous;
  snapshot->Lengths = { { "StreamwiseSpacing", sampling.Step },
    { "SpanwiseSpacing", sampling.Around },
    { "StreamwiseLength", sampling.Step > 0 ? sampling.Length : 0 },
    { "SpanwiseLength", 2 * Pi * pipe.Radius } };
  if (!part.Station.empty())
  {
    request.Summary.Add("The cells from ", AxisName(pipe.Along), " = ", sampling.Ends[0], " to ",
      sampling.Ends[1], " are averaged.");
  }
  else if (station && !snapshot->IsPeriodic && sampling.Step > 0 && sampling.Step < sampling.Length)
  {
    request.Warnings.Add("The pipe is not periodic, but its whole length is averaged, so a flow "
                         "that develops gets too large stresses. Set Station, or PeriodicAxes in "
                         "FlowSetup.");
  }

  const Rings& rings = *memory->Grouped;
  if (pipe.Slack > 0)
  {
    snapshot->Offset =
      rings.WallOffset(rings.Average(ReadArray(velocity, mesh, *snapshot), 0, false, ranks));
    if (std::abs(snapshot->Offset) > MostRadiusError * pipe.Radius)
    {
      request.Warnings.Add("The mean flow comes to rest at the radius ", std::setprecision(4),
        pipe.Radius + snapshot->Offset, ", but the mask's is ", pipe.Radius,
        ". The shear is that of the flow's radius, and ReTau and ReBulk are based on the mask's. "
        "Set FlowSetup's PipeRadius to the true one.");
    }
  }
  for (const ArrayEntry& entry : catalogue.Arrays())
  {
    const Quantity what = entry.Record.What;
    if (entry.OnCells == velocity.OnCells && !entry.IsGhostFlags && what != Quantity::Label &&
      what != Quantity::Mask && what != Quantity::FluidShare && what != Quantity::FaceDifference)
    {
      const MeshField& field = snapshot->Fields[entry.Name] = ReadArray(entry, mesh, *snapshot);
      const bool sloping = entry.Components == 1 && what != Quantity::Flag;
      RingMeans& means = snapshot->Means[entry.Name] =
        rings.Average(field, snapshot->Offset, sloping, ranks);
      if (snapshot->IsPeriodic && means.AxialSlope != 0)
      {
        means.AxialSlope = rings.GradientOverPeriod(field, means.AxialSlope, ranks);
      }
    }
  }
  const auto grid = vtkSmartPointer<RingGrid>::New();
  grid->Samples = snapshot;
  if (ranks.Rank() == 0)
  {
    FillRingGrid(*snapshot, velocity.OnCells, grid);
  }
  return grid;
}

std::shared_ptr<const RingSamples> SamplesBehind(vtkDataSet* grid)
{
  auto* rings = RingGrid::SafeDownCast(grid);
  return rings ? rings->Samples : nullptr;
}

void WritePipeShear(Request& request, FlowInput& input, const ArrayEntry& velocity)
{
  const FlowGrid& grid = input.Grid();
  const PipeSnapshot& snapshot = *RingGrid::SafeDownCast(input.Catalogue().Grid())->Samples;
  const Pipe& pipe = snapshot.Shape;
  const PipeSampling& sampling = snapshot.Memory->Sampling;
  const PipeWall wall =
    sampling.Wall ? *sampling.Wall : PipeWall::InBox(pipe, sampling.Planes, sampling.Around);
  const std::vector<Facet>& facets = wall.Facets();
  const std::vector<FacetSlope> slopes = wall.Slopes(
    *snapshot.Memory->Grouped, snapshot.Fields.at(velocity.Name), snapshot.Offset, request.Ranks);

  // The mean profile has the checks of the wall, its viscosity, and any wall function.
  const Field means = input.ReadVelocity(velocity);
  WallSelection selection;
  selection.MayLackShear = true;
  WallReference reference(grid, means, selection, request.Warnings);
  reference.Add(grid, means, {});
  const WallRows rows(reference, grid, request.Warnings);

  Accumulator sums(1, 2); // of the slope along the axis, and of its size
  const auto sizeOf = [](const Vector3& v) { return std::hypot(v[0], v[1], v[2]); };
  for (Index n = 0; n < Length(facets); ++n)
  {
    const std::array values{ slopes[n].Slope[pipe.Along], sizeOf(slopes[n].Slope) };
    std::isfinite(values[1]) ? sums.Add(0, facets[n].Area, values.data()) : sums.LeaveOut(1);
  }
  const bool modelled =
    grid.Material.EddyViscosity && rows.HasUnits && grid.Boundaries.FrictionVelocity == 0;
  const double viscosity =
    modelled ? std::pow(rows.FrictionVelocity, 2) / std::abs(sums.Mean(0, 0)) : rows.Viscosity;

  Table onFacets{ { { "WallShearStress", {}, 3 }, { "WallNormal", {}, 3 } }, {} };
  double largest = 0;
  for (Index n = 0; n < Length(facets); ++n)
  {
    for (int c = 0; c < 3; ++c)
    {
      onFacets.Columns[0].Values.push_back(viscosity * slopes[n].Slope[c]);
      onFacets.Columns[1].Values.push_back(facets[n].Normal[c]);
    }
    const double friction = std::sqrt(viscosity * sizeOf(slopes[n].Slope));
    const double yPlus = slopes[n].FirstDistance * friction / rows.Viscosity;
    onFacets.Append("FrictionVelocity", friction);
    onFacets.Append("FirstCellYPlus", yPlus);
    largest = std::max(largest, yPlus);
  }
  WriteFacets(request.Ranks.Rank() == 0 ? facets : std::vector<Facet>(), onFacets,
    request.Output<vtkPolyData>());
  const double direction = sums.Total(0, 0) < 0 ? -1 : 1;
  request.Publish(Results{ { "MeanShearStress", viscosity * sums.Mean(0, 1) },
    { "MaximumFirstCellYPlus", largest },
    { "ViscousDrag", direction * viscosity * sums.Total(0, 0) } });
  request.Publish(StressAlong(facets, onFacets.Columns[0].Values, pipe.Along, direction), 1);
  request.WarnOfNonFinite(
    sums.NonFinite(), "The wall shear", "Those faces have no finite velocity next to them.");
}
}
