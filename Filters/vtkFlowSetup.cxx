#include "vtkFlowSetup.h"

#include "Common/Core/ArrayNames.h"
#include "Filters/Checks/OpenEnd.h"
#include "Filters/Input/CurvedGeometry.h"
#include "Filters/Input/FluidReading.h"
#include "Filters/Input/InputParts.h"
#include "Filters/Input/LatticeConversion.h"
#include "Filters/Input/PipeSetup.h"
#include "Filters/Input/StoredArrays.h"
#include "Filters/Input/TimeSteps.h"
#include "Filters/Input/Upstream.h"
#include "Filters/Pipes/Pipe.h"
#include "Filters/Setup/MaskSense.h"
#include "Filters/Setup/VelocityAssembly.h"
#include "Filters/Setup/VelocityEvidence.h"
#include "Filters/Walls/FlowFrame.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkImageData.h>
#include <vtkObjectFactory.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <utility>

using namespace wallflow;

vtkStandardNewMacro(vtkFlowSetup);

namespace
{
constexpr const char* VelocityName = "Velocity";
/// Fact: the bytes of a sample's velocity, joined and centred, and its face differences.
constexpr Index MostAddedBytes = 72;
/// Judgement: enough for a derivative, and for a plane's mean.
constexpr Index SurveyedPlanes = 4;

/// Whether the consumer would do with less than this filter's whole output.
bool IsAskedForPart(const Request& request)
{
  vtkInformation* asked = request.OutputInformation();
  return request.Ranks.Size() == 1 && asked->Has(Pipeline::WHOLE_EXTENT()) &&
    !PointsOf(asked->Get(Pipeline::UPDATE_EXTENT())).Empty() &&
    !PointsOf(asked->Get(Pipeline::UPDATE_EXTENT()))
       .Contains(PointsOf(asked->Get(Pipeline::WHOLE_EXTENT())));
}

/// With one more plane on each side. Across a periodic end, that takes the whole axis.
Box WithNeighbours(Box points, const Box& whole, const FlowDescription& flow)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    points = points.With(axis, points.Begin[axis] - 1, points.End[axis] + 1);
    if (flow.Axes[axis].Period > 0 &&
      (points.Begin[axis] <= whole.Begin[axis] || points.End[axis] >= whole.End[axis]))
    {
      points = points.With(axis, whole.Begin[axis], whole.End[axis]);
    }
  }
  return points.Intersect(whole);
}

void Summarise(const FlowDescription& flow, const Messages& missing, Messages& summary)
{
  if (!(flow.Fluid.Viscosity > 0))
  {
    summary.Add("Missing: Viscosity. Wall units need it.");
  }
  for (const std::string& line : missing.Lines())
  {
    summary.Add("Missing: ", line);
  }
  if (flow.Fluid.Viscosity > 0)
  {
    summary.Add("Viscosity = ", flow.Fluid.Viscosity);
  }
  if (flow.Cylindrical)
  {
    summary.Add("The grid is cylindrical: its ", AxisName(flow.RadialAxis),
      " is the radius, and its ", AxisName(flow.AzimuthalAxis), " the angle.");
  }
  if (flow.IsBodyFitted())
  {
    summary.Add("The grid is body-fitted, and straight along ", AxisName(flow.StraightAxis),
      ". Positions along its other axes are means over its lines.");
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    if (flow.Axes[axis].Period > 0)
    {
      summary.Add("Period in ", AxisName(axis), " = ", flow.Axes[axis].Period);
    }
    for (const DomainEnd& end : flow.Boundaries.Ends[axis])
    {
      if (end.IsWall)
      {
        summary.Add("Wall at ", AxisName(axis), " = ", end.Position, ", velocity (",
          end.Velocity[0], ", ", end.Velocity[1], ", ", end.Velocity[2], ")");
      }
    }
  }
}

/// Says which array the filters downstream will take for each role.
void ReportRoles(const Roles& roles, Request& request, Provenance& origins)
{
  for (const auto& [role, found] : roles.Of)
  {
    // The margin is CavitationSites' own affair.
    if (found.Array && role != Quantity::CavitationMargin)
    {
      const ArrayRecord& record = found.Array->Record;
      (record.IsGuessed() && !record.Chosen ? origins.Inferred : request.Summary)
        .Append(found.Summary);
    }
  }
}

