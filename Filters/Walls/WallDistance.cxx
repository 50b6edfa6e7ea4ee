#include "Filters/Walls/WallDistance.h"

#include "Common/Core/Tiles.h"

#include <cmath>
#include <numeric>

namespace wallflow
{
namespace
{
/// Solid samples that follow each other along the normal.
struct Pillar
{
  Index Line;
  Index Begin;
  Index End;
};

/// Those of all ranks. Lines are numbered with the axis `first` fastest. Collective.
std::vector<Pillar> FindPillars(const FlowGrid& grid, int normal, int first)
{
  const Box& owned = grid.Owned();
  const auto isSolid = [&](Index3 at, Index row)
  {
    at[normal] = row;
    return owned.Spans(normal, row) && !grid.IsFluid(grid.Held().Offset(at));
  };
  const auto find = [&](const Box& tile)
  {
    std::vector<Pillar> pillars;
    ForEachRow(grid.Mask ? tile : Box(),
      [&](Index j, Index k)
      {
        if (!std::memchr(grid.Mask + grid.Held().Offset(tile.Begin[0], j, k), 0, tile.Size(0)))
        {
          return;
        }
        for (Index3 at{ tile.Begin[0], j, k }; at[0] < tile.End[0]; ++at[0])
        {
          Index end = at[normal];
          for (const bool starts = !isSolid(at, end - 1); starts && isSolid(at, end);)
          {
            ++end;
          }
          if (end > at[normal])
          {
            pillars.push_back({ at[first] + grid.Axes[first].Count() * at[ThirdAxis(first, normal)],
              at[normal], end });
          }
        }
      });
    return pillars;
  };
  std::vector<Pillar> mine;
  for (const auto& part : MapTiles<std::vector<Pillar>>(owned, find))
  {
    mine.insert(mine.end(), part.begin(), part.end());
  }
  return grid.Ranks->AllGather(mine);
}

/// Whether each row is all solid or all fluid.
bool AreLayers(const std::vector<Pillar>& pillars, Index rows, Index lines)
{
  std::vector<Index> solids(rows + 1, 0);
  for (const Pillar& pillar : pillars)
  {
    ++solids[pillar.Begin];
    --solids[pillar.End];
  }
  std::partial_sum(solids.begin(), solids.end(), solids.begin());
  return std::all_of(solids.begin(), solids.end(), [&](Index n) { return n == 0 || n == lines; });
}

/// Takes squared distances, each within its own line, to those within the plane of an axis.
class Envelope
{
public:
  Envelope(const FlowGrid& grid, int axis)
    : Along(grid.Axes[axis])
    , OnFaces(!grid.Boundaries.BodiesOnSamples)
    , Begin(grid.Held().Begin[axis])
    , End(grid.Held().End[axis])
  {
    const Axis& along = this->Along;
    const Index beyond = along.Periodic() ? along.Count() / 2 + 1 : 0;
    const auto add = [&](double position, Index before, Index after)
    {
      this->Edges.push_back({ position, along.Wrap(along.Reaches(before) ? before : after),
        along.Wrap(along.Reaches(after) ? after : before) });
    };
    for (Index i = -beyond; i < along.Count() + beyond && along.Count() > 1; ++i)
    {
      const Index cell = along.Wrap(i);
      if (!this->OnFaces)
      {
        add(along.Position(i), i - 1, i + 1);
      }
      else if (along.RepeatsEnd && cell == 0)
      {
        add((along.Position(i - 1) + along.Position(i)) / 2, i - 1, i);
      }
      else if (along.Reaches(i - 1))
      {
        add(along.Position(i) - along.Centres[cell] + along.Faces[cell], i - 1, i);
      }
    }
  }

  /// From the whole axis to the held samples, which are `stride` apart in the results.
  void Apply(const double* squares, double* results, Index stride)
  {
    std::vector<Parabola>& lowest = this->Lowest;
    lowest.clear();
    for (const Edge& edge : this->Edges)
    {
      Parabola next{ edge.Position, std::min(squares[edge.Before], squares[edge.After]),
        -Infinity };
      // Between equal neighbours, a nearer face or the sample's own line is as low.
      if (next.Height == Infinity || (this->OnFaces && squares[edge.Before] == squares[edge.After]))
      {
        continue;
      }
      for (; !lowest.empty(); lowest.pop_back())
      {
        const Parabola& last = lowest.back();
        next.From =
          (next.Apex + last.Apex + (next.Height - last.Height) / (next.Apex - last.Apex)) / 2;
        if (next.From > last.From)
        {
          break;
        }
      }
      lowest.push_back(next);
    }
    std::size_t n = 0;
    for (Index i = this->Begin; i < this->End; ++i, results += stride)
    {
      const double position = this->Along.Centres[i];
      while (n + 1 < lowest.size() && lowest[n + 1].From < position)
      {
        ++n;
      }
      const double offset = lowest.empty() ? 0 : position - lowest[n].Apex;
      *results =
        std::min(squares[i], lowest.empty() ? Infinity : offset * offset + lowest[n].Height);
    }
  }

private:
  /// Where the solids of two lines may end.
  struct Edge
  {
    double Position;
    Index Before;
    Index After;
  };
  struct Parabola
  {
    double Apex;
    double Height;
    double From; ///< where it becomes the lowest
  };

