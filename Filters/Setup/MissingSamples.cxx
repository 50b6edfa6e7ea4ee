#include "Filters/Setup/MissingSamples.h"

#include "Common/Core/Tiles.h"
#include "Filters/Checks/MissingValues.h"
#include "Filters/Grid/Sampling.h"

#include <functional>
#include <numeric>

namespace wallflow
{
namespace
{
/// Judgement: all of a PIV frame of 256 x 256 vectors, in a fraction of a millisecond.
constexpr Index SamplesSearched = 65536;
/// Geometry: from a smooth minimum of 0 the speed grows fourfold between the first and the second
/// sample, and beside a lost vector by far less than this.
constexpr double SmoothGrowth = 3;
/// Geometry: several zeros may be a body, from whose wall the speed grows twofold or more.
constexpr double GrowthAtBody = 1.5;
/// Judgement: zeros in more than this share of a grid are fluid that has not been set in motion.
constexpr double MostBodyShare = 0.75;

Vector3 VectorAt(const Field& velocity, Index sample)
{
  return { velocity.Get(sample, 0), velocity.Get(sample, 1), velocity.Get(sample, 2) };
}

/// The first two vectors beyond a run of zeros.
struct HoleEdge
{
  Vector3 Next;
  Vector3 Beyond;
  bool IsWide; ///< the run has more than one
};

/// From a zero towards one of the six ends of the grid; nothing if the zeros reach it.
std::optional<HoleEdge> FindEdge(const FlowGrid& grid, const Field& velocity, Index3 at, int end)
{
  const Box& held = grid.Held();
  const Index step = end % 2 == 0 ? -1 : 1;
  bool wide = false;
  for (at[end / 2] += step; held.Contains(at); at[end / 2] += step, wide = true)
  {
    const Vector3 next = VectorAt(velocity, held.Offset(at));
    if (next != Vector3{} || !grid.IsFluid(held.Offset(at)))
    {
      at[end / 2] += step;
      return HoleEdge{ next, held.Contains(at) ? VectorAt(velocity, held.Offset(at)) : next, wide };
    }
  }
  return {};
}

/// Whether the fluid on all sides of a hole of zeros moves the same way, and does not slow down
/// towards it.
bool IsAmidStream(const FlowGrid& grid, const Field& velocity, const Index3& at)
{
  std::vector<HoleEdge> edges;
  for (int end = 0; end < 6; ++end)
  {
    if (const std::optional<HoleEdge> edge = FindEdge(grid, velocity, at, end))
    {
      edges.push_back(*edge);
    }
  }
  const auto dimensions = std::count_if(
    grid.Axes.begin(), grid.Axes.end(), [](const Axis& axis) { return axis.Count() > 1; });
  const double growth = std::any_of(edges.begin(), edges.end(), std::mem_fn(&HoleEdge::IsWide))
    ? GrowthAtBody
    : SmoothGrowth;
  // A line, or a corner, may end at a wall.
  return Length(edges) > std::max<Index>(2, dimensions) &&
    std::all_of(edges.begin(), edges.end(),
      [&](const HoleEdge& edge)
      {
        return std::inner_product(edge.Next.begin(), edge.Next.end(), edges[0].Next.begin(), 0.0) >
          0 &&
          !(Norm(edge.Beyond) > growth * Norm(edge.Next));
      });
}

/// Whether the zeros around a sample end in moving fluid along two axes, as at the top and the
/// flank of a body. Those of a plane wall end along one, and a stagnation point is not wide.
bool IsInBody(const FlowGrid& grid, const Field& velocity, const Index3& at)
{
  std::array<bool, 3> bounded{};
  bool wide = false;
  for (int end = 0; end < 6; ++end)
  {
    if (const auto edge = FindEdge(grid, velocity, at, end); edge && Norm(edge->Next) > 0)
    {
      bounded[end / 2] = true;
      wide = wide || edge->IsWide;
    }
  }
  return wide && std::count(bounded.begin(), bounded.end(), true) > 1;
}

/// The samples but for points on the grid's ends, which may lie on walls.
Box OffEnds(const FlowGrid& grid)
{
  Box inner = grid.Whole();
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& along = grid.Axes[axis];
    if (along.Count() > 2)
    {
      inner = inner.With(axis, along.Centres.front() > along.Faces.front() ? 0 : 1,
        along.Count() - (along.Centres.back() < along.Faces.back() ? 0 : 1));
    }
  }
  return inner;
}

template <typename Real>
void AddRow(const FlowGrid& grid, const Field& field, Index first, Index count, ValueEnds& ends)
{
  for (Index sample = first; sample < first + count; ++sample)
  {
    const Real* tuple = field.Tuple<Real>(sample);
    for (int c = 0; c < field.Components; ++c)
    {
      if (!ends.Encloses(tuple[c]) && grid.IsFluid(sample))
      {
        ends.Add(tuple[c]);
        if (std::count(tuple, tuple + field.Components, tuple[c]) > 1)
        {
          ends.AddShared(tuple[c]);
        }
      }
    }
  }
}

template <typename Predicate>
void Blank(const FlowGrid& grid, const Field& field, Predicate&& isMissing)
{
  ForEachTile(grid.Held(),
    [&](const Box& tile)
    {
      ForEachSample(tile,
        [&](const Index3& at)
        {
          const Index sample = grid.Held().Offset(at);
          for (int c = 0; c < field.Components && grid.IsFluid(sample); ++c)
          {
            if (isMissing(sample, c))
            {
              field.Set(sample, c, NotANumber);
            }
          }
        });
    });
}
}