void WriteOrigins(
  const Provenance& origins, const Metadata& before, vtkDataSet* output, Request& request)
{
  Metadata texts;
  for (const auto& [name, lines] :
    { std::pair("Inferred", &origins.Inferred), { "Assumed", &origins.Assumed } })
  {
    std::string& text = texts.Texts[name] = before.Text(name);
    for (const std::string& line : lines->Lines())
    {
      text += text.find(line) != std::string::npos ? "" : (text.empty() ? "" : "\n") + line;
      request.Summary.Add(name, ": ", line);
    }
  }
  WriteMetadata(texts, output->GetFieldData());
  request.Warnings.Append(origins.Assumed);
}

/// NetCDF's reader gives a dimension of length 1 the spacing NaN, which no view can draw.
void MendFlatSpacing(vtkImageData* image)
{
  Vector3 spacing{};
  image->GetSpacing(spacing.data());
  std::replace_if(
    spacing.begin(), spacing.end(), [](double step) { return !std::isfinite(step); }, 1);
  image->SetSpacing(spacing.data());
}

/// A setting that changes the velocity; 0 if the field data's `mark` says that it was applied
/// before.
int UnlessApplied(int setting, const char* mark, const FlowInput& input, const AssignedRoles& roles)
{
  const bool isResult =
    roles.Vector && (roles.Vector->Name == VelocityName || roles.Vector->Record.IsScaled());
  return isResult && input.Catalogue().FieldData().Number(mark, 0) != 0 ? 0 : setting;
}

/// Gives the grid a mask that the output will have as its own.
unsigned char* NewMask(FlowInput& input)
{
  return input.NewValues<vtkUnsignedCharArray>(
    "Fluid", ArrayRecord::Of(Quantity::Mask).WithChoice(true));
}
}

/// What holds for all parts of one snapshot.
struct vtkFlowSetup::Survey
{
  double Time = 0;
  bool Complete = false;
  FlowDescription Flow;
  MaskFinding Mask;
  std::shared_ptr<Metadata> Seen = std::make_shared<Metadata>();
  Provenance Origins;
  Messages Warnings;
};

vtkFlowSetup::vtkFlowSetup()
  : Conversion(std::make_unique<LatticeConversion>())
{
}

vtkFlowSetup::~vtkFlowSetup() = default;

void vtkFlowSetup::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  const FlowSettings& s = this->Settings;
  PrintLine(os, indent, "VelocityX, Y and Z", this->GetVelocityXName(), this->GetVelocityYName(),
    this->GetVelocityZName());
  PrintLine(os, indent, "Mask", this->GetMaskName());
  PrintLine(os, indent, "Valid", this->GetValidName());
  PrintLine(os, indent, "DensityArray", this->GetDensityArrayName());
  PrintLine(os, indent, "ViscosityArray", this->GetViscosityArrayName());
  PrintLine(os, indent, "EddyViscosity", this->GetEddyViscosityName());
  PrintLine(os, indent, "ModelledEnergy", this->GetModelledEnergyName());
  PrintLine(os, indent, "MaskSense", this->Statements.MaskSense);
  PrintLine(os, indent, "VelocityKind", this->Statements.VelocityKind);
  PrintLine(os, indent, "ComputedUnits", this->Statements.ComputedUnits);
  PrintLine(os, indent, "Viscosity", s.Viscosity);
  PrintLine(os, indent, "Density", s.Density);
  PrintLine(os, indent, "Diffusivity", s.Diffusivity);
  PrintLine(os, indent, "FrictionVelocity", s.FrictionVelocity);
  PrintLine(os, indent, "ReferenceVelocity", s.ReferenceVelocity);
  PrintLine(os, indent, "RotationRate", s.RotationRate);
  PrintLine(os, indent, "PressureLevel", s.PressureLevel);
  PrintLine(os, indent, "Geometry", this->Shape.Kind);
  PrintLine(os, indent, "RadialAxis", this->Shape.RadialAxis);
  PrintLine(os, indent, "AzimuthalAxis", this->Shape.AzimuthalAxis);
  PrintLine(os, indent, "PipeRadius", this->Shape.PipeRadius);
  PrintLine(os, indent, "PipeCenter", this->Shape.PipeCenter);
  PrintLine(os, indent, "PeriodicAxes", s.PeriodicAxes);
  PrintLine(os, indent, "Period", s.Period);
  PrintLine(os, indent, "WallNormal", s.WallNormal);
  PrintLine(os, indent, "Streamwise", s.Streamwise);
  PrintLine(os, indent, "Walls", s.Walls);
  PrintLine(os, indent, "SideWalls", s.SideWalls);
  PrintLine(os, indent, "EndWalls", s.EndWalls);
  PrintLine(os, indent, "WallPositions", s.WallPositions);
  PrintLine(os, indent, "SideWallPositions", s.SideWallPositions);
  PrintLine(os, indent, "EndWallPositions", s.EndWallPositions);
  PrintLine(os, indent, "WallTemperatures", s.WallTemperatures);
  PrintLine(os, indent, "EqualWallTemperatures", s.EqualWallTemperatures);
  PrintLine(os, indent, "LowerWallVelocity", s.WallVelocity[0]);
  PrintLine(os, indent, "UpperWallVelocity", s.WallVelocity[1]);
  PrintLine(os, indent, "Staggering", this->Staggering);
  PrintLine(os, indent, "BaseFlow", this->BaseFlow);
  PrintLine(os, indent, "BaseFlowVelocity", this->BaseFlowVelocity);
  PrintLine(os, indent, "Centering", this->Centering);
}

