#include "vtkVortexSurfaces.h"

#include "Filters/Cavitation/Sites.h"
#include "Filters/Derivatives/Gradient.h"
#include "Filters/Input/FlowInput.h"
#include "Filters/Input/FluidReading.h"
#include "Filters/Input/SurfaceOutput.h"
#include "Filters/Input/WallInput.h"
#include "Filters/Walls/WallScaling.h"

#include <vtkIntArray.h>
#include <vtkObjectFactory.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>

#include <cmath>

using namespace wallflow;

vtkStandardNewMacro(vtkVortexSurfaces);

/// What does not depend on the level, and what there was to say about it.
struct vtkVortexSurfaces::Fields
{
  std::string Origin; ///< the input and the settings that they came from
  vtkSmartPointer<vtkDataArray> Depth;
  std::vector<vtkSmartPointer<vtkDataArray>> Carried;
  std::optional<WallScaling::Heights> Units; ///< in place of the fields UPlus and YPlus
  VortexReport Report;
  Messages Summary;
  Messages Warnings;
};

vtkVortexSurfaces::vtkVortexSurfaces()
  : vtkWallFlowFilter({ OutputKind::Surface })
{
}

vtkVortexSurfaces::~vtkVortexSurfaces() = default;

void vtkVortexSurfaces::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  os << indent << "Criterion: " << this->GetCriterion() << "\n"
     << indent << "Order: " << this->GetOrder() << "\n"
     << indent << "Scheme: " << this->GetScheme() << "\n"
     << indent << "Normalization: " << this->GetNormalization() << "\n"
     << indent << "Level: " << this->Level << "\n"
     << indent << "MinimumCells: " << this->MinimumCells << "\n";
}

std::unique_ptr<vtkVortexSurfaces::Fields> vtkVortexSurfaces::ComputeFields(
  FlowInput& input, const ArrayEntry& entry, Request& request) const
{
  const FlowGrid& grid = input.Grid();
  const Field velocity = input.ReadVelocity(entry);
  const auto newArray = [&](const char* name)
  { return NewRealArray(name, velocity.Type, grid.Held().Count(), 1); };
  auto fields = std::make_unique<Fields>();
  const auto carry = [&](const char* name)
  { return ViewOf(fields->Carried.emplace_back(newArray(name))); };

  fields->Depth = newArray("Depth");
  fields->Report = ComputeVortexField(
    grid, velocity, this->Options, { ViewOf(fields->Depth), carry("StreamwiseVorticity") });
  fields->Summary.Add("Normalization: ", fields->Report.Normalized ? "Plane RMS" : "None");
  ReportDerivatives(grid, this->Options.Method, fields->Summary, fields->Warnings);

  // The vortices do not need wall units, so what stands in the way of those is no error here.
  std::optional<WallScaling> scaling;
  try
  {
    if (FindWallNormal(grid) >= 0 && !entry.Record.IsFluctuation())
    {
      const Roles roles = input.Catalogue().RolesFor(this->Choices, Need::AnyField);
      ReadFluid(input, roles, request);
      scaling.emplace(grid, velocity, ReadWallPressure(input, roles, true, request),
        Scaling::Automatic, grid.Boundaries.FrictionVelocity, fields->Warnings);
    }
  }
  catch (const Error& reason)
  {
    fields->Summary.Add("No YPlus or UPlus: ", reason.what());
  }
  fields->Units = scaling ? scaling->ByHeight() : std::nullopt;
  if (scaling && !fields->Units)
  {
    const Field uPlus = carry("UPlus");
    scaling->Apply(carry("YPlus"), uPlus, {}, {});
  }
  return fields;
}

void vtkVortexSurfaces::Filter(Request& request, const InputCatalogue& catalogue)
{
  if (!std::isfinite(this->Level))
  {
    Fail("Level must be a number, or 0 to have one chosen; it is ", this->Level, ".");
  }
  const ArrayEntry entry = this->VelocityIn(request, catalogue, Need::AnyField);
  FlowInput input(request, catalogue, entry.OnCells);
  input.UseOwnFrame();
  const FlowGrid& grid = input.Grid();

  vtkDataObject* data = vtkDataObject::GetData(request.Input);
  const std::string origin = Concat(data->GetMTime(), " ", data->GetUpdateTime(), " ",
    this->GetCriterion(), " ", this->GetNormalization(), " ", this->GetOrder(), " ",
    this->GetScheme(), " ", entry.OnCells, " ", entry.Name);
  if (request.Ranks.Any(!this->Kept || this->Kept->Origin != origin))
  {
    this->Kept.reset(); // so that the new fields can have its memory
    this->Kept = this->ComputeFields(input, entry, request);
    this->Kept->Origin = origin;
  }
  const Fields& fields = *this->Kept;

  const double sign = this->Options.Criterion == VortexOptions::Lambda2 ? -1 : 1;
  const double given = sign < 0 ? std::abs(this->Level) : this->Level;
  const double depth = given != 0 ? given : fields.Report.AutomaticDepth;
  vtkSmartPointer<vtkIntArray> labels;
  if (this->MinimumCells > 1)
  {
    labels = NewArray<vtkIntArray>("Labels", grid.Held().Count());
    LabelSites(grid, ViewOf(fields.Depth), -depth, this->MinimumCells, labels->GetPointer(0));
  }
  auto* output = request.Output<vtkPolyData>();
  SurfaceOutput surface(
    output, grid, ViewOf(fields.Depth), -depth, labels ? labels->GetPointer(0) : nullptr);
  surface.Add(entry.Name, input.Read(entry));
  output->GetPointData()->SetActiveVectors(entry.Name.c_str());
  for (const auto& array : fields.Carried)
  {
    surface.Add(array->GetName(), ViewOf(array));
  }
  if (fields.Units)
  {
    surface.AddWallUnits(input.ReadVelocity(entry), *fields.Units);
  }
  output->GetPointData()->SetActiveScalars(
    fields.Units ? "YPlus" : fields.Carried.back()->GetName());

  request.Publish(Results{ { "Level", sign * depth },
    { "VolumeFraction", surface.EnclosedVolume() / fields.Report.FluidVolume } });
  request.Summary.Append(fields.Summary);
  request.Warnings.Append(fields.Warnings);
  if (std::isnan(depth))
  {
    request.Summary.Add("The flow has no vortex.");
  }
  input.WarnOfOutdatedDescription();
  request.WarnOfNonFinite(fields.Report.NonFinite, entry.Name,
    "The surfaces leave out those cells and their neighbours.");
}
