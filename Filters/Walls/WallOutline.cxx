#include "Filters/Walls/WallOutline.h"

#include "Common/Core/ParallelFor.h"
#include "Filters/Walls/CurvedWalls.h"

#include <set>

namespace wallflow
{
namespace
{
/// A search is about as much work as this many samples of a plain loop.
constexpr Index SamplesPerSearch = 64;
}

WallOutline::WallOutline(const FlowGrid& grid, const WallFinder& walls, int normal)
  : Plane(*grid.Plane)
{
  const Section& section = this->Plane;
  for (int kind = 0; kind < 2; ++kind)
  {
    const int axis = kind == 0 ? normal : ThirdAxis(normal, grid.StraightAxis);
    const int along = ThirdAxis(axis, grid.StraightAxis);
    using Key = std::array<Index, 4>; // side, on a body, row, place along it
    std::set<Key> keys;
    for (const WallRun& run : walls.FindRuns(grid.Owned(), axis))
    {
      const WallFace& face = run.First;
      keys.insert({ face.Side, face.OnBody, face.Cell[axis], face.Cell[along] });
    }
    const std::vector<Key> all = grid.Ranks->AllGather(std::vector<Key>(keys.begin(), keys.end()));
    keys.insert(all.begin(), all.end());

    std::vector<Piece> pieces;
    for (const auto& [side, onBody, row, place] : keys)
    {
      WallFace face{ {}, axis, static_cast<int>(side), onBody != 0 };
      face.Cell[axis] = row;
      face.Cell[along] = place;
      const Section::Edge edge = EdgeOf(grid, face);
      const Index2 start = section.Of(face.Cell);
      const Point2 tangent = Point2(0, 1) * edge.Normal;
      // A point's face is not centred on it at an end, nor where the grid is stretched.
      Index2 node = start;
      node[section.IndexOf(axis)] += side;
      const double from = Dot(section.Corner(node) - edge.Place, tangent);
      ++node[section.IndexOf(along)];
      const double to = Dot(section.Corner(node) - edge.Place, tangent);
      pieces.push_back(
        { edge.Place + (from + to) / 2 * tangent, edge.Normal, std::abs(to - from) / 2, face });
    }
    const bool repeats = grid.Axes[along].Periodic();
    for (const double periods : repeats ? std::vector{ 0.0, -1.0, 1.0 } : std::vector{ 0.0 })
    {
      for (Piece piece : pieces)
      {
        piece.Middle += periods * section.Shift(section.IndexOf(along));
        this->Walls[kind].All.push_back(piece);
      }
    }
    this->Walls[kind].FormGroups();
  }
}

void WallOutline::Pieces::FormGroups()
{
  const Index count = Length(this->All);
  const auto size = 1 + static_cast<Index>(std::sqrt(static_cast<double>(count)) / 2);
  for (Index begin = 0; begin < count; begin += size)
  {
    const Index end = std::min(count, begin + size);
    Group group{ this->All[(begin + end) / 2].Middle, 0, begin, end };
    for (Index n = begin; n < end; ++n)
    {
      group.Radius =
        std::max(group.Radius, Norm(this->All[n].Middle - group.Centre) + this->All[n].HalfLength);
    }
    this->Groups.push_back(group);
  }
}

double WallOutline::Pieces::Search(const Point2& place, Index& nearest) const
{
  if (this->All.empty())
  {
    return NotANumber;
  }
  const auto squaredDistance = [&](Index n)
  {
    const Piece& piece = this->All[n];
    const double off = Dot(place - piece.Middle, piece.Normal);
    const double past =
      std::max(0.0, std::abs(Cross(place - piece.Middle, piece.Normal)) - piece.HalfLength);
    return off * off + past * past;
  };
  // The hint only bounds the search. Among equals the first wins, as the lower wall in the middle.
  const double bound = std::sqrt(squaredDistance(nearest)) * TieBreak;
  double least = Infinity;
  for (const Group& group : this->Groups)
  {
    const double reach = (bound + group.Radius) * TieBreak;
    const Point2 offset = place - group.Centre;
    for (Index n = Dot(offset, offset) <= reach * reach ? group.Begin : group.End; n < group.End;
         ++n)
    {
      if (const double square = squaredDistance(n); square * TieBreak < least)
      {
        least = square;
        nearest = n;
      }
    }
  }
  return std::sqrt(least);
}

WallOutline::Foot WallOutline::Nearest(const Point2& place, std::array<Index, 2>& hints) const
{
  const double distance = this->Walls[0].Search(place, hints[0]);
  if (std::isnan(distance))
  {
    return {};
  }
  const Piece& piece = this->Walls[0].All[hints[0]];
  return { std::fmin(distance, this->Walls[1].Search(place, hints[1])), piece.Face, piece.Normal };
}

WallOutline::Foot WallOutline::Nearest(const Point2& place) const
{
  std::array<Index, 2> hints{};
  return this->Nearest(place, hints);
}

std::vector<WallOutline::Foot> WallOutline::FeetOfSamples() const
{
  const Section& section = this->Plane;
  std::vector<Foot> feet(section.Count());
  ParallelFor(section.Along(1).Count(), SamplesPerSearch * section.Count(),
    [&](Index begin, Index end)
    {
      std::array<Index, 2> hints{};
      for (Index j = begin; j < end; ++j)
      {
        for (Index i = 0; i < section.Along(0).Count(); ++i)
        {
          feet[section.Offset({ i, j })] = this->Nearest(section.Centre({ i, j }), hints);
        }
      }
    });
  return feet;
}
}