vtkTypeBool vtkFlowSetup::ProcessRequest(
  vtkInformation* request, vtkInformationVector** inputs, vtkInformationVector* outputs)
{
  const vtkSmartPointer<vtkUnstructuredGrid> mesh = vtkUnstructuredGrid::GetData(outputs);
  const vtkTypeBool done = this->Superclass::ProcessRequest(request, inputs, outputs);
  if (request->Has(Pipeline::REQUEST_DATA_OBJECT()) && this->IsPipeMesh)
  {
    outputs->GetInformationObject(0)->Set(
      vtkDataObject::DATA_OBJECT(), mesh ? mesh : vtkSmartPointer<vtkUnstructuredGrid>::New());
  }
  return done;
}

bool vtkFlowSetup::GivesCurvedGrid(Request& request)
{
  this->IsPipeMesh = false;
  if ((this->Shape.Kind != GeometrySettings::Automatic &&
        this->Shape.Kind != GeometrySettings::Pipe) ||
    request.InputData()->IsA("vtkRectilinearGrid"))
  {
    return this->Shape.Kind == GeometrySettings::Cylindrical;
  }
  // The stages downstream choose their types in this pass, and only the mesh can tell ours.
  this->GetInputAlgorithm()->UpdateInformation();
  this->IsCurved = false;
  this->AsksForType = true;
  this->Preview(request);
  this->AsksForType = false;
  return this->IsCurved;
}

void vtkFlowSetup::Describe(Request& request)
{
  this->OfParts.reset();
  this->Findings = {};
  this->Told = {};
  this->HasLookedTwice = false;
  this->TypicalViscosity.reset();
  if (this->IsPipeMesh)
  {
    return request.OutputInformation()->Remove(Pipeline::WHOLE_EXTENT());
  }
  // An image is converted too if it is turned, which only its data tells.
  if (!request.InputData()->IsA("vtkRectilinearGrid") || this->Centering >= 0)
  {
    this->Preview(request);
  }
}

void vtkFlowSetup::RequestInput(Request& request)
{
  this->Superclass::RequestInput(request);
  if (!IsGrid(request.InputData()))
  {
    request.Input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0); // the new grid gets its own
  }
  else if (this->Centering < 0 && this->Shape.Kind != GeometrySettings::Cylindrical &&
    this->Shape.Kind != GeometrySettings::Pipe && (request.IsPreview || IsAskedForPart(request)))
  {
    InputParts::AskForCornerIfLarge(request);
  }
}

void vtkFlowSetup::TakeSurvey(Request& request, const InputParts& parts, std::optional<double> time)
{
  this->OfParts->Complete = false;
  this->OfParts->Mask = {};
  this->OfParts->Time = time.value_or(request.Input->Get(Pipeline::UPDATE_TIME_STEP()));
  // Two cuts across different axes hold whole lines along all three.
  for (int axis = 2, cuts = 0; axis >= 0 && cuts < 2; --axis)
  {
    const Box cut = parts.Cut(axis, SurveyedPlanes);
    if (cut == parts.WholePoints() && (cuts > 0 || axis > 0))
    {
      continue;
    }
    ++cuts;
    if (!parts.Fetch(cut, cut, time))
    {
      return;
    }
    this->Superclass::Execute(request);
    this->OfParts->Warnings = std::exchange(request.Warnings, {});
    request.Summary = {};
    request.Output()->Initialize();
  }
  this->OfParts->Complete = true;
}

std::optional<double> vtkFlowSetup::TimeForSecondLook(Request& request)
{
  const std::vector<double> times = TimeSteps::Offered(request);
  if (request.IsPreview || std::exchange(this->HasLookedTwice, true) || times.size() < 2 ||
    (request.Input->Has(Pipeline::UPDATE_TIME_STEP()) &&
      request.Input->Get(Pipeline::UPDATE_TIME_STEP()) >= times.back()) ||
    TimeSteps::IsInSitu(request) || !this->Findings.Shown.Reopen(this->Settings))
  {
    return {};
  }
  TimeSteps::AskForAny(request);
  return times.back();
}

