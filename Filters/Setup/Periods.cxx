#include "Filters/Setup/Periods.h"

#include "Common/Core/Positions.h"
#include "Filters/Checks/MissingValues.h"
#include "Filters/Grid/Seam.h"

namespace wallflow
{
namespace
{
// Rounding bounds: planes that differ by less than this share of their values are uniform.
constexpr double SingleNoise = 1e-6;
constexpr double DoubleNoise = 1e-12;
/// Rounding bound: a length that was typed with seven digits, as 6.283185 for 2 pi.
constexpr double TypedLengthError = 1e-7;
// Judgements.
constexpr double CopyError = 1e-3; ///< a copied plane differs by less than this share of the next
constexpr int ManyDigits = 5;      ///< a length that takes so many is not round
// The step across the periodic end, in steps beside it: the most, and the usual departure from 1.
constexpr double LongestSeam = 2.01;
constexpr double UsualSeamError = 0.3;

enum class EndPlanes
{
  Uniform,
  Differ,
  Repeat,
  Mirror ///< the last planes are the first in reverse, as in a symmetric flow at cell centres
};

EndPlanes CompareEnds(const FlowGrid& grid, const Field& field, int axis)
{
  const Index last = grid.Axes[axis].Count() - 1;
  const auto planesOf = [&](int rank)
  {
    const Box& owned = grid.Layout.Owned[rank];
    std::vector<Box> planes;
    for (const Index index : { Index{ 0 }, last, Index{ 1 }, last - 1 })
    {
      planes.push_back(owned.Begin[axis] > 0 ? Box() : owned.With(axis, index, index + 1));
    }
    return planes;
  };
  std::vector<Bytes> planes =
    FetchBoxes(*grid.Ranks, grid.Layout, field.Data, field.TupleBytes(), planesOf);
  const Box plane = grid.Owned().Empty() ? Box() : planesOf(grid.Ranks->Rank())[0];
  std::vector<double> sums(4, 0.0);
  ForEachSample(plane,
    [&](const Index3& at)
    {
      for (int c = 0; c < field.Components && grid.IsFluid(grid.Held().Offset(at)); ++c)
      {
        const auto on = [&](int n) {
          return Field{ planes[n].data(), field.Type, field.Components }.Get(plane.Offset(at), c);
        };
        const std::array<double, 4> terms{ on(0) - on(1), on(0) - on(2), on(2) - on(3), on(0) };
        for (std::size_t n = 0; n < terms.size(); ++n)
        {
          sums[n] += std::abs(terms[n]) < SmallestFiller ? std::abs(terms[n]) : 0;
        }
      }
    });
  grid.Ranks->Sum(sums);
  const auto [toLast, toSecond, mirrored, size] = std::tie(sums[0], sums[1], sums[2], sums[3]);
  if (std::max(toLast, toSecond) <=
    (field.Type == Precision::Single ? SingleNoise : DoubleNoise) * size)
  {
    return EndPlanes::Uniform;
  }
  return toLast >= CopyError * toSecond
    ? EndPlanes::Differ
    : (mirrored < CopyError * toSecond ? EndPlanes::Mirror : EndPlanes::Repeat);
}

/// The significant digits that a length takes, as it stands or as a multiple of pi.
int DigitsOf(double length, double rounding)
{

  for (int digits = 1; digits < ManyDigits; ++digits)
  {
    for (const double value : { length, length / Pi, 3 * length / Pi, Pi / length })
    {
      const double unit = std::pow(10.0, std::floor(std::log10(value)) + 1 - digits);
      if (std::abs(value - unit * std::round(value / unit)) <=
        (TypedLengthError + 2 * rounding / length) * value)
      {
        return digits;
      }
    }
  }
  return ManyDigits;
}

double EndStep(const std::vector<double>& centres)
{
  const Index last = Length(centres) - 1;
  return last > 0 ? (centres[1] - centres[0] + centres[last] - centres[last - 1]) / 2 : 0;
}

bool CoordinatesSuggestRepeat(const Axis& axis, bool otherwise)
{
  const double span = axis.Centres.back() - axis.Centres.front();
  const double step = EndStep(axis.Centres);
  if (SamePosition(axis.Centres.front(), step / 2, step, axis.Rounding))
  {
    return false; // the centres of cells that start at 0
  }
  const int closed = DigitsOf(span, axis.Rounding);
  const int open = DigitsOf(span + step, axis.Rounding);
  // In lattice units, every length is round.
  return closed == open || std::abs(step - 1) < SingleNoise ? otherwise : closed < open;
}
}

bool MayRepeat(const Axis& axis)
{
  return axis.Count() > 1 && axis.Faces.front() >= axis.Centres[0] && !axis.RepeatsEnd;
}

void FindRepeat(const FlowGrid& grid, int axis, const Field& velocity,
  const std::function<std::vector<Field>()>& others, RepeatFinding& finding, Provenance& origins)
{
  const EndPlanes signal =
    velocity && !finding.Firm ? CompareEnds(grid, velocity, axis) : EndPlanes::Uniform;
  if (signal == EndPlanes::Differ || signal == EndPlanes::Repeat)
  {
    const bool repeats = signal == EndPlanes::Repeat;
    if (finding.Repeats && *finding.Repeats != repeats)
    {
      origins.Assumed.Add("This snapshot shows that the last plane in ", AxisName(axis),
        repeats ? " repeats" : " does not repeat",
        " the first. An earlier one could not tell, and was given the other period. Set Period.");
    }
    finding = { repeats, true };
  }
  else if (!finding.Repeats)
  {
    bool repeats = false;
    bool mirrors = signal == EndPlanes::Mirror;
    for (const Field& field : others())
    {
      const EndPlanes other = CompareEnds(grid, field, axis);
      repeats = repeats || other == EndPlanes::Repeat;
      mirrors = mirrors || other == EndPlanes::Mirror;
    }
    finding.Repeats = repeats || CoordinatesSuggestRepeat(grid.Axes[axis], mirrors);
  }
  origins.Inferred.Add("The last plane in ", AxisName(axis),
    *finding.Repeats ? " repeats" : " does not repeat", " the first, by ",
    finding.Firm ? "the velocity." : "the coordinates and the other arrays.");
}

void SetPeriod(const Axis& axis, int index, double given, bool repeats, FlowDescription& flow,
  Messages& warnings)
{
  const std::vector<double>& centres = axis.Centres;
  const Index last = axis.Count() - 1;
  const double span = centres[last] - centres[0];
  const double step = EndStep(centres);
  // The parameter of a body-fitted grid is smooth, but seldom uniform.
  const double open = flow.IsBodyFitted() && index != flow.StraightAxis && last > 0
    ? GainOverPeriod([&](Index n) { return centres[n]; }, last + 1, SeamReach)
    : span + step;
  const double period = given > 0 ? given : (MayRepeat(axis) && !repeats ? open : axis.Extent());
  const double slack = PositionTolerance(step, axis.Rounding);
  if (last > 0 && (period - span < -slack || period - span > LongestSeam * step))
  {
    Fail("Period along ", AxisName(index), " is ", period, ", but the samples span ", span,
      " in steps of about ", step,
      span > period ? ". If the grid has halo planes, cut them off with Extract Subset." : ".");
  }
  if (given > 0 && last > 0 && period - span > slack &&
    std::abs(period - span - step) > UsualSeamError * step)
  {
    warnings.Add("With Period ", period, " along ", AxisName(index),
      ", the step across the periodic end is ", period - span, ", against ", step, " beside it.");
  }
  flow.SetPeriod(index, period);
  if (last > 0 && (axis.Faces.front() >= centres[0] || std::abs(period - axis.Extent()) > slack))
  {
    const double seam = period - span > slack ? period - span : 0;
    std::vector<double> faces = axis.Faces;
    faces.front() = centres[0] - seam / 2;
    faces.back() = centres[last] + seam / 2;
    flow.Axes[index].Faces = faces;
    flow.Axes[index].Bounds = { faces.front(), faces.back() };
  }
}
}