  const Axis& Along;
  bool OnFaces;
  Index Begin;
  Index End;
  std::vector<Edge> Edges;
  std::vector<Parabola> Lowest;
};

void WriteDistanceToPillars(const FlowGrid& grid, int normal, int first,
  const std::vector<Pillar>& pillars, const Field& distances)
{
  const int second = ThirdAxis(first, normal);
  const Box& held = grid.Held();
  const Axis& along = grid.Axes[normal];
  const Index width = grid.Axes[first].Count();
  const Index depth = grid.Axes[second].Count();
  ParallelFor(held.Empty() ? 0 : held.Size(normal), held.Count(),
    [&](Index begin, Index end)
    {
      std::array<Envelope, 2> envelopes{ Envelope(grid, first), Envelope(grid, second) };
      std::vector<double> inLines(width * depth);
      std::vector<double> inPlanes(held.Size(first) * depth);
      std::vector<double> inSpace(held.Size(second));
      for (Index row = held.Begin[normal] + begin; row < held.Begin[normal] + end; ++row)
      {
        std::fill(inLines.begin(), inLines.end(), Infinity);
        for (const Pillar& pillar : pillars)
        {
          const bool above = row >= pillar.End;
          const double gap = above || row < pillar.Begin ? along.Centres[row] -
              grid.WallBeside(normal, above ? pillar.End : pillar.Begin - 1, above ? 0 : 1)
                                                         : 0;
          inLines[pillar.Line] = std::min(inLines[pillar.Line], gap * gap);
        }
        for (Index k = 0; k < depth; ++k)
        {
          envelopes[0].Apply(&inLines[k * width], &inPlanes[k], depth);
        }
        Index3 at{};
        at[normal] = row;
        for (at[first] = held.Begin[first]; at[first] < held.End[first]; ++at[first])
        {
          envelopes[1].Apply(&inPlanes[(at[first] - held.Begin[first]) * depth], inSpace.data(), 1);
          at[second] = held.Begin[second];
          for (const double square : inSpace)
          {
            distances.Set(held.Offset(at), 0, std::sqrt(square));
            ++at[second];
          }
        }
      }
    });
}

double DistanceToEnds(const FlowGrid& grid, int normal, const Index3& at)
{
  double least = Infinity;
  for (int axis = 0; axis < 3; ++axis)
  {
    for (const DomainEnd& end : grid.Boundaries.Ends[axis])
    {
      if (axis == normal || !end.IsWall)
      {
        continue;
      }
      Vector3 foot = grid.Centre(at);
      const double distance = std::abs(foot[axis] - end.Position);
      foot[axis] = end.Position;
      if (distance < least && (grid.Boundaries.Openings.empty() || !grid.IsOpening(axis, foot)))
      {
        least = distance;
      }
    }
  }
  return least;
}
}

bool WriteDistanceAcross(const FlowGrid& grid, int normal, bool solids, const Field& distances)
{
  const int first = normal == 0 ? 1 : 0;
  const Index rows = grid.Axes[normal].Count();
  const std::vector<Pillar> pillars =
    solids && grid.HasMask ? FindPillars(grid, normal, first) : std::vector<Pillar>();
  const bool bodies = !AreLayers(pillars, rows, grid.Whole().Count() / rows);
  const bool ends =
    grid.Boundaries.HasWall(first) || grid.Boundaries.HasWall(ThirdAxis(first, normal));
  if (bodies)
  {
    WriteDistanceToPillars(grid, normal, first, pillars, distances);
  }
  ForEachTile(ends ? grid.Held() : Box(),
    [&](const Box& tile)
    {
      ForEachSample(tile,
        [&](const Index3& at)
        {
          const Index sample = grid.Held().Offset(at);
          distances.Set(sample, 0,
            std::min(DistanceToEnds(grid, normal, at), bodies ? distances.Get(sample) : Infinity));
        });
    });
  return bodies || ends;
}
}