void vtkFlowSetup::RunAtOtherTime(const Request& request, double time)
{
  // What is wrong with that snapshot is reported when it is asked for.
  Request other = request;
  const SeriesFindings before = this->Findings;
  const std::string failure = other.Ranks.Attempt(
    [&]
    {
      TimeSteps(*this, other)
        .ForEach({ time },
          [&](double, const InputCatalogue& catalogue)
          {
            other.Output()->Initialize();
            this->Filter(other, catalogue);
          });
    });
  if (!failure.empty() || this->Findings.Samples != before.Samples)
  {
    this->Findings = before;
  }
  other.Output()->Initialize();
}

void vtkFlowSetup::Execute(Request& request)
{
  this->SetUp(request);
  if (request.IsPreview)
  {
    return;
  }
  const std::size_t told = this->Told.Lines().size();
  this->Told.Append(std::exchange(request.Warnings, {}));
  for (std::size_t line = told; line < this->Told.Lines().size(); ++line)
  {
    request.Warnings.Add(this->Told.Lines()[line]);
  }
}

void vtkFlowSetup::SetUp(Request& request)
{
  if (this->AsksForType && this->Shape.Kind == GeometrySettings::Pipe)
  {
    this->IsPipeMesh = IsFreeMesh(request);
    return;
  }
  if (this->IsPipeMesh)
  {
    if (this->Staggering != 0 || this->BaseFlow != 0 || this->Centering != -1 ||
      this->Statements.Valid.IsGiven())
    {
      Fail(
        "Staggering, BaseFlow, Centering and Valid need a lattice, which this pipe's mesh is not. "
        "Set them back to their defaults.");
    }
    return SetUpPipeMesh(request, this->Shape, this->Settings, this->Choices, this->Statements);
  }
  auto parts = InputParts::IfTooLarge(*this, request, MostAddedBytes);
  if (!parts || request.IsPreview)
  {
    this->OfParts.reset();
    this->Superclass::Execute(request);
    if (const std::optional<double> last = this->TimeForSecondLook(request))
    {
      this->RunAtOtherTime(request, *last);
      this->Findings.Shown.Close();
      request.Warnings = request.Summary = {};
      this->Superclass::Execute(request);
    }
    return;
  }
  if (!this->OfParts)
  {
    this->OfParts = std::make_unique<Survey>();
  }
  parts->Recall(this->OfParts->Seen);
  if (!this->OfParts->Complete ||
    this->OfParts->Time != request.Input->Get(Pipeline::UPDATE_TIME_STEP()))
  {
    this->TakeSurvey(request, *parts);
    if (const std::optional<double> last = this->TimeForSecondLook(request))
    {
      const double present = request.Input->Get(Pipeline::UPDATE_TIME_STEP());
      this->TakeSurvey(request, *parts, last);
      this->Findings.Shown.Close();
      this->TakeSurvey(request, *parts, present);
    }
  }
  const int* asked = request.OutputInformation()->Get(Pipeline::UPDATE_EXTENT());
  const Box wanted = PointsOf(asked).Intersect(parts->WholePoints());
  const Box needed = this->Staggering == 0
    ? wanted
    : WithNeighbours(wanted, parts->WholePoints(), this->OfParts->Flow);
  if (this->OfParts->Complete && parts->Fetch(needed, needed))
  {
    request.Warnings = this->OfParts->Warnings;
    this->Superclass::Execute(request);
    request.Output()->Crop(ExtentOf(wanted).data());
  }
}

vtkSmartPointer<vtkDataSet> vtkFlowSetup::GridOf(Request& request)
{
  vtkDataObject* data = request.InputData();
  const bool sizeAlone = request.IsPreview && (this->Centering < 0 || this->AsksForType);
  const bool mayBeCurved =
    this->Shape.Kind != GeometrySettings::Cartesian && this->Shape.Kind != GeometrySettings::Pipe;
  this->IsCurved = mayBeCurved && CurvedGeometry::IsAsDescribed(data, request.Ranks);
  if (!this->IsCurved && request.Ranks.Any(data && !IsAlongAxes(data)))
  {
    vtkSmartPointer<vtkDataSet> grid = this->Conversion->Convert(request, sizeAlone, mayBeCurved);
    this->IsCurved = this->Conversion->IsCurved();
    return grid;
  }
  *this->Conversion = {};
  return sizeAlone ? nullptr : vtkDataSet::SafeDownCast(data);
}

