#include "Filters/Walls/CurvedWalls.h"

#include "Common/Core/Faces.h"
#include "Common/Core/Positions.h"
#include "Filters/Grid/Metric.h"

namespace wallflow
{
namespace
{
bool IsInSection(const FlowGrid& grid, int axis)
{
  return grid.Plane && axis >= 0 && axis != grid.StraightAxis;
}
}

Section::Edge EdgeOf(const FlowGrid& grid, const WallFace& face)
{
  const Section& section = *grid.Plane;
  if (face.Axis == grid.StraightAxis)
  {
    return { section.Centre(section.Of(face.Cell)), {} };
  }
  return section.WallAt(section.Of(face.Cell), section.IndexOf(face.Axis), face.Side,
    grid.IsOnWall(face.Axis, face.Cell[face.Axis], face.Side));
}

Turn FrameOf(const FlowGrid& grid, const WallFace& face)
{
  if (IsInSection(grid, face.Axis))
  {
    return grid.Plane->FrameOf(EdgeOf(grid, face).Normal, grid.Plane->IndexOf(face.Axis));
  }
  Vector3 own = grid.Centre(face.Cell);
  own[face.Axis] = grid.WallBeside(face.Axis, face.Cell[face.Axis], face.Side);
  return Metric(grid).FrameAt(own);
}

Turn MeanFrame(const FlowGrid& grid, int normal)
{
  if (!IsInSection(grid, normal))
  {
    return {};
  }
  const Section& section = *grid.Plane;
  const int along = 1 - section.IndexOf(normal);
  Index2 end{};
  end[along] = section.Along(along).Count();
  Point2 direction =
    section.IsRectangular() ? section.Corner(end) - section.Corner({}) : section.Shift(along);
  if (Norm(direction) <= NegligibleShareOfCell * section.EdgeLength({}, 1 - along, 0))
  {
    direction = along == 0 ? Point2(1, 0) : Point2(0, 1);
  }
  return section.FrameOf(direction / Norm(direction), along);
}

Turn ToMeanFrame(const FlowGrid& grid, const WallFace& face, int normal)
{
  if (!grid.Plane)
  {
    return {};
  }
  const Turn own = FrameOf(grid, face);
  const Turn mean = MeanFrame(grid, normal);
  return grid.Plane->FrameOf(Point2(own.Cos, own.Sin) * Point2(mean.Cos, -mean.Sin), 0);
}

Vector3 ProjectionsOf(const Turn& toMean, int axis)
{
  Vector3 normal{};
  normal[axis] = 1;
  return std::abs(toMean.Sin) > NegligibleShareOfCell || toMean.Cos < 0 ? toMean(normal) : normal;
}

double PlanArea(const FlowGrid& grid, const Index3& cell, int normal)
{
  const double area = Metric(grid).FaceArea(cell, normal, 0);
  if (!IsInSection(grid, normal))
  {
    return area;
  }
  const Section& section = *grid.Plane;
  const int along = 1 - section.IndexOf(normal);
  const Turn mean = MeanFrame(grid, normal);
  Index2 next = section.Of(cell);
  ++next[along];
  const Point2 edge =
    (section.Corner(next) - section.Corner(section.Of(cell))) * Point2(mean.Cos, -mean.Sin);
  return area * (along == 0 ? edge.real() : edge.imag()) / Norm(edge);
}

bool HasWavyWalls(const FlowGrid& grid, int normal)
{
  if (!IsInSection(grid, normal) || grid.Plane->IsRectangular())
  {
    return false;
  }
  const Section& section = *grid.Plane;
  const int along = 1 - section.IndexOf(normal);
  const bool closed = section.Along(along).Periodic() &&
    Norm(section.Shift(along)) <= NegligibleShareOfCell * section.EdgeLength({}, 1 - along, 0);
  return !closed;
}

Axis StationsOnWall(const FlowGrid& grid, const FlowFrame& frame, int side)
{
  const Axis& own = grid.Axes[frame.Stream];
  if (!IsInSection(grid, frame.Stream) || !IsInSection(grid, frame.Normal))
  {
    return own;
  }
  const Section& section = *grid.Plane;
  const Turn back = MeanFrame(grid, frame.Normal).Inverse();
  const auto along = [&](const Point2& place)
  { return back(InSpace(grid.StraightAxis, place, 0))[frame.Stream]; };
  WallFace face{ {}, frame.Normal, side, false };
  face.Cell[frame.Normal] = grid.WallCell(frame.Normal, side) >= 0
    ? grid.WallCell(frame.Normal, side)
    : side * (grid.Axes[frame.Normal].Count() - 1);
  Axis stations = own;
  for (Index& n = face.Cell[frame.Stream]; n <= own.Count(); ++n)
  {
    Index3 node = face.Cell;
    node[frame.Normal] += side;
    stations.Faces[n] = along(section.Corner(section.Of(node)));
    if (n < own.Count())
    {
      stations.Centres[n] = along(EdgeOf(grid, face).Place);
    }
  }
  stations.Period = own.Period > 0 ? along(section.Shift(section.IndexOf(frame.Stream))) : 0;
  return Increases(stations.Faces) && Increases(stations.Centres) ? stations : own;
}

Axis MeanRows(const FlowGrid& grid, int normal)
{
  const Axis& own = grid.Axes[normal];
  if (!IsInSection(grid, normal))
  {
    return own;
  }
  const Section& section = *grid.Plane;
  const int index = section.IndexOf(normal);
  Axis rows = own;
  for (Index row = 0; row < own.Count(); ++row)
  {
    double area = 0;
    double length = 0;
    Index2 at{ row, row };
    for (at[1 - index] = 0; at[1 - index] < section.Along(1 - index).Count(); ++at[1 - index])
    {
      area += *section.AreasFrom(at);
      length += (section.EdgeLength(at, index, 0) + section.EdgeLength(at, index, 1)) / 2;
    }
    rows.Faces[row + 1] = rows.Faces[row] + area / length;
    rows.Centres[row] =
      rows.Faces[row] + (own.Centres[row] - own.Faces[row]) / own.Width(row) * (area / length);
  }
  return rows;
}
}