std::optional<double> SampleFillValue(const FlowGrid& grid, const Field& field)
{
  ValueEnds ends;
  ForSomeRows(grid, SamplesSearched,
    [&](const Index3& start, Index count)
    {
      Dispatch(field.Type,
        [&](auto real)
        { AddRow<decltype(real)>(grid, field, grid.Held().Offset(start), count, ends); });
    });
  ValueEnds all;
  for (const ValueEnds& part : grid.Ranks->AllGather(std::vector{ ends }))
  {
    all.Merge(part);
  }
  return FindFillValue(all);
}

Index CountFilled(const FlowGrid& grid, const Field& field, double filler)
{
  return grid.Ranks->Sum(CountOverTiles(grid.Owned(),
    [&](const Box& tile)
    {
      Index count = 0;
      ForEachSample(tile,
        [&](const Index3& at)
        {
          const Index sample = grid.Held().Offset(at);
          bool filled = false;
          for (int c = 0; c < field.Components; ++c)
          {
            filled = filled || IsFilled(field.Get(sample, c), filler);
          }
          count += filled && grid.IsFluid(sample) ? 1 : 0;
        });
      return count;
    }));
}

void BlankFilled(const FlowGrid& grid, const Field& field, double filler)
{
  Blank(grid, field, [&](Index sample, int c) { return IsFilled(field.Get(sample, c), filler); });
}

std::optional<bool> IsPositiveOnRejected(
  const FlowGrid& grid, const Field& flag, FlagName name, const Field& velocity)
{
  // For the samples that are not positive, and then for those that are: all that are finite, those
  // that move, and those off the grid's ends, where a flag may mark the boundary.
  std::vector<double> counts(6, 0.0);
  Box inner = grid.Whole();
  for (int axis = 0; axis < 3; ++axis)
  {
    inner = inner.Size(axis) > 2 ? inner.With(axis, 1, inner.End[axis] - 1) : inner;
  }
  ForEachSample(grid.Owned(),
    [&](const Index3& at)
    {
      const Index sample = grid.Held().Offset(at);
      const double speed = Norm(VectorAt(velocity, sample));
      if (grid.IsFluid(sample) && std::isfinite(speed))
      {
        double* side = &counts[flag.Get(sample) > 0 ? 3 : 0];
        side[0] += 1;
        side[1] += speed > 0 ? 1 : 0;
        side[2] += inner.Contains(at) ? 1 : 0;
      }
    });
  grid.Ranks->Sum(counts);
  for (const bool positive : { false, true })
  {
    const double* side = &counts[positive ? 3 : 0];
    const bool othersMove = counts[positive ? 1 : 4] > 0;
    const bool rejected = name == FlagName::Either
      ? side[1] == 0 && side[2] > 0
      : side[0] > 0 && positive == (name == FlagName::PositiveOnRejected);
    if (rejected && othersMove)
    {
      return positive;
    }
  }
  return {};
}