Field vtkFlowSetup::StoredVelocity(FlowInput& input, const AssignedRoles& roles) const
{
  if (!roles.HasComponents())
  {
    return roles.Vector ? input.ReadVelocity(*roles.Vector) : Field();
  }
  std::array<Field, 3> components;
  Precision precision = Precision::Single;
  for (int c = 0; c < 3; ++c)
  {
    if (roles.Components[c])
    {
      components[c] = input.Read(*roles.Components[c]);
      precision = components[c].Type == Precision::Double ? Precision::Double : precision;
    }
    else if (input.Grid().Axes[c].Count() > 1 && !this->Statements.Components[c].IsNone())
    {
      Fail("Velocity", "XYZ"[c], ": no array of the input is clearly the velocity along ",
        AxisName(c), ", and the grid is not flat there. Set VelocityX, VelocityY and VelocityZ. ",
        HowToGatherComponents);
    }
  }
  const Field joined = input.NewField(VelocityName, roles.VelocityRecord, precision, 3);
  JoinComponents(
    input.Grid(), components, roles.Density ? input.Read(*roles.Density) : Field(), joined);
  return joined;
}

std::optional<bool> vtkFlowSetup::SenseOf(const FlowGrid& grid, const ArrayEntry& mask,
  const MaskValues& values, const Field& velocity, Provenance& origins) const
{
  const MaskName name = InterpretMaskName(mask.Name);
  if (values.IsUnreadable())
  {
    origins.Assumed.Add("The mask '", mask.Name,
      "' varies, but is not 0 on one side and 1 on the other, nor 1 and -1, so it tells no solid "
      "from the fluid. Make such a mask of it with a Calculator, and set Mask to that.");
  }
  if (this->Statements.MaskSense != 0)
  {
    return this->Statements.MaskSense != RoleSettings::OneInSolids;
  }
  const std::optional<bool> shown = IsOneInFluid(grid, values, velocity);
  if (!shown && name == MaskName::Either && this->Choices[Quantity::Mask].IsAutomatic())
  {
    return std::nullopt;
  }
  const bool oneInFluid = shown.value_or(name != MaskName::OneInSolids);
  const bool agreed = name == MaskName::OneInSolids ? !oneInFluid : shown.has_value();
  (agreed ? origins.Inferred : origins.Assumed)
    .Add("The mask '", mask.Name, "' is taken to be 1 in ", oneInFluid ? "the fluid." : "solids.",
      agreed ? "" : " MaskSense settles it.");
  return oneInFluid;
}

void vtkFlowSetup::ApplyMask(
  FlowInput& input, const ArrayEntry& mask, const Field& velocity, Provenance& origins) const
{
  MaskFinding own;
  MaskFinding& finding = this->OfParts ? this->OfParts->Mask : own;
  const MaskValues values(input.Grid(), input.Read(mask), finding);
  if (!this->OfParts || (!this->OfParts->Complete && (!finding.Judged || values.Varies())))
  {
    const std::optional<bool> oneInFluid =
      this->SenseOf(input.Grid(), mask, values, velocity, finding.Origins = {});
    finding.FluidValue = oneInFluid ? std::optional(values.Example(*oneInFluid)) : std::nullopt;
    finding.Judged = true;
  }
  origins.Inferred.Append(finding.Origins.Inferred);
  origins.Assumed.Append(finding.Origins.Assumed);
  if (!finding.FluidValue)
  {
    return;
  }
  unsigned char* fluid = NewMask(input);
  wallflow::ApplyMask(input.Grid(), values, values.CountsAsOne(*finding.FluidValue), fluid);
  input.SetMask(fluid);
}

void vtkFlowSetup::TakeConstantsFromArrays(
  FlowInput& input, const AssignedRoles& roles, FluidProperties& fluid, Provenance& origins)
{
  ArrayEntries beside;
  for (const ArrayEntry& entry : input.Catalogue().Arrays())
  {
    if (entry.OnCells == roles.OnCells && IsOfFluid(entry.Record.What))
    {
      beside.push_back(entry);
    }
  }
  DescribeFluid(
    input, FindRoles(beside, {}, Need::Nothing), this->TypicalViscosity, fluid, origins);
  if (roles.Density)
  {
    origins.Inferred.Add("The velocity is the momentum over '", roles.Density->Name, "'.");
  }
}

