#include "vtkHomogeneousAverage.h"

#include "Common/Core/ArrayNames.h"
#include "Common/Core/Positions.h"
#include "Common/RecordStorage.h"
#include "Filters/Input/GridOutput.h"
#include "Filters/Input/SnapshotReading.h"
#include "Filters/Statistics/Averages.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>
#include <vtkObjectFactory.h>

using namespace wallflow;

vtkStandardNewMacro(vtkHomogeneousAverage);

namespace
{
int AveragedAxes(const FlowGrid& grid, int axes)
{
  if (axes == vtkHomogeneousAverage::NO_AXES)
  {
    return 0;
  }
  int periodic = 0;
  for (int axis = 0; axis < 3; ++axis)
  {
    // A wavy wall repeats, but the mean varies along it.
    const bool curved = grid.IsBodyFitted() && axis != grid.StraightAxis;
    periodic |= grid.Axes[axis].Homogeneous && !curved ? 1 << axis : 0;
    if (curved && (axes >> axis & 1) != 0)
    {
      Fail("Axes includes ", AxisName(axis),
        ", along which the body-fitted grid is not straight. Choose ", "XYZ"[grid.StraightAxis],
        ", or None for the mean over time alone.");
    }
  }
  if (axes == 0 && periodic == 0)
  {
    Fail("Axes is Periodic, but the flow has no periodic axis. Name the axes, choose None for "
         "the mean over time alone, or set PeriodicAxes in FlowSetup.");
  }
  return axes != 0 ? axes : periodic;
}

GridLines ReducedLines(const FlowGrid& grid, int averaged, bool onCells)
{
  GridLines lines;
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& along = grid.Axes[axis];
    lines[axis] = (averaged >> axis & 1) != 0
      ? Midpoints({ along.Faces.front(), along.Faces.back() })
      : (onCells && along.Count() > 1 ? along.Faces : along.Centres);
  }
  // There the Cartesian components are the cylindrical ones.
  if (grid.Cylindrical && (averaged >> grid.AzimuthalAxis & 1) != 0)
  {
    lines[grid.AzimuthalAxis] = { 0 };
  }
  return lines;
}

/// A streamline ends where it leaves a plane, by however little. So a mean velocity across a plane
/// that is all rounding becomes 0, and the user is told of one that is more.
void SettleFlowAcrossPlane(int averaged, AveragedArrays& means, Messages& summary)
{
  if (averaged != 1 && averaged != 2 && averaged != 4)
  {
    return;
  }
  const int axis = averaged / 2;
  for (std::size_t column = 0; column < means.Records.size(); ++column)
  {
    std::vector<double>& values = means.Data.Columns[column].Values;
    if (means.Records[column].What != Quantity::Velocity || means.Records[column].IsFluctuation())
    {
      continue;
    }
    double along = 0;
    double across = 0;
    for (Index n = 0; n < Length(values); ++n)
    {
      double& largest = n % 3 == axis ? across : along;
      largest = std::max(largest, std::abs(values[n]));
    }
    if (across > RoundingOf(along, Precision::Double))
    {
      // Stream Tracer's own SurfaceStreamlines crashes ParaView 5.11 at the edge of such a grid.
      const std::string& name = means.Data.Columns[column].Name;
      summary.Add("'", name, "' crosses its plane. For streamlines, take Calculator's ", name,
        axis == 0 ? "_Y*jHat + " : "_X*iHat + ", name, axis == 2 ? "_Y*jHat" : "_Z*kHat");
      continue;
    }
    for (Index n = axis; n < Length(values); n += 3)
    {
      values[n] = std::isnan(values[n]) ? values[n] : 0;
    }
  }
}

/// Gives Cartesian components to the means on a cylindrical grid in space.
void TurnIntoSpace(const FlowGrid& grid, int averaged, Table& means)
{
  const int azimuthal = grid.AzimuthalAxis;
  if (!grid.AxisOrigin || (averaged >> azimuthal & 1) != 0)
  {
    return;
  }
  const Bins bins{ grid.Whole(),
    { (averaged & 1) == 0, (averaged & 2) == 0, (averaged & 4) == 0 } };
  for (Column& column : means.Columns)
  {
    if (const Field field{ column.Values.data(), Precision::Double, column.Components };
        TurnsWithFrame(column.Name, column.Components))
    {
      TurnField(bins.All(), field, field,
        [&](const Index3& at) { return grid.TurnAt(grid.Axes[azimuthal].Centres[at[azimuthal]]); });
    }
  }
}

FlowDescription ReducedFlow(FlowDescription flow, int averaged)
{
  flow.Shape() = Renumbered(flow);
  for (int axis = 0; axis < 3; ++axis)
  {
    if ((averaged >> axis & 1) != 0)
    {
      flow.Axes[axis] = { {}, {}, flow.Axes[axis].Bounds, 0, true };
      flow.Boundaries.Ends[axis] = {};
    }
  }
  return flow;
}
}

struct vtkHomogeneousAverage::Result
{
  Averages Sums;
  int Axes;
  bool OnCells;
  std::string Shown; ///< the form of the velocity that the input had active
  std::optional<AveragedArrays> Means;
  Messages Warnings;
  Messages Summary;
};

