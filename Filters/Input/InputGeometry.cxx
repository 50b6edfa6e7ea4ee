#include "Filters/Input/InputGeometry.h"

#include "Common/Arrays.h"
#include "Common/Core/Positions.h"
#include "Filters/Input/CurvedGeometry.h"

#include <vtkDataSetAttributes.h>
#include <vtkImageData.h>
#include <vtkInformation.h>
#include <vtkMatrix3x3.h>
#include <vtkRectilinearGrid.h>
#include <vtkUnsignedCharArray.h>

#include <cmath>
#include <numeric>

namespace wallflow
{
namespace
{
/// Rounding bound: the sine of a right angle, as a direction matrix has it.
constexpr double LeastTurn = 1e-12;

/// A piece's points without its ghost layers.
Box RealPoints(vtkDataSet* input, const Box& points)
{
  const bool byCells = input->GetCellGhostArray() != nullptr;
  vtkUnsignedCharArray* ghosts = byCells ? input->GetCellGhostArray() : input->GetPointGhostArray();
  const Box box = byCells ? CellsOf(points) : points;
  if (!ghosts || ghosts->GetNumberOfValues() != box.Count())
  {
    return points;
  }
  static_assert(
    int{ vtkDataSetAttributes::DUPLICATECELL } == int{ vtkDataSetAttributes::DUPLICATEPOINT });
  const auto isReal = [](unsigned char flags)
  { return (flags & vtkDataSetAttributes::DUPLICATECELL) == 0; };
  Box real;
  ForEachRow(box,
    [&](Index j, Index k)
    {
      const unsigned char* row = ghosts->GetPointer(box.Offset(box.Begin[0], j, k));
      const unsigned char* first = std::find_if(row, row + box.Size(0), isReal);
      const unsigned char* end = std::find_if_not(first, row + box.Size(0), isReal);
      real = Around(real,
        { { box.Begin[0] + (first - row), j, k }, { box.Begin[0] + (end - row), j + 1, k + 1 } });
    });
  for (int axis = 0; axis < 3 && !real.Empty(); ++axis)
  {
    real.End[axis] += points.Size(axis) - box.Size(axis);
  }
  return real;
}

std::vector<double> GatherCoordinates(
  vtkDataSet* input, int axis, const std::vector<Box>& held, const Box& whole, Communicator& ranks)
{
  const std::vector<double> parts = ranks.AllGather(LocalCoordinates(input, axis));
  std::vector<double> values(whole.Size(axis), NotANumber);
  auto next = parts.begin();
  for (const Box& piece : held)
  {
    if (!piece.Empty())
    {
      std::copy_n(next, piece.Size(axis), values.begin() + piece.Begin[axis] - whole.Begin[axis]);
      next += piece.Size(axis);
    }
  }
  return values;
}

double StoredRounding(const std::vector<double>& values)
{
  const bool single =
    std::all_of(values.begin(), values.end(), [](double v) { return v == static_cast<float>(v); });
  return RoundingOf(values, single ? Precision::Single : Precision::Double);
}
}

Box PointsOf(vtkDataSet* grid)
{
  return PointsOf(grid->GetInformation()->Get(vtkDataObject::DATA_EXTENT()));
}

std::vector<double> LocalCoordinates(vtkDataSet* input, int axis)
{
  const Box points = PointsOf(input);
  std::vector<double> values;
  auto* image = vtkImageData::SafeDownCast(input);
  vtkDataArray* array =
    image ? nullptr : CoordinatesOf(vtkRectilinearGrid::SafeDownCast(input), axis);
  if (!image && !points.Empty() && (!array || array->GetNumberOfTuples() != points.Size(axis)))
  {
    Fail("The input's ", AxisName(axis), " coordinates do not match its extent.");
  }
  for (Index i = 0; i < points.Size(axis); ++i)
  {
    const auto index = static_cast<double>(points.Begin[axis] + i);
    // NetCDF's reader gives a dimension of length 1 the spacing 0 / 0.
    const double step = image && index != 0
      ? image->GetDirectionMatrix()->GetElement(axis, axis) * image->GetSpacing()[axis]
      : 0;
    values.push_back(image ? image->GetOrigin()[axis] + step * index : array->GetComponent(i, 0));
  }
  return values;
}

bool IsAlongAxes(vtkDataObject* data)
{
  auto* image = vtkImageData::SafeDownCast(data);
  for (int n = 0; image && n < 9; ++n)
  {
    if (n % 4 != 0 && std::abs(image->GetDirectionMatrix()->GetData()[n]) > LeastTurn)
    {
      return false;
    }
  }
  return IsGrid(data);
}

InputGeometry::InputGeometry(
  vtkDataSet* input, bool onCells, const Geometry& described, Request& request)
{
  Communicator& ranks = request.Ranks;
  const std::optional<InputPart>& part = request.Part;
  const Box mine = PointsOf(input);
  const std::vector<Box> held = ranks.AllGather(std::vector<Box>{ mine });
  const std::vector<Box> real = ranks.AllGather(
    std::vector<Box>{ part ? part->Owned : (ranks.Size() > 1 ? RealPoints(input, mine) : mine) });
  const Box& whole = this->Points =
    part ? part->WholePoints : std::accumulate(held.begin(), held.end(), Box(), Around);

  std::optional<CurvedGeometry> curved;
  if (ranks.Any(input->IsA("vtkStructuredGrid")))
  {
    curved = CurvedGeometry::Require(input, described, onCells, ranks);
    this->Nodes = std::move(curved->Nodes);
  }
  for (int axis = 0; axis < 3; ++axis)
  {
    std::vector<double>& values = this->Axes[axis].Values = curved
      ? curved->Lines[axis]
      : (part ? part->Coordinates[axis] : GatherCoordinates(input, axis, held, whole, ranks));
    this->Reversed[axis] = values.back() < values.front();
    if (this->Reversed[axis])
    {
      std::reverse(values.begin(), values.end());
    }
    if (!std::isfinite(values.back() - values.front()) ||
      std::adjacent_find(
        values.begin(), values.end(), [](double a, double b) { return !(a < b); }) != values.end())
    {
      Fail("The input's ", AxisName(axis),
        " coordinates must be finite, and strictly increase or decrease.");
    }
    this->Axes[axis].AreFaces = onCells;
    this->Axes[axis].Rounding =
      std::max(StoredRounding(values), curved ? curved->Rounding[axis] : 0);
  }

  // From VTK's extents to boxes of samples that count from 0.
  const Box all = onCells ? CellsOf(whole) : whole;
  const auto fromZero = [&](Box samples)
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      const Index size = samples.Size(axis);
      const Index begin = std::min(samples.Begin[axis], all.End[axis] - size) - all.Begin[axis];
      samples.Begin[axis] = this->Reversed[axis] ? all.Size(axis) - begin - size : begin;
      samples.End[axis] = samples.Begin[axis] + size;
    }
    return samples.Empty() ? Box() : samples;
  };
  const auto samplesOf = [&](const Box& points, bool mustBeSolid)
  {
    bool none = points.Empty();
    for (int axis = 0; axis < 3; ++axis)
    {
      // VTK gives cells also to a piece that is a single plane of a thicker grid.
      none = none || (mustBeSolid && onCells && points.Size(axis) == 1 && whole.Size(axis) > 1);
    }
    return none ? Box() : fromZero(onCells ? CellsOf(points) : points);
  };
  // The XML readers leave the cell arrays of such a plane empty.
  const vtkAbstractArray* first = AttributesOf(input, true)->GetAbstractArray(0);
  const std::vector<Index> lacksCells =
    ranks.AllGather(std::vector<Index>{ !first || first->GetNumberOfTuples() == 0 });
  std::vector<Box> realSamples;
  for (int rank = 0; rank < ranks.Size(); ++rank)
  {
    this->Layout.Held.push_back(samplesOf(held[rank], lacksCells[rank] != 0));
    realSamples.push_back(part ? fromZero(real[rank].Intersect(onCells ? CellsOf(held[rank]) : all))
                               : samplesOf(real[rank], true));
  }
  this->Layout.AreParts = part.has_value();
  this->Layout.Owned = part ? realSamples : AssignOwners(realSamples, samplesOf(whole, false));
}
}
