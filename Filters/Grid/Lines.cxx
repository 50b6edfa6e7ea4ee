#include "Filters/Grid/Lines.h"

namespace wallflow
{
namespace
{
constexpr Index SamplesPerSlab = 4096;
/// Lines are transformed this many at a time, so the slabs of a flat grid hold no fewer.
constexpr Index LinesPerSlab = 8;

Index PlanesPerSlab(const Box& whole, int axis)
{
  const bool flat = whole.Size((axis + 1) % 3) == 1 || whole.Size((axis + 2) % 3) == 1;
  const Index planes = SamplesPerSlab * whole.Size(axis) / whole.Count();
  return std::clamp<Index>(
    flat ? (planes / LinesPerSlab + 1) * LinesPerSlab : planes, 1, whole.Size(axis));
}
constexpr Index MostRounds = 32;
}

Slabs::Slabs(const Box& whole, int axis)
  : Across(axis)
  , Planes(PlanesPerSlab(whole, axis))
  , Count((whole.Size(axis) + this->Planes - 1) / this->Planes)
{
}

Slabs Slabs::Beside(const Box& whole, int direction)
{
  // Slabs across x have no runs of memory, so those serve only a flat grid.
  const int across = direction == 2 ? 1 : 2;
  return { whole, whole.Size(across) > 1 ? across : ThirdAxis(across, direction) };
}

Index Slabs::Rounds() const
{
  return std::min(MostRounds, this->Count);
}

std::vector<Box> Slabs::Within(const Box& box, Index round, Index rounds) const
{
  std::vector<Box> parts;
  for (Index slab = round; slab < this->Count; slab += rounds)
  {
    const Box part =
      box.Intersect(box.With(this->Across, slab * this->Planes, (slab + 1) * this->Planes));
    if (!part.Empty())
    {
      parts.push_back(part);
    }
  }
  return parts;
}

bool LinesAreSplit(const FlowGrid& grid, int direction)
{
  const auto isShort = [&](const Box& piece)
  { return !piece.Empty() && piece.Size(direction) < grid.Axes[direction].Count(); };
  return std::any_of(grid.Layout.Held.begin(), grid.Layout.Held.end(), isShort) ||
    std::any_of(grid.Layout.Owned.begin(), grid.Layout.Owned.end(), isShort);
}

LineExchange::LineExchange(
  const FlowGrid& grid, const Field& field, int direction, const Slabs& slabs, Index round)
  : Grid(grid)
  , Direction(direction)
  , Parts(slabs.Within(grid.Whole(), round, slabs.Rounds()))
  , Cut(ThirdAxis(direction, slabs.Axis()))
{
  if (grid.Layout.AreParts)
  {
    Fail("The snapshot does not fit in memory, and its parts do not hold the whole lines along ",
      AxisName(direction),
      " that a series needs. Set Scheme to Finite Differences, or use more nodes.");
  }
  this->Cut = slabs.Thickness() > grid.Axes[this->Cut].Count() ? slabs.Axis() : this->Cut;
  const auto shareOf = [this](int rank) { return this->ShareOf(rank); };
  this->Values = FetchBoxes(*grid.Ranks, grid.Layout, field.Data, field.TupleBytes(), shareOf);
  if (grid.HasMask)
  {
    this->Mask = FetchBoxes(*grid.Ranks, grid.Layout, grid.Mask, 1, shareOf);
  }
  for (const Box& box : this->ShareOf(grid.Ranks->Rank()))
  {
    const std::size_t n = this->Mine.size();
    this->Mine.push_back({ box, box, { this->Values[n].data(), field.Type, field.Components },
      grid.HasMask ? reinterpret_cast<const unsigned char*>(this->Mask[n].data()) : nullptr });
  }
}

std::vector<Box> LineExchange::ShareOf(int rank) const
{
  // The slabs are laid end to end across the cut, and that length is divided evenly.
  Index total = 0;
  for (const Box& part : this->Parts)
  {
    total += part.Size(this->Cut);
  }
  const Index begin = total * rank / this->Grid.Ranks->Size();
  const Index end = total * (rank + 1) / this->Grid.Ranks->Size();
  std::vector<Box> share;
  Index before = 0;
  for (const Box& part : this->Parts)
  {
    const Index shift = part.Begin[this->Cut] - before;
    const Box box = part.Intersect(part.With(this->Cut, begin + shift, end + shift));
    if (!box.Empty())
    {
      share.push_back(box);
    }
    before += part.Size(this->Cut);
  }
  return share;
}

void LineExchange::Return(const std::vector<const void*>& results, std::size_t tupleBytes,
  const Receiver& receive, Index plane) const
{
  Communicator& ranks = *this->Grid.Ranks;
  const auto covered = [&](const Box& lines)
  { return plane < 0 ? lines : lines.With(this->Direction, plane, plane + 1); };
  std::vector<Bytes> outgoing(ranks.Size());
  std::vector<Bytes> incoming(ranks.Size());
  std::vector<std::vector<Box>> expected(ranks.Size());
  for (int rank = 0; rank < ranks.Size(); ++rank)
  {
    for (std::size_t n = 0; n < this->Mine.size(); ++n)
    {
      const Box box = covered(this->Mine[n].Lines);
      const Box part = box.Intersect(this->Grid.Layout.Held[rank]);
      const std::size_t start = outgoing[rank].size();
      outgoing[rank].resize(start + part.Count() * tupleBytes);
      CopyBox(part, tupleBytes, static_cast<const char*>(results[n]), box,
        outgoing[rank].data() + start, part);
    }
    Index samples = 0;
    for (const Box& lines : this->ShareOf(rank))
    {
      samples += expected[rank].emplace_back(covered(lines).Intersect(this->Grid.Held())).Count();
    }
    incoming[rank].resize(rank == ranks.Rank() ? 0 : samples * tupleBytes);
  }
  ranks.Exchange(outgoing, incoming);
  incoming[ranks.Rank()] = std::move(outgoing[ranks.Rank()]);
  for (int rank = 0; rank < ranks.Size(); ++rank)
  {
    const char* next = incoming[rank].data();
    for (const Box& part : expected[rank])
    {
      if (!part.Empty())
      {
        receive(part, next);
        next += part.Count() * tupleBytes;
      }
    }
  }
}
}
