#include "Common/Core/Pieces.h"

#include "Common/Core/Error.h"

#include <numeric>

namespace wallflow
{
namespace
{
/// Whether the boxes from `first` on, together, hold all of `box`.
bool Covers(const std::vector<Box>& boxes, Box box, std::size_t first = 0)
{
  while (first < boxes.size() && boxes[first].Intersect(box).Empty())
  {
    ++first;
  }
  if (box.Empty() || first == boxes.size())
  {
    return box.Empty();
  }
  const Box part = boxes[first].Intersect(box);
  for (int axis = 0; axis < 3; ++axis)
  {
    if (!Covers(boxes, box.With(axis, box.Begin[axis], part.Begin[axis]), first + 1) ||
      !Covers(boxes, box.With(axis, part.End[axis], box.End[axis]), first + 1))
    {
      return false;
    }
    box = box.With(axis, part.Begin[axis], part.End[axis]);
  }
  return true;
}
}

std::vector<Box> AssignOwners(const std::vector<Box>& real, const Box& whole)
{
  // A subset may leave a rank with only the plane, or the edge, that it shares with its neighbours.
  // Such pieces come last, and no piece counts that adds nothing to those before it.
  const auto isSubstantial = [&](std::size_t rank)
  {
    const auto isThin = [&](int axis) { return real[rank].Size(axis) < 2 && whole.Size(axis) > 1; };
    return !isThin(0) && !isThin(1) && !isThin(2);
  };
  std::vector<std::size_t> order(real.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(), isSubstantial);
  std::vector<Box> distinct(real.size());
  for (const std::size_t rank : order)
  {
    if (!Covers(distinct, real[rank]))
    {
      const auto isWithin = [&](const Box& earlier) { return real[rank].Contains(earlier); };
      std::replace_if(distinct.begin(), distinct.end(), isWithin, Box());
      distinct[rank] = real[rank];
    }
  }

  std::vector<Box> owned = distinct;
  for (int axis = 0; axis < 3; ++axis)
  {
    for (Box& mine : owned)
    {
      const Index last = mine.End[axis] - 1;
      std::vector<Box> above;
      std::copy_if(distinct.begin(), distinct.end(), std::back_inserter(above),
        [&](const Box& other) { return other.Begin[axis] == last && other.Size(axis) > 1; });
      mine.End[axis] -= !mine.Empty() && Covers(above, mine.With(axis, last, last + 1)) ? 1 : 0;
    }
  }

  Index covered = 0;
  for (std::size_t rank = 0; rank < owned.size(); ++rank)
  {
    covered += owned[rank].Count();
    for (std::size_t other = 0; other < rank; ++other)
    {
      if (!owned[rank].Intersect(owned[other]).Empty())
      {
        Fail("The input's pieces on ranks ", other, " and ", rank, " overlap without ghost flags.");
      }
    }
  }
  if (covered != whole.Count())
  {
    Fail("The input's pieces hold ", covered, " of the grid's ", whole.Count(),
      " samples. On several ranks, ParaView's Extract Subset loses samples from the second time "
      "step on if it follows a reader directly. Put a FlowSetup between the two.");
  }
  return owned;
}

void CopyBox(const Box& part, std::size_t tupleBytes, const char* source, const Box& sourceBox,
  char* target, const Box& targetBox)
{
  ForEachRow(part,
    [&](Index j, Index k)
    {
      std::memcpy(target + targetBox.Offset(part.Begin[0], j, k) * tupleBytes,
        source + sourceBox.Offset(part.Begin[0], j, k) * tupleBytes, part.Size(0) * tupleBytes);
    });
}

std::vector<Bytes> FetchBoxes(Communicator& ranks, const Pieces& pieces, const void* held,
  std::size_t tupleBytes, const std::function<std::vector<Box>(int)>& wanted)
{
  const int me = ranks.Rank();
  const char* source = static_cast<const char*>(held);
  const std::vector<Box> mine = wanted(me);
  std::vector<Bytes> outgoing(ranks.Size());
  std::vector<Bytes> incoming(ranks.Size());
  for (int rank = 0; rank < ranks.Size(); ++rank)
  {
    if (rank == me)
    {
      continue;
    }
    for (const Box& box : wanted(rank))
    {
      const Box part = box.Intersect(pieces.Owned[me]);
      const std::size_t start = outgoing[rank].size();
      outgoing[rank].resize(start + part.Count() * tupleBytes);
      CopyBox(part, tupleBytes, source, pieces.Held[me], outgoing[rank].data() + start, part);
    }
    Index samples = 0;
    for (const Box& box : mine)
    {
      samples += box.Intersect(pieces.Owned[rank]).Count();
    }
    incoming[rank].resize(samples * tupleBytes);
  }
  ranks.Exchange(outgoing, incoming);
  outgoing.clear();

  std::vector<Bytes> fetched;
  std::vector<std::size_t> consumed(ranks.Size(), 0);
  for (const Box& box : mine)
  {
    char* target = fetched.emplace_back(box.Count() * tupleBytes).data();
    for (int rank = 0; rank < ranks.Size(); ++rank)
    {
      const Box part = box.Intersect(pieces.Owned[rank]);
      if (rank == me)
      {
        CopyBox(part, tupleBytes, source, pieces.Held[me], target, box);
        continue;
      }
      CopyBox(part, tupleBytes, incoming[rank].data() + consumed[rank], part, target, box);
      consumed[rank] += part.Count() * tupleBytes;
    }
  }
  return fetched;
}
}
