#include "Common/Core/Pieces.h"

#include "Common/Core/Error.h"

namespace wallflow
{
std::vector<Box> AssignOwners(const std::vector<Box>& real, const Box& whole)
{
  std::vector<Box> distinct = real;
  for (std::size_t rank = 0; rank < real.size(); ++rank)
  {
    for (std::size_t other = 0; other < real.size(); ++other)
    {
      const bool twin = real[other] == real[rank];
      if (twin ? other < rank : real[other].Contains(real[rank]))
      {
        distinct[rank] = Box();
      }
    }
  }

  std::vector<Box> owned = distinct;
  for (std::size_t rank = 0; rank < real.size(); ++rank)
  {
    const Box& mine = distinct[rank];
    for (const Box& other : distinct)
    {
      if (mine.Intersect(other).Empty())
      {
        continue;
      }
      for (int axis = 0; axis < 3; ++axis)
      {
        if (other.Begin[axis] == mine.End[axis] - 1 && other.End[axis] > mine.End[axis])
        {
          owned[rank].End[axis] = other.Begin[axis];
        }
      }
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
    Fail("The input's pieces hold ", covered, " of the grid's ", whole.Count(), " samples.");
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