void BlankRejected(const FlowGrid& grid, const Field& flag, bool positive, const Field& field)
{
  Blank(grid, field, [&](Index sample, int) { return (flag.Get(sample) > 0) == positive; });
}

bool HasStrayZeros(const FlowGrid& grid, const Field& velocity)
{
  bool found = false;
  ForSomeRows(grid, SamplesSearched,
    [&](Index3 at, Index count)
    {
      const Index first = grid.Held().Offset(at);
      bool inHole = false;
      for (Index sample = first; sample < first + count && !found; ++sample, ++at[0])
      {
        const bool zero = velocity.Get(sample, 0) == 0 && VectorAt(velocity, sample) == Vector3{} &&
          grid.IsFluid(sample);
        found = zero && !inHole && IsAmidStream(grid, velocity, at);
        inHole = zero;
      }
    });
  return grid.Ranks->Any(found);
}

bool HasBodyOfZeros(const FlowGrid& grid, const Field& velocity)
{
  const Box inner = OffEnds(grid);
  bool found = false;
  Index samples = 0;
  Index zeros = 0;
  ForSomeRows(grid, SamplesSearched,
    [&](Index3 at, Index count)
    {
      const Index first = grid.Held().Offset(at);
      Index run = 0;
      for (Index sample = first; sample < first + count; ++sample, ++at[0])
      {
        const bool zero = velocity.Get(sample, 0) == 0 && VectorAt(velocity, sample) == Vector3{} &&
          inner.Contains(at);
        run = zero ? run + 1 : 0;
        zeros += zero ? 1 : 0;
        found = found || (run == 1 && IsInBody(grid, velocity, at));
      }
      samples += count;
    });
  const auto atRest = static_cast<double>(grid.Ranks->Sum(zeros));
  const auto all = static_cast<double>(grid.Ranks->Sum(samples));
  return grid.Ranks->Any(found) && atRest < MostBodyShare * all;
}

std::vector<int> FindEdgesOfZeros(const FlowGrid& grid, const Field& velocity)
{
  const Box whole = grid.Whole();
  std::vector<int> ends;
  for (int end = 0; end < 6 && std::min({ whole.Size(0), whole.Size(1), whole.Size(2) }) == 1;
       ++end)
  {
    const int axis = end / 2;
    const Index plane = end % 2 * (whole.Size(axis) - 1);
    const Box edge = whole.Size(axis) > 1 ? whole.With(axis, plane, plane + 1) : Box();
    Index moving = 0;
    Index jumps = 0;
    ForEachSample(grid.Owned().Intersect(edge),
      [&](const Index3& at)
      {
        if (const Index sample = grid.Held().Offset(at); VectorAt(velocity, sample) != Vector3{})
        {
          ++moving;
        }
        else if (const auto inside = FindEdge(grid, velocity, at, end ^ 1);
                 inside && grid.IsFluid(sample))
        {
          jumps += Norm(inside->Beyond) < GrowthAtBody * Norm(inside->Next) ? 1 : 0;
        }
      });
    if (grid.Ranks->Sum(moving) == 0 && 2 * grid.Ranks->Sum(jumps) > edge.Count())
    {
      ends.push_back(end);
    }
  }
  return ends;
}
}
