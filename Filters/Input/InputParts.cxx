#include "Filters/Input/InputParts.h"

#include "Common/Arrays.h"
#include "Filters/Input/InputGeometry.h"
#include "Filters/Input/Upstream.h"
#include "Filters/vtkWallFlowFilter.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>

namespace wallflow
{
namespace
{
// Judgements: few files have more bytes for a sample, and few ranks less memory. These are the same
// on all ranks, as the choice of a corner must be.
constexpr Index MostBytesOfSample = 512;
constexpr std::size_t LeastBudget = 1024 * MiB;
/// Judgement: what is left of the budget is for sums, and for the readers' buffers.
constexpr double ShareForFields = 0.9;
/// Judgement: larger parts are no faster, so unasked a part leaves the rest of the memory to
/// others.
constexpr std::size_t LargestUsualPart = 2048 * MiB;

Box CornerOf(const Box& whole)
{
  return whole.Intersect(
    { whole.Begin, { whole.Begin[0] + 2, whole.Begin[1] + 2, whole.Begin[2] + 2 } });
}

void AskAlone(vtkInformation* input, const Box& points)
{
  input->Set(Pipeline::UPDATE_EXTENT(), ExtentOf(points).data(), 6);
  input->Set(Pipeline::UPDATE_PIECE_NUMBER(), 0);
  input->Set(Pipeline::UPDATE_NUMBER_OF_PIECES(), 1);
  input->Set(Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS(), 0);
}

/// Whether the input has this rank's piece from an earlier run, and so has room for it.
bool HasHeldPiece(const Request& request, const Box& whole)
{
  auto* grid = vtkDataSet::SafeDownCast(request.InputData());
  return request.Ranks.Size() == 1 ? PointsOf(grid) == whole
                                   : grid->GetNumberOfPoints() > 0 &&
      grid->GetInformation()->Get(vtkDataObject::DATA_NUMBER_OF_PIECES()) == request.Ranks.Size();
}

Index BytesOfSample(vtkDataSet* grid)
{
  Index bytes = 0;
  for (const bool onCells : { false, true })
  {
    vtkDataSetAttributes* arrays = AttributesOf(grid, onCells);
    for (int n = 0; n < arrays->GetNumberOfArrays(); ++n)
    {
      vtkAbstractArray* array = arrays->GetAbstractArray(n);
      bytes += Index{ array->GetNumberOfComponents() } * array->GetDataTypeSize();
    }
  }
  return bytes;
}
}

InputParts::InputParts(vtkWallFlowFilter& filter, Request& request)
  : Filter(&filter)
  , Pass(&request)
  , Whole{ PointsOf(request.Input->Get(Pipeline::WHOLE_EXTENT())), {}, {},
    std::make_shared<Metadata>() }
{
}

void InputParts::AskForCornerIfLarge(Request& request)
{
  if (!IsGrid(request.InputData()) || !request.Input->Has(Pipeline::WHOLE_EXTENT()))
  {
    return;
  }
  const Box whole = PointsOf(request.Input->Get(Pipeline::WHOLE_EXTENT()));
  std::size_t budget = LeastBudget;
  Communicator().Attempt([&] { budget = StatedBudget().value_or(budget); }); // Execute reports it
  const Index samples = whole.Count() / request.Ranks.Size();
  if (samples > static_cast<Index>(budget) / MostBytesOfSample && !HasHeldPiece(request, whole) &&
    GivesSubExtents(request.Input))
  {
    // A stage that has failed to hold the whole would pass its empty output off as the corner.
    if (vtkDataSet::SafeDownCast(request.InputData())->GetNumberOfPoints() == 0)
    {
      ReleaseUpstream(request.Input);
    }
    AskAlone(request.Input, CornerOf(whole));
  }
}

std::optional<InputParts> InputParts::IfTooLarge(
  vtkWallFlowFilter& filter, Request& request, Index added, std::optional<double> otherTime)
{
  const int* extent = request.Input->Get(Pipeline::UPDATE_EXTENT());
  const int* all = request.Input->Get(Pipeline::WHOLE_EXTENT());
  if (!extent || !all || std::equal(all, all + 6, extent) ||
    !(PointsOf(extent) == CornerOf(PointsOf(all))) ||
    request.Input->Get(Pipeline::UPDATE_NUMBER_OF_PIECES()) != 1)
  {
    return {};
  }
  InputParts parts(filter, request);
  const Box& whole = parts.WholePoints();
  auto* corner = vtkDataSet::SafeDownCast(request.InputData());
  const double present = request.Input->Get(Pipeline::UPDATE_TIME_STEP());
  const bool moves = otherTime && request.Ranks.Any(corner->GetNumberOfPoints() == 0);
  if (moves)
  {
    filter.UpdateInput(request, otherTime);
  }
  const auto budget = request.Ranks.Minimum(static_cast<double>(FieldBudget()));
  const double bytes = -request.Ranks.Minimum(-static_cast<double>(BytesOfSample(corner) + added));
  const bool isPart = corner->GetNumberOfPoints() > 0 &&
    !corner->GetFieldData()->HasArray("PipeRadius") && IsAlongAxes(corner) &&
    !(PointsOf(corner) == whole) &&
    !GridShape::From(ReadMetadata(corner->GetFieldData())).IsCurved();
  const auto samples = static_cast<double>(whole.Count()) / request.Ranks.Size();
  if (request.Ranks.Any(!isPart) || bytes * samples <= ShareForFields * budget)
  {
    request.Input->CopyEntry(
      request.OutputInformation(request.Port), Pipeline::UPDATE_NUMBER_OF_GHOST_LEVELS());
    filter.vtkWallFlowFilter::RequestInput(request);
    filter.UpdateInput(request, moves ? std::optional(present) : std::nullopt);
    return {};
  }
  parts.Description = InputCatalogue(corner, request).Flow();
  const double room = StatedBudget() ? budget : std::min<double>(budget, LargestUsualPart);
  parts.Samples = static_cast<Index>(ShareForFields * room / bytes);
  for (int axis = 0; axis < 3; ++axis)
  {
    vtkDataSet* line =
      parts.Read(CornerOf(whole).With(axis, whole.Begin[axis], whole.End[axis]), {});
    if (!line)
    {
      Fail("The input does not fit in memory, and a part of it cannot be read.");
    }
    parts.Whole.Coordinates[axis] = LocalCoordinates(line, axis);
  }
  if (moves)
  {
    request.Input->Set(Pipeline::UPDATE_TIME_STEP(), present);
  }
  return parts;
}

Box InputParts::Cut(int axis, Index planes) const
{
  // Off the middle, where a flow may be symmetric or at rest.
  const Box& whole = this->WholePoints();
  const Index first = whole.Begin[axis] + std::max<Index>(0, whole.Size(axis) - planes) * 3 / 8;
  return whole.Intersect(whole.With(axis, first, first + planes));
}

Box InputParts::PointsAround(Box samples, bool onCells, bool closed) const
{
  const Box& whole = this->WholePoints();
  const Box all = onCells ? CellsOf(whole) : whole;
  for (int axis = 0; axis < 3; ++axis)
  {
    const std::vector<double>& coordinates = this->Whole.Coordinates[axis];
    const Index first = coordinates.back() < coordinates.front()
      ? all.End[axis] - samples.End[axis]
      : all.Begin[axis] + samples.Begin[axis];
    samples = samples.With(axis, first, first + samples.Size(axis) + (onCells && closed ? 1 : 0));
  }
  return samples.Intersect(whole);
}

vtkDataSet* InputParts::Read(const Box& points, std::optional<double> time) const
{
  ReleaseUpstream(this->Pass->Input); // or the last part would live until the next has been read
  AskAlone(this->Pass->Input, points);
  const bool ran = this->Filter->UpdateInput(*this->Pass, time);
  auto* grid = vtkDataSet::SafeDownCast(this->Pass->InputData());
  return ran && IsGrid(grid) && PointsOf(grid).Contains(points) ? grid : nullptr;
}

bool InputParts::Fetch(const Box& held, const Box& owned, std::optional<double> time) const
{
  vtkDataSet* grid = this->Read(held, time);
  for (int axis = 0; grid && axis < 3; ++axis)
  {
    const std::vector<double> own = LocalCoordinates(grid, axis);
    const Index first = PointsOf(grid).Begin[axis] - this->WholePoints().Begin[axis];
    if (!this->WholePoints().Contains(PointsOf(grid)) ||
      !std::equal(own.begin(), own.end(), this->Whole.Coordinates[axis].begin() + first))
    {
      Fail("The input's ", AxisName(axis), " coordinates change between time steps.");
    }
  }
  this->Pass->Part = this->Whole;
  this->Pass->Part->Owned = owned;
  return grid != nullptr;
}
}
