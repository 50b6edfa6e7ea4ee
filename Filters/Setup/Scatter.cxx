#include "Filters/Setup/Scatter.h"

#include "Common/Core/ParallelFor.h"

namespace wallflow
{
namespace
{
/// Judgement: two blocks' copies of a sample agree within this share of the array's size.
constexpr double MostDisagreement = 1e-3;

Index CellCount(const Box& points, int axis)
{
  return std::max<Index>(1, points.Size(axis) - 1);
}

template <typename Real>
const Real* TupleOf(const std::vector<Field>& fields, Index source)
{
  return fields[source >> 40].Tuple<Real>(source & ((Index{ 1 } << 40) - 1));
}
}

Partition::Partition(const Box& points, int ranks, int ghosts)
  : Points(points)
  , Ghosts(ghosts)
{
  std::vector<int> factors;
  for (int factor = 2; ranks > 1; ++factor)
  {
    for (; ranks % factor == 0; ranks /= factor)
    {
      factors.insert(factors.begin(), factor);
    }
  }
  // Each factor, the largest first, cuts the boxes across their longest side.
  for (const int factor : factors)
  {
    const auto side = [&](int axis) { return CellCount(points, axis) / this->Parts[axis]; };
    const int axis = side(2) >= std::max(side(0), side(1)) ? 2 : (side(1) >= side(0) ? 1 : 0);
    this->Parts[axis] *= std::min<Index>(factor, side(axis));
  }
}

std::pair<Index, Index> Partition::Range(int axis, Index part, bool cells) const
{
  const Index count = CellCount(this->Points, axis);
  const Index begin = std::max<Index>(0, count * part / this->Parts[axis] - this->Ghosts);
  const Index end = std::min(count, count * (part + 1) / this->Parts[axis] + this->Ghosts);
  return { begin, cells ? end : std::min(end + 1, this->Points.Size(axis)) };
}

Box Partition::Of(int rank, bool cells) const
{
  Box box;
  Index rest = rank;
  for (int axis = 0; axis < 3; ++axis)
  {
    std::tie(box.Begin[axis], box.End[axis]) = this->Range(axis, rest % this->Parts[axis], cells);
    rest /= this->Parts[axis];
  }
  return rest == 0 ? box : Box();
}

void Partition::AddHolders(const Index3& at, bool cells, std::vector<int>& ranks) const
{
  Box parts;
  for (int axis = 0; axis < 3; ++axis)
  {
    const Index all = this->Parts[axis];
    Index first = std::min(all - 1, (at[axis] + 1) * all / CellCount(this->Points, axis));
    while (first > 0 && this->Range(axis, first - 1, cells).second > at[axis])
    {
      --first;
    }
    Index end = first;
    while (end < all && this->Range(axis, end, cells).first <= at[axis])
    {
      ++end;
    }
    parts = parts.With(axis, first, end);
  }
  const Box all{ {}, this->Parts };
  ForEachSample(
    parts, [&](const Index3& part) { ranks.push_back(static_cast<int>(all.Offset(part))); });
}

void Scatter::Take(Index offset, Index source)
{
  if (this->Sources[offset] < 0)
  {
    this->Sources[offset] = source;
  }
  else
  {
    this->Repeats.emplace_back(offset, source);
  }
}

Scatter::Scatter(Communicator& ranks, const Partition& partition, bool cells,
  const std::vector<std::vector<Index>>& places)
  : Sources(partition.Of(ranks.Rank(), cells).Count(), -1)
  , Outgoing(ranks.Size())
{
  const Box& points = partition.Whole();
  const Index rowLength = cells ? CellCount(points, 0) : points.Size(0);
  const Index rows = cells ? CellCount(points, 1) : points.Size(1);
  std::vector<Box> boxes(ranks.Size());
  for (int rank = 0; rank < ranks.Size(); ++rank)
  {
    boxes[rank] = partition.Of(rank, cells);
  }
  std::vector<Bytes> offsets(ranks.Size());
  std::vector<int> holders;
  for (Index block = 0; block < Length(places); ++block)
  {
    for (Index n = 0; n < Length(places[block]); ++n)
    {
      const Index place = places[block][n];
      if (place >= 0 && ranks.Size() == 1)
      {
        this->Take(place, Source(block, n));
      }
      else if (place >= 0)
      {
        const Index3 at{ place % rowLength, place / rowLength % rows, place / rowLength / rows };
        holders.clear();
        partition.AddHolders(at, cells, holders);
        for (const int rank : holders)
        {
          const Index offset = boxes[rank].Offset(at);
          if (rank == ranks.Rank())
          {
            this->Take(offset, Source(block, n));
            continue;
          }
          const char* bytes = reinterpret_cast<const char*>(&offset);
          offsets[rank].insert(offsets[rank].end(), bytes, bytes + sizeof(offset));
          this->Outgoing[rank].push_back(Source(block, n));
        }
      }
    }
  }

  std::vector<Index> counts(ranks.Size());
  std::transform(
    this->Outgoing.begin(), this->Outgoing.end(), counts.begin(), Length<std::vector<Index>>);
  counts = ranks.AllGather(counts);
  std::vector<Bytes> incoming(ranks.Size());
  for (int rank = 0; rank < ranks.Size(); ++rank)
  {
    incoming[rank].resize(sizeof(Index) *
      this->IncomingCounts.emplace_back(counts[rank * ranks.Size() + ranks.Rank()]));
  }
  ranks.Exchange(offsets, incoming);
  for (int rank = 0; rank < ranks.Size(); ++rank)
  {
    for (Index n = 0; n < this->IncomingCounts[rank]; ++n)
    {
      Index offset = 0;
      std::memcpy(&offset, &incoming[rank][n * sizeof(Index)], sizeof(Index));
      this->Take(offset, Source(Length(places) + rank, n));
    }
  }
}

void Scatter::MarkPresent(unsigned char* present) const
{
  std::transform(
    this->Sources.begin(), this->Sources.end(), present, [](Index source) { return source >= 0; });
}

bool Scatter::Apply(
  Communicator& ranks, const std::vector<Field>& blocks, const Field& target) const
{
  const int components = target.Components;
  bool agree = true;
  Dispatch(target.Type,
    [&](auto real)
    {
      using Real = decltype(real);
      const auto gather =
        [&](const std::vector<Field>& fields, const std::vector<Index>& sources, Real* values)
      {
        ParallelFor(Length(sources), Length(sources),
          [&](Index begin, Index end)
          {
            constexpr Index ahead = 32;
            for (Index n = begin; n < end; ++n)
            {
              if (n + ahead < end && sources[n + ahead] >= 0)
              {
                __builtin_prefetch(TupleOf<Real>(fields, sources[n + ahead]));
              }
              const Real* tuple = sources[n] >= 0 ? TupleOf<Real>(fields, sources[n]) : nullptr;
              for (int c = 0; c < components; ++c)
              {
                values[n * components + c] = tuple ? tuple[c] : 0;
              }
            }
          });
      };
      std::vector<Bytes> outgoing(ranks.Size());
      std::vector<Bytes> incoming(ranks.Size());
      std::vector<Field> fields = blocks;
      for (int rank = 0; rank < ranks.Size(); ++rank)
      {
        outgoing[rank].resize(this->Outgoing[rank].size() * target.TupleBytes());
        gather(blocks, this->Outgoing[rank], reinterpret_cast<Real*>(outgoing[rank].data()));
        incoming[rank].resize(this->IncomingCounts[rank] * target.TupleBytes());
        fields.push_back({ incoming[rank].data(), target.Type, components });
      }
      ranks.Exchange(outgoing, incoming);
      gather(fields, this->Sources, target.Tuple<Real>(0));

      double largest = 0;
      double difference = 0;
      for (const auto& [offset, source] : this->Repeats)
      {
        for (int c = 0; c < components; ++c)
        {
          const double taken = target.Tuple<Real>(offset)[c];
          // These skip NaN as std::fmax would, which crashes GCC 12 for aarch64 here.
          largest = std::max(largest, std::abs(taken));
          difference = std::max(difference, std::abs(taken - TupleOf<Real>(fields, source)[c]));
        }
      }
      agree = difference <= MostDisagreement * largest + std::numeric_limits<Real>::epsilon();
    });
  return agree;
}
}