void vtkFlowSetup::CheckStorage(
  Request& request, const FlowInput& input, const AssignedRoles& roles, const Field& stored)
{
  const FlowGrid& grid = input.Grid();
  const bool isMesh = input.Catalogue().Grid() != request.InputData();
  for (int axis = 0; axis < 3; ++axis)
  {
    if (this->Settings.MakesPeriodic(axis) && grid.Axes[axis].Periodic())
    {
      std::optional<SeamFinding>& seam = this->Findings.Seams[axis];
      seam = seam || !grid.HasWholeLines(axis)
        ? seam
        : JudgeSeam(grid.Axes[axis], SampleLineEnds(grid, stored, axis));
      ReportSeam(seam.value_or(SeamFinding()), axis,
        this->Settings.Period[axis] > 0 ? &grid.Axes[axis] : nullptr, input.WholePoints(), isMesh,
        request.Warnings);
    }
    if (this->Settings.Walls != FlowSettings::Keep && axis == FindWallNormal(grid) &&
      !(grid.SurroundsAxis() && axis == grid.RadialAxis))
    {
      CheckOpenEnd(grid, stored, axis, request.Warnings);
    }
  }

  // A reader's velocity is centred already, and so is one that has been here before.
  const int staggering = UnlessApplied(this->Staggering, "Staggered", input, roles);
  // The test of the divergence is one for Cartesian grids.
  if ((roles.Vector && !roles.Vector->Record.IsGuessed() && staggering == 0) || grid.IsCurved())
  {
    return;
  }
  std::optional<VelocityReading>& reading = this->Findings.Reading;
  reading = reading ? reading : SampleDivergence(grid, stored).Judge();
  VelocityNames names{ roles.Vector ? roles.Vector->Name : "", {} };
  std::transform(roles.Components.begin(), roles.Components.end(), names.Scalars.begin(),
    [](const ArrayEntry* entry) { return entry ? entry->Name : ""; });
  ReportReading(reading.value_or(VelocityReading()), static_cast<wallflow::Staggering>(staggering),
    names, request.Warnings);
}

void vtkFlowSetup::CompleteVelocity(
  FlowInput& input, AssignedRoles& roles, const Field& stored, Messages& warnings) const
{
  const FlowGrid& grid = input.Grid();
  if (!stored)
  {
    if (this->Staggering != 0 || this->BaseFlow != 0)
    {
      Fail(this->Staggering != 0 ? "Staggering" : "BaseFlow",
        " needs a velocity, and no array is clearly one. Set Velocity, or its components. ",
        HowToGatherComponents);
    }
    return;
  }
  const int staggering = UnlessApplied(this->Staggering, "Staggered", input, roles);
  const int baseFlow = UnlessApplied(this->BaseFlow, "HasBaseFlow", input, roles);
  if (staggering != this->Staggering)
  {
    warnings.Add("Staggering is ignored, since a reader or a FlowSetup upstream has brought '",
      roles.Vector->Name, "' to the cell centres already. Set it back to its default here.");
  }
  if (baseFlow != this->BaseFlow)
  {
    warnings.Add("BaseFlow is ignored, since a FlowSetup upstream has added one to '",
      roles.Vector->Name, "' already. Set it back to its default here.");
  }
  if (staggering == 0 && baseFlow == 0)
  {
    return;
  }
  warnings.Append(roles.Rivalry);
  Field velocity = stored;
  const ArrayRecord record =
    roles.VelocityRecord.WithSource(ArrayRecord::Sources::Stage)
      .InUnit(roles.Vector ? grid.Scales.GridUnit : roles.VelocityRecord.Unit);
  if (roles.Vector || staggering != 0)
  {
    velocity = input.NewField(VelocityName, record, stored.Type, 3);
  }
  if (staggering != 0)
  {
    const ArrayRecord ofFaces = record.As(Quantity::FaceDifference)
                                  .WithChoice(false)
                                  .WithOrigin(record.Origin + FaceDifferenceSuffix);
    CentreVelocity(grid, stored, static_cast<wallflow::Staggering>(staggering), velocity,
      input.NewField(Concat(VelocityName, FaceDifferenceSuffix), ofFaces, stored.Type, 3));
  }
  else if (roles.Vector)
  {
    std::copy_n(static_cast<const char*>(stored.Data), grid.Held().Count() * stored.TupleBytes(),
      static_cast<char*>(velocity.Data));
  }
  if (baseFlow != 0)
  {
    AddBaseFlow(
      grid, static_cast<wallflow::BaseFlow>(baseFlow), this->BaseFlowVelocity, velocity, warnings);
  }
  if (roles.Vector)
  {
    // The stored vector must not pass for the velocity downstream.
    roles.Vector->Record =
      roles.Vector->Name == VelocityName ? roles.VelocityRecord : ArrayRecord::Derived();
    roles.Vector = nullptr;
  }
}

