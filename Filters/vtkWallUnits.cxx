#include "vtkWallUnits.h"

#include "Common/CurvedGrids.h"
#include "Filters/Input/FluidReading.h"
#include "Filters/Input/PressureChecks.h"
#include "Filters/Input/UnusedArrays.h"
#include "Filters/Input/WallInput.h"
#include "Filters/Pipes/Pipe.h"
#include "Filters/Statistics/ScalarMeans.h"
#include "Filters/Walls/WallScaling.h"

#include <vtkDataSetAttributes.h>
#include <vtkImageData.h>
#include <vtkObjectFactory.h>
#include <vtkRectilinearGrid.h>

#include <set>

using namespace wallflow;

vtkStandardNewMacro(vtkWallUnits);

void vtkWallUnits::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "FrictionVelocity", this->FrictionVelocity);
  PrintLine(os, indent, "Scaling", this->Scaling);
  PrintLine(os, indent, "RescaleCoordinates", this->RescaleCoordinates);
}

namespace
{
/// In wall units the flow's own friction velocity is 1. A value that is off by half is no
/// correction of the measured one, which is good to some per cent, but one in the data's units.
constexpr double PlausibleCorrection = 0.5;

/// Gives each array that has dimensions its form in wall units.
class PlusArrays
{
public:
  PlusArrays(FlowInput& input, const WallScaling& scaling, bool rescalesGrid)
    : Input(input)
    , Flow(input.Grid())
    , Uniform(scaling.IsUniform())
    , RescalesGrid(rescalesGrid)
    , Unit(this->Flow
             .InUnits(scaling.Viscosity() / scaling.FrictionVelocity(), scaling.FrictionVelocity())
             .Scales.GridUnit)
  {
  }

  /// Keeps a name for another output.
  void Reserve(const std::string& name) { this->Names.insert(name); }

  /// Returns false if the name is taken.
  bool Add(const ArrayEntry& entry, const std::string& name)
  {
    if (!this->Names.insert(name).second)
    {
      return false;
    }
    const ArrayRecord& before = entry.Record;
    const ArrayRecord record = before.InWallUnits(this->Unit, this->RescalesGrid, this->Uniform);
    // The unit of length is nu / u_tau.
    this->Arrays.push_back(
      { this->Input.Read(entry), this->Input.NewField(name, record, entry.Type, entry.Components),
        before.VelocityPower - before.LengthPower, before.LengthPower, before.FactorTo(this->Flow),
        before.What == Quantity::Pressure });
    return true;
  }

  /// Adds all that have no role, and those with one that have a name of their own as means.
  void AddOthers(const std::vector<std::string>& inRoles)
  {
    for (const bool scaledBefore : { false, true })
    {
      for (const ArrayEntry& entry : this->Input.Catalogue().Arrays())
      {
        const ArrayRecord& record = entry.Record;
        const bool inRole = std::count(inRoles.begin(), inRoles.end(), entry.Name) > 0;
        if (entry.OnCells != this->Input.IsOnCells() || record.IsScaled() != scaledBefore ||
          !record.HasDimensions() || record.UnitDoubt >= ArrayRecord::UnitDoubts::Unknown ||
          IsPerVolume(record.What) || record.What == Quantity::HeatFlux ||
          record.What == Quantity::FaceDifference ||
          (inRole && record.AveragedOver != ArrayRecord::OverTime))
        {
          continue;
        }
        // An earlier Plus form whose source is gone is scaled again under its own name.
        if (!this->Add(entry, entry.Name + (scaledBefore ? "" : "Plus")) && !inRole &&
          !scaledBefore && entry.Components == 3)
        {
          this->Add(entry, entry.Name + "VectorPlus");
        }
      }
    }
  }

  const std::vector<ScaledArray>& All() const { return this->Arrays; }

private:
  FlowInput& Input;
  const FlowDescription& Flow;
  bool Uniform;
  bool RescalesGrid;
  Units Unit;
  std::set<std::string> Names;
  std::vector<ScaledArray> Arrays;
};

/// An angle keeps its unit.
void DivideCoordinates(vtkDataSet* data, double length, int angle)
{
  if (data->IsA("vtkStructuredGrid"))
  {
    const Box points = PointsOf(data);
    data->CopyStructure(NewStructuredGrid(points,
      [&](const Index3& at)
      {
        Vector3 place{};
        data->GetPoint(points.Offset(at), place.data());
        return Vector3{ place[0] / length, place[1] / length, place[2] / length };
      }));
    return;
  }
  const Vector3 unit{ angle == 0 ? 1 : length, angle == 1 ? 1 : length, angle == 2 ? 1 : length };
  if (auto* image = vtkImageData::SafeDownCast(data))
  {
    const double* origin = image->GetOrigin();
    const double* spacing = image->GetSpacing();
    image->SetOrigin(origin[0] / unit[0], origin[1] / unit[1], origin[2] / unit[2]);
    image->SetSpacing(spacing[0] / unit[0], spacing[1] / unit[1], spacing[2] / unit[2]);
    return;
  }
  auto* grid = vtkRectilinearGrid::SafeDownCast(data);
  for (int axis = 0; axis < 3 && grid->GetNumberOfPoints() > 0; ++axis)
  {
    vtkDataArray* coordinates = CoordinatesOf(grid, axis);
    std::vector<double> scaled(coordinates->GetNumberOfTuples());
    for (Index i = 0; i < Length(scaled); ++i)
    {
      scaled[i] = coordinates->GetComponent(i, 0) / unit[axis];
    }
    SetCoordinates(grid, axis, scaled);
  }
}
}