vtkHomogeneousAverage::vtkHomogeneousAverage()
  : vtkTimeAveragingFilter({ OutputKind::Reduced, OutputKind::LikeInput })
{
}

vtkHomogeneousAverage::~vtkHomogeneousAverage() = default;

void vtkHomogeneousAverage::PrintSelf(ostream& os, vtkIndent indent)
{
  this->Superclass::PrintSelf(os, indent);
  PrintLine(os, indent, "Axes", this->Axes);
  PrintLine(os, indent, "Order", this->Method.Order);
  PrintLine(os, indent, "Scheme", this->Method.Scheme);
}

void vtkHomogeneousAverage::Describe(Request& request)
{
  this->Superclass::Describe(request);
  this->Preview(request);
}

SnapshotNeeds vtkHomogeneousAverage::Needs() const
{
  // The pressure is averaged as any other scalar, so it matters only if the user says what it is.
  const bool pressureGiven = !this->Choices[Quantity::Pressure].IsAutomatic() ||
    this->Choices.PressureKind != ArrayChoices::Automatic;
  return { Need::AnyField, pressureGiven, true, true, true };
}

auto vtkHomogeneousAverage::NeedsOfParts() const -> std::optional<PartNeeds>
{
  return ForDerivatives(this->Method);
}

RunningStatistics& vtkHomogeneousAverage::Start(
  Request& request, FlowInput& input, const Snapshot& snapshot)
{
  const int axes = AveragedAxes(input.Grid(), this->Axes);
  if (axes == 0 && !this->GetAverageOverTime())
  {
    Fail("Axes is None and AverageOverTime is off, so there is nothing to average over.");
  }
  request.NewGrids[0] = PointsOf(ReducedLines(input.Grid(), axes, input.IsOnCells()));
  std::string shown = snapshot.VelocityName;
  for (const ArrayEntry& entry : input.Catalogue().Arrays())
  {
    const bool related =
      entry.Record.What == Quantity::Velocity && entry.Record.IsRelatedTo(snapshot.VelocityRecord);
    shown = entry.IsActiveVectors && related ? entry.Name : shown;
  }
  const int over = axes | (this->IsAveraging(request) || axes == 0 ? ArrayRecord::OverTime : 0);
  this->Kept =
    std::make_unique<Result>(Result{ Averages(input.Grid(), snapshot, over, this->Method), axes,
      input.IsOnCells(), shown, {}, {}, {} });
  ReportDerivatives(input.Grid(), this->Method, this->Kept->Summary, request.Warnings);
  return this->Kept->Sums;
}

void vtkHomogeneousAverage::Finish(Request& request, const FlowGrid& grid, int snapshots)
{
  Result& result = *this->Kept;
  if (!result.Means)
  {
    result.Means = result.Sums.Finish(grid, result.Warnings, result.Summary);
    SettleFlowAcrossPlane(result.Axes, *result.Means, result.Summary);
    TurnIntoSpace(grid, result.Axes, result.Means->Data);
    result.Means->Data.Values.emplace_back("Snapshots", snapshots);
  }
  const AveragedArrays& means = *result.Means;
  request.Warnings.Append(result.Warnings);
  request.Summary.Append(result.Summary);
  request.WarnOfNonFinite(result.Sums.NonFinite(), means.Data.Columns[0].Name,
    "Those cells are left out, and so are the derivatives that need them.");

  const GridLines lines = ReducedLines(grid, result.Axes, result.OnCells);
  vtkDataSetAttributes* attributes = PublishGrid(request, 0, lines, result.OnCells, means.Data,
    grid.IsInSpace() ? PlacesOn(grid, lines) : nullptr);
  for (int n = 0; n < attributes->GetNumberOfArrays(); ++n)
  {
    PutRecord(attributes->GetArray(n), means.Records[n], result.OnCells);
  }
  attributes->SetActiveVectors(result.Shown.c_str());
  attributes->SetActiveScalars(means.Energy.c_str());
  FlowDescription flow = ReducedFlow(grid, result.Axes);
  flow.Boundaries.HasSolids = std::any_of(means.Records.begin(), means.Records.end(),
    [](const ArrayRecord& record) { return record.What == Quantity::Mask; });
  WriteMetadata(flow.ToMetadata(), request.Output(0)->GetFieldData());
  ListRecords(request.Output<vtkDataSet>(0));
}

void vtkHomogeneousAverage::FollowTime(Request&, FlowInput& input, const Snapshot& snapshot)
{
  for (const NamedField& field : snapshot.Others)
  {
    const ArrayRecord& record = field.Record;
    const bool velocity =
      record.What == Quantity::Velocity && record.IsRelatedTo(snapshot.VelocityRecord);
    if (velocity || (field.Values.Components == 1 && record.What != Quantity::Flag))
    {
      this->Kept->Sums.Subtract(input.Grid(), field,
        input.NewField(field.Name + "Fluctuation", record.LessItsMean(), field.Values.Type,
          field.Values.Components));
    }
  }
  const std::string shown = this->Kept->Shown + "Fluctuation";
  input.PassTo(1, shown.c_str())->SetActiveVectors(shown.c_str());
}
