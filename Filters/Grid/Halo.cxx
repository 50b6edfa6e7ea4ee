#include "Filters/Grid/Halo.h"

#include <set>

namespace wallflow
{
namespace
{
/// The indices, not yet wrapped, that stencils on a piece may touch: first, and one past the last.
std::pair<Index, Index> Span(const Axis& axis, int index, const Box& held, const Halo::Reach& reach)
{
  const Index begin = held.Begin[index] - reach.Inner[index];
  const Index end = held.End[index] + reach.Inner[index];
  if (axis.Periodic())
  {
    return { begin, end };
  }
  const Index count = axis.Count();
  return { std::max<Index>(0, std::min(begin, count - 1 - reach.AtEnds[index])),
    std::min(count, std::max(end, reach.AtEnds[index] + 1)) };
}

/// The slabs around a piece that lie on other ranks.
std::vector<Box> MissingSlabs(const FlowGrid& grid, const Box& held, const Halo::Reach& reach)
{
  std::vector<Box> slabs;
  for (int axis = 0; axis < 3 && !held.Empty() && !grid.Layout.AreParts; ++axis)
  {
    const auto [begin, end] = Span(grid.Axes[axis], axis, held, reach);
    std::set<Index> planes;
    for (Index index = begin; index < end;
         index = index == held.Begin[axis] ? held.End[axis] : index + 1)
    {
      planes.insert(grid.Axes[axis].Wrap(index));
    }
    Index previous = -2;
    for (const Index plane : planes)
    {
      if (held.Spans(axis, plane))
      {
        continue;
      }
      if (plane != previous + 1)
      {
        slabs.push_back(held.With(axis, plane, plane));
      }
      slabs.back().End[axis] = plane + 1;
      previous = plane;
    }
  }
  return slabs;
}
}

Halo::Halo(const FlowGrid& grid, const void* values, std::size_t tupleBytes, const Reach& reach)
  : Origin(grid.Held().Begin)
{
  const Box& held = grid.Held();
  const auto slabsOf = [&](int rank) { return MissingSlabs(grid, grid.Layout.Held[rank], reach); };
  const std::vector<Box> slabs = slabsOf(grid.Ranks->Rank());
  this->Fetched = FetchBoxes(*grid.Ranks, grid.Layout, values, tupleBytes, slabsOf);

  const auto bytes = static_cast<Index>(tupleBytes);
  for (int axis = 0; axis < 3 && !held.Empty(); ++axis)
  {
    const auto [begin, end] = Span(grid.Axes[axis], axis, held, reach);
    this->First[axis] = begin;
    for (Index index = begin; index < end; ++index)
    {
      Index3 corner = held.Begin;
      corner[axis] = grid.Axes[axis].Wrap(index);
      if (grid.Layout.AreParts)
      {
        // What lies beyond a part is needed only by samples that it does not own.
        corner[axis] = std::clamp(corner[axis], held.Begin[axis], held.End[axis] - 1);
      }
      const auto slab = std::find_if(
        slabs.begin(), slabs.end(), [&](const Box& box) { return box.Contains(corner); });
      const bool mine = slab == slabs.end();
      const Box& box = mine ? held : *slab;
      const char* start =
        mine ? static_cast<const char*>(values) : this->Fetched[slab - slabs.begin()].data();
      Plane plane{ start + box.Offset(corner) * bytes,
        { bytes, bytes * box.Size(0), bytes * box.Size(0) * box.Size(1) } };
      plane.Strides[axis] = 0;
      this->Planes[axis].push_back(plane);
    }
  }
}

FluidHalo::FluidHalo(const FlowGrid& grid, const Halo::Reach& reach)
  : Grid(grid)
{
  if (grid.HasMask)
  {
    this->Mask.emplace(grid, grid.Mask, 1, reach);
  }
}

int FluidHalo::Run(const Index3& at, int axis, int direction, int most) const
{
  for (int run = 0; run < most; ++run)
  {
    const Index next = at[axis] + direction * (run + 1);
    if (!this->Grid.Axes[axis].Reaches(next) || (this->Mask && !*this->Row(at, axis, next)))
    {
      return run;
    }
  }
  return most;
}
}