void vtkWallUnits::Filter(Request& request, const InputCatalogue& catalogue)
{
  RefusePipe(catalogue.FieldData());
  if (!(this->FrictionVelocity >= 0) || !std::isfinite(this->FrictionVelocity))
  {
    Fail(
      "FrictionVelocity must be positive, or 0 to measure it; it is ", this->FrictionVelocity, ".");
  }
  if (this->Scaling < AUTOMATIC || this->Scaling > LOCAL)
  {
    Fail("Scaling must be Automatic, Global, Nearest Wall or Local.");
  }
  const Roles roles = catalogue.RolesFor(this->Choices, Need::WholeFlow);
  const auto take = [&](Quantity role) { return Take(roles.Of.at(role), request); };
  const ArrayEntry entry = take(Quantity::Velocity).value();
  FlowInput input(request, catalogue, entry.OnCells);
  const FlowDescription& flow = input.Grid();
  input.UseOwnFrame();
  flow.Fluid.RequireViscosity();
  const Field velocity = input.ReadVelocity(entry);
  const double given =
    this->FrictionVelocity > 0 ? this->FrictionVelocity : flow.Boundaries.FrictionVelocity;
  if (this->FrictionVelocity > 0 && flow.Scales.IsRescaled() &&
    std::abs(this->FrictionVelocity - 1) > PlausibleCorrection)
  {
    request.Warnings.Add(
      "The input is in wall units already, so FrictionVelocity is read in wall units too, in which "
      "the flow's own is 1. Set it on the first WallUnits instead.");
  }
  ReadFluid(input, roles, request);
  const WallScaling scaling(input.Grid(), velocity, ReadWallPressure(input, roles, true, request),
    static_cast<wallflow::Scaling>(this->Scaling), given, request.Warnings);

  PlusArrays arrays(input, scaling, this->RescaleCoordinates);
  const auto newScalar = [&](const char* name)
  {
    arrays.Reserve(name);
    return input.NewField(
      name, ArrayRecord::Derived().Averaged(entry.Record.AveragedOver), velocity.Type);
  };
  const Field yPlus = newScalar("YPlus");
  const Field uPlus = newScalar("UPlus");
  const Field friction = scaling.IsLocal() ? newScalar("LocalFrictionVelocity") : Field();
  Results heat;
  const auto temperature = take(Quantity::Temperature);
  if (temperature && CanScaleTemperature(input.Grid(), request.Summary))
  {
    // A mean gradient along a periodic axis is the wall's too, and no difference from it.
    Snapshot periodic;
    periodic.Temperature = { temperature->Name, input.Read(*temperature), temperature->Record };
    ScalarMeans::Integrals ofPressures;
    const ScalarMeans means(input.Grid(), { input.Grid().Whole(), {} }, false, periodic,
      ofPressures, request.Summary, request.Warnings);
    heat =
      scaling.ApplyToTemperature(periodic.Temperature.Values, newScalar("TPlus"), request.Warnings);
  }
  arrays.Add(entry, "VelocityPlus");
  const auto pressure = take(Quantity::Pressure);
  if (pressure)
  {
    CheckPressureUnit(input, *pressure, entry, request.Warnings);
    arrays.Add(*pressure, "PressurePlus");
  }
  if (const auto stress = take(Quantity::ReynoldsStress))
  {
    arrays.Add(*stress, stress->Name + (stress->Record.IsScaled() ? "" : "Plus"));
  }
  arrays.AddOthers({ entry.Name, pressure ? pressure->Name : "" });
  request.WarnOfNonFinite(scaling.Apply(yPlus, uPlus, friction, arrays.All()), entry.Name,
    "Those cells are left out of the wall shear.");
  input.WarnOfOutdatedDescription();
  CheckUnusedArrays(input, Reliance::WallStress, request.Warnings);

  vtkDataSetAttributes* attributes = input.PassTo(0, "UPlus");
  request.Publish(scaling.Values());
  request.Publish(heat);
  FlowDescription described = catalogue.Flow();
  if (this->RescaleCoordinates)
  {
    const double unit = scaling.FrictionVelocity();
    DivideCoordinates(request.Output<vtkDataSet>(), scaling.Viscosity() / unit, flow.AzimuthalAxis);
    described = flow.InUnits(scaling.Viscosity() / unit, unit);
    described.Fluid.Viscosity = flow.Fluid.Viscosity / scaling.Viscosity();
    attributes->SetActiveVectors("VelocityPlus");
  }
  described.Boundaries.FrictionVelocity = given > 0 && this->RescaleCoordinates ? 1 : given;
  WriteMetadata(described.ToMetadata(), request.Output()->GetFieldData());
}
