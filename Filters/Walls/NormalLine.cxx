#include "Filters/Walls/NormalLine.h"

#include <utility>

namespace wallflow
{
namespace
{
/// Geometry: beyond the first and the last sample of a row, half a cell is still within the grid.
constexpr double FurthestBeyond = 0.5 * TieBreak;
}

NormalLine::NormalLine(const FlowGrid& grid, const FlowFrame& frame, int side, double position)
  : Side(side)
  , OnRows(grid.Axes[frame.Normal].Count())
  , Rows(grid.Axes[frame.Normal])
{
  const Section& section = *grid.Plane;
  const Axis stream = StationsOnWall(grid, frame, side);
  const Axis& own = grid.Axes[frame.Normal];
  const Index wallRow = grid.WallCell(frame.Normal, side);
  if (wallRow < 0)
  {
    Fail("The body-fitted grid has no ", side == 0 ? "lower" : "upper",
      " wall for the profile to start from. Choose the other Half, or set Walls in FlowSetup.");
  }
  const Index last = stream.Count() - 1;
  const auto within = [&](Index n)
  { return stream.Periodic() ? n : std::clamp<Index>(n, 0, std::max<Index>(0, last - 1)); };
  const auto next = [&](Index n) { return last > 0 ? n + 1 : n; };
  const auto at = [&](Index station, Index row)
  {
    Index3 cell{};
    cell[frame.Stream] = station;
    cell[frame.Normal] = row;
    return cell;
  };
  const auto centre = [&](Index station, Index row)
  { return section.Centre(section.Of(at(station, row))); };
  const auto weights = [&](Index station, double share)
  {
    const StationWeights both{ { stream.Wrap(station), 1 - share },
      { stream.Wrap(next(station)), share } };
    return share == 0 || share == 1 ? StationWeights{ both[share == 0 ? 0 : 1] } : both;
  };

  const Index nearest = stream.CellAt(position);
  Index station = within(nearest - (position < stream.Centres[nearest] ? 1 : 0));
  const double from = stream.Position(station);
  const double first =
    last > 0 ? std::clamp((position - from) / (stream.Position(station + 1) - from), 0.0, 1.0) : 0;
  this->OnWall = weights(station, first);
  Point2 foot;
  Point2 normal;
  for (const auto& [n, share] : { std::pair(station, 1 - first), { next(station), first } })
  {
    const Section::Edge edge =
      EdgeOf(grid, { at(stream.Wrap(n), wallRow), frame.Normal, side, false });
    foot += share * (edge.Place + (centre(n, wallRow) - centre(stream.Wrap(n), wallRow)));
    normal += share * edge.Normal;
  }
  normal /= Norm(normal);
  this->Frame = section.FrameOf(normal, section.IndexOf(frame.Normal));
  const Point2 tangent = Point2(0, section.IndexOf(frame.Normal) == 0 ? 1 : -1) * normal;

  this->Stations = { stream.Count(), 0 };
  double distance = 0;
  double rate = 1; // of the distance, by the grid's own coordinate
  double before = own.Faces[wallRow + side];
  this->Rows.Faces[wallRow + side] = 0;
  bool reached = true;
  for (Index row = wallRow; row >= 0 && row < own.Count(); row += Inward(side))
  {
    const auto aside = [&](Index n) { return Dot(centre(n, row) - foot, tangent); };
    for (Index steps = 0; reached && steps < stream.Count(); ++steps)
    {
      const Index moved =
        within(station + (aside(station) > 0 ? -1 : (aside(next(station)) < 0 ? 1 : 0)));
      if (std::exchange(station, moved) == moved)
      {
        break;
      }
    }
    const double raw = last > 0 ? aside(station) / (aside(station) - aside(station + 1)) : 0;
    const double share = std::clamp(raw, 0.0, 1.0);
    const double found =
      Dot((1 - share) * centre(station, row) + share * centre(next(station), row) - foot, normal);
    const bool isOnWall = row == wallRow && grid.IsOnWall(frame.Normal, row, side);
    reached = reached && std::abs(raw - share) <= FurthestBeyond &&
      (isOnWall || Inward(side) * (found - distance) > 0);
    if (reached)
    {
      rate = isOnWall ? rate : (found - distance) / (own.Centres[row] - before);
      this->OnRows[row] = weights(station, share);
    }
    distance = isOnWall ? 0 : distance + rate * (own.Centres[row] - before);
    before = own.Centres[row];
    this->Rows.Centres[row] = distance;
    const double face = this->Rows.Faces[row + 1 - side] =
      distance + rate * (own.Faces[row + 1 - side] - before);
    this->Height = reached ? std::abs(face) : this->Height;
    for (const auto& entry : this->OnRows[row])
    {
      this->Stations = { std::min(this->Stations[0], entry.first),
        std::max(this->Stations[1], entry.first + 1) };
    }
  }
  if (this->OnRows[wallRow].empty())
  {
    Fail("At Station ", position, " the wall's normal leaves the grid at once. Choose another.");
  }
}
}