void vtkFlowSetup::Filter(Request& request, const InputCatalogue& given)
{
  if (this->Staggering < 0 || this->Staggering > 2 || this->BaseFlow < 0 || this->BaseFlow > 2 ||
    this->Centering < -1 || this->Centering > 1)
  {
    Fail("Staggering, BaseFlow or Centering has an unknown value.");
  }
  if (!std::isfinite(this->BaseFlowVelocity))
  {
    Fail("BaseFlowVelocity must be finite.");
  }
  InputCatalogue catalogue = given;
  this->Shape.ApplyTo(catalogue.Flow());
  if (catalogue.Flow().IsInSpace() != request.Output()->IsA("vtkStructuredGrid") &&
    this->Shape.Kind != GeometrySettings::Cylindrical)
  {
    Fail("At this time step the mesh is ", catalogue.Flow().IsInSpace() ? "curved" : "Cartesian",
      ", but ParaView expects that of an earlier one. File > Reload Files makes it expect this "
      "one.");
  }
  const RoleSettings statements = this->Shape.WithPolarComponents(
    this->Statements, this->Choices, catalogue.Flow(), catalogue.Arrays(), request.Warnings);
  AssignedRoles roles = AssignRoles(catalogue.Arrays(), this->Choices, statements, catalogue.Flow(),
    this->Settings.ReferenceVelocity, request.Warnings);
  catalogue.Flow().Boundaries.HasSolids &= this->Choices[Quantity::Mask].IsAutomatic();
  FlowInput input(request, catalogue, roles.OnCells);
  const FlowGrid& grid = input.Grid();
  if (this->BaseFlow != 0 && this->Shape.Kind == GeometrySettings::Pipe)
  {
    Fail("BaseFlow is that between plane walls, but Geometry is Pipe.");
  }
  if (this->BaseFlow != 0)
  {
    grid.RequireCartesian("BaseFlow");
  }
  if (this->Staggering != 0 && grid.IsInSpace())
  {
    Fail("Staggering needs components along the grid's own axes, but those of a curved grid in "
         "space are Cartesian. Set Staggering to None.");
  }
  Field stored = this->StoredVelocity(input, roles);

  const Survey* surveyed = this->OfParts && this->OfParts->Complete ? this->OfParts.get() : nullptr;
  Provenance origins = surveyed ? surveyed->Origins : Provenance();
  const bool converted = catalogue.Grid() != request.InputData();
  const bool hasAbsentSamples = converted && grid.HasMask &&
    std::none_of(catalogue.Arrays().begin(), catalogue.Arrays().end(),
      [](const ArrayEntry& entry) { return entry.Record.What == Quantity::Mask; });
  if (hasAbsentSamples)
  {
    unsigned char* fluid = NewMask(input);
    std::copy_n(grid.Mask, grid.Held().Count(), fluid);
  }
  if (roles.Mask)
  {
    this->ApplyMask(input, *roles.Mask, stored, origins);
  }
  const MissingValues missing(input, roles, stored, this->Statements.Valid);
  stored = missing.Any() ? this->StoredVelocity(input, roles) : stored;
  if (converted)
  {
    CheckKeptBoundaries(this->Settings, catalogue.Flow(), grid, request.Warnings);
  }

  const auto others = [&]
  {
    std::vector<Field> fields;
    for (const ArrayEntry& entry : catalogue.Arrays())
    {
      if (entry.OnCells == roles.OnCells && entry.Record.What != Quantity::Label &&
        entry.Record.What != Quantity::Mask)
      {
        fields.push_back(input.Read(entry));
      }
    }
    return fields;
  };
  const Field alongGrid = input.InOwnFrame(stored);
  const bool isPipe = this->Shape.Kind == GeometrySettings::Pipe;
  FlowSettings settings =
    isPipe ? AroundPipe(this->Settings) : ForShape(this->Settings, grid, origins);
  settings.IsDeviation = this->BaseFlow != 0 || roles.VelocityRecord.IsFluctuation();
  settings.IsDescribed = HasDescription(catalogue.FieldData());
  Messages ofRoundMask;
  if (this->Shape.Kind == GeometrySettings::Automatic && !this->OfParts && !missing.Any() &&
    !Pipe::From(catalogue.FieldData()))
  {
    WarnOfRoundMask(grid, ofRoundMask);
  }
  settings.HasRoundWall = isPipe || !ofRoundMask.Empty() || Pipe::From(catalogue.FieldData());
  FlowDescription flow = surveyed ? surveyed->Flow
                                  : ApplySettings(settings, grid, { alongGrid, others },
                                      this->Findings, origins, request.Warnings);
  ReachAxis(grid, flow);
  // The nodes of a mesh that leaves out its bodies lie on their walls.
  flow.Boundaries.BodiesOnSamples = flow.Boundaries.BodiesOnSamples ||
    (hasAbsentSamples && !roles.OnCells && !settings.IsDescribed);
  input.Describe(flow);
  if (HasSamplesBeyondWalls(grid))
  {
    unsigned char* fluid = NewMask(input);
    MaskBeyondWalls(grid, fluid);
    input.SetMask(fluid);
  }
  flow.Boundaries.HasSolids = flow.Boundaries.HasSolids || grid.HasMask;
  if (!surveyed)
  {
    this->TakeConstantsFromArrays(input, roles, flow.Fluid, origins);
  }
  if (this->OfParts && !surveyed)
  {
    this->OfParts->Flow = flow;
    this->OfParts->Origins = origins;
  }
  const Pipe pipe = isPipe ? PipeInBox(grid, this->Shape, this->Settings, origins) : Pipe();
  request.Warnings.Append(ofRoundMask);
  missing.Report(grid, origins);
  OrderStresses(input, origins);
  if (stored && !surveyed)
  {
    this->CheckStorage(request, input, roles, alongGrid);
  }
  const bool hadVector = roles.Vector != nullptr;
  Messages ofOnePart;
  this->CompleteVelocity(input, roles, stored, surveyed ? ofOnePart : request.Warnings);

  // A grid in cylindrical coordinates is finished as such, and goes into space last.
  vtkSmartPointer<vtkDataSet> output = request.Output<vtkDataSet>();
  if (output->IsA("vtkStructuredGrid") && !flow.IsInSpace())
  {
    output.TakeReference(catalogue.Grid()->NewInstance());
  }
  vtkDataSetAttributes* attributes = input.PassTo(output);
  Metadata stated = flow.ToMetadata();
  if (this->Staggering != 0)
  {
    stated.Numbers["Staggered"] = { static_cast<double>(this->Staggering) };
  }
  if (this->BaseFlow != 0)
  {
    stated.Numbers["HasBaseFlow"] = { 1 };
  }
  if (this->Statements.Valid.IsGiven())
  {
    stated.Numbers["HasMissingSamples"] = { 1 };
  }
  if (const auto& parts = this->Statements.Components;
      std::any_of(parts.begin(), parts.end(), std::mem_fn(&ArrayChoice::IsNone)))
  {
    stated.Numbers["TwoDimensional"] = { 1 };
  }
  WriteMetadata(stated, output->GetFieldData());
  if (this->Shape.Kind != GeometrySettings::Automatic)
  {
    WriteMetadata(pipe.ToMetadata(), output->GetFieldData());
  }
  if (auto* image = vtkImageData::SafeDownCast(output))
  {
    MendFlatSpacing(image);
  }
  if (roles.Vector ? roles.Vector->Record.Chosen : hadVector || roles.HasComponents())
  {
    AttributesOf(output, !roles.OnCells)->SetActiveVectors(nullptr);
    attributes->SetActiveVectors(roles.Vector ? roles.Vector->Name.c_str() : VelocityName);
  }

  const InputCatalogue described(output, request);
  Roles downstream = described.RolesFor({}, Need::AnyField);
  const Messages earlier = std::exchange(request.Summary, {});
  Summarise(flow, this->Findings.Missing, request.Summary);
  request.Summary.Append(earlier);
  ReportRoles(downstream, request, origins);
  WriteOrigins(origins, catalogue.FieldData(), output, request);
  if (this->Centering >= 0 && (this->Centering == 1) != roles.OnCells)
  {
    FlowInput samples(request, described, roles.OnCells);
    const vtkSmartPointer<vtkDataSet> recentred = Recentre(request, samples);
    if (output == request.Output())
    {
      output->ShallowCopy(recentred);
    }
    else
    {
      output = recentred;
    }
  }
  if (request.IsPreview)
  {
    this->Findings = {}; // they belong to the step that the user asks for first
    this->TypicalViscosity.reset();
  }
  // A view is coloured by the active scalars.
  attributes = AttributesOf(output, this->Centering >= 0 ? this->Centering == 1 : roles.OnCells);
  const auto& velocity = downstream.Of[Quantity::Velocity].Array;
  if (velocity && !attributes->GetScalars())
  {
    attributes->SetActiveScalars(velocity->Name.c_str());
  }
  if (output != request.Output())
  {
    PlaceInSpace(output, flow, {}, request.Output<vtkDataSet>());
  }
}
