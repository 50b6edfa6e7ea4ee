#include "Filters/Input/SnapshotParts.h"

#include "Common/Core/Progress.h"
#include "Filters/Walls/WallFaces.h"

namespace wallflow
{
namespace
{
/// Fact: two planes of points hold one of cells.
constexpr Index ColumnWidth = 2;
}

SnapshotParts::SnapshotParts(InputParts input)
  : Input(std::move(input))
{
  // Files store z slowest, so it comes first among equals.
  const auto merit = [&flow = this->Input.Flow(), &whole = this->Input.WholePoints()](int axis)
  {
    return std::tuple(whole.Size(axis) > 2, flow.Axes[axis].Period == 0,
      axis == flow.Boundaries.WallNormal, flow.Boundaries.HasWall(axis), axis);
  };
  this->Across = std::get<4>(std::max({ merit(0), merit(1), merit(2) }));
}

bool SnapshotParts::FetchColumn(const Communicator& ranks, std::optional<double> time) const
{
  const int slow = this->Across == 2 ? 1 : 2;
  const Box column = this->Input.Cut(
    this->Input.WholePoints().Size(slow) > ColumnWidth ? slow : ThirdAxis(this->Across, slow),
    ColumnWidth);
  return this->Input.Fetch(column, ranks.Rank() == 0 ? column : Box(), time);
}

void SnapshotParts::Cut(const FlowGrid& grid, bool onCells, const Box& needed, int order,
  Messages& summary, Messages& warnings)
{
  const InputParts& input = this->Input;
  const int axis = this->Across;
  this->Slabs.clear();
  const Index atWall = std::max(order, CheckDepth) + 1;
  const Index reach = grid.HasMask ? atWall : order / 2;
  if (grid.Axes[axis].Periodic() && reach > 0)
  {
    Fail("The snapshot does not fit in memory. It cannot be taken in parts either, since "
         "derivatives wrap around all of its axes. Use more nodes.");
  }
  const Box whole = grid.Whole();
  Box owned = needed;
  Box held = whole;
  for (const int along : { (axis + 1) % 3, (axis + 2) % 3 })
  {
    const Box wider = held.With(along, needed.Begin[along] - atWall, needed.End[along] + atWall);
    const bool wraps = grid.Axes[along].Periodic() && !whole.Contains(wider);
    held = wraps ? held : wider.Intersect(whole);
  }
  const Index plane = held.With(axis, 0, 1).Count();
  const Index fitting = input.Capacity() / plane - (onCells ? 1 : 0);
  const Index planes = std::max({ fitting, 2 * reach + 1, reach + atWall });
  const Index count = whole.Size(axis);
  if (std::min(planes, count) > fitting)
  {
    warnings.Add("The snapshot is taken in parts, but the memory has room for only ",
      std::max<Index>(0, fitting), " of the ", planes,
      " planes that a part needs. Raise WALLFLOW_MEMORY_MIB, or select fewer arrays.");
  }
  for (Index first = 0; first < count; first = owned.End[axis])
  {
    const Index begin = std::max<Index>(0, std::min(first - reach, count - atWall - 1));
    const Index end = std::min(count, begin + planes);
    owned = owned.With(axis, first, end == count ? count : end - reach);
    this->Slabs.push_back({ input.PointsAround(held.With(axis, begin, end), onCells, true),
      input.PointsAround(owned, onCells, false) });
  }
  summary.Add("The snapshot does not fit in memory, so it is read in ", this->Slabs.size(),
    this->Slabs.size() == 1 ? " part." : " parts.");
}

bool SnapshotParts::ForEach(Communicator& ranks, const std::function<void()>& visit) const
{
  const Index rounds = (Length(this->Slabs) + ranks.Size() - 1) / ranks.Size();
  for (Index round = 0; round < rounds; ++round)
  {
    const ProgressScope progress(round, rounds);
    ProgressScope::Report(0);
    const Index slab = round * ranks.Size() + ranks.Rank();
    // A rank without a slab holds the last one too, and owns none of it.
    const auto& [held, owned] = this->Slabs[std::min(slab, Length(this->Slabs) - 1)];
    if (ranks.Any(!this->Input.Fetch(held, slab < Length(this->Slabs) ? owned : Box())))
    {
      return false;
    }
    ranks.SetPartsFollow(round + 1 < rounds);
    visit();
  }
  return true;
}
}
