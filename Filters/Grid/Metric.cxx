#include "Filters/Grid/Metric.h"

#include "Filters/Grid/Section.h"

#include <numeric>

namespace wallflow
{
double Metric::MeanRadius(Index begin, Index end) const
{
  const Axis& radius = this->Grid.Axes[this->Grid.RadialAxis];
  // A flat axis stands for any radius, and its faces may lie beyond the axis.
  return radius.Flat && radius.Centres[0] == 0 ? 1 : (radius.Faces[begin] + radius.Faces[end]) / 2;
}

double Metric::CurvedVolume(const Box& cells) const
{
  const FlowGrid& grid = this->Grid;
  if (grid.Cylindrical)
  {
    return this->Side(cells, 0) * this->Side(cells, 1) * this->Side(cells, 2) *
      this->MeanRadius(cells.Begin[grid.RadialAxis], cells.End[grid.RadialAxis]);
  }
  const Section& section = *grid.Plane;
  const Index2 end = section.Of(cells.End);
  double area = 0;
  for (Index2 at = section.Of(cells.Begin); at[1] < end[1]; ++at[1])
  {
    area = std::accumulate(section.AreasFrom(at), section.AreasFrom(at) + end[0] - at[0], area);
  }
  return area * this->Side(cells, grid.StraightAxis);
}

void Metric::CurvedVolumes(const Index3& start, Index count, double* volumes) const
{
  const FlowGrid& grid = this->Grid;
  const int straight = grid.StraightAxis;
  if (grid.Cylindrical)
  {
    const Index ring = start[grid.RadialAxis];
    const double across = grid.Axes[1].Width(start[1]) * grid.Axes[2].Width(start[2]);
    const double radius = grid.RadialAxis == 0 ? 1 : this->MeanRadius(ring, ring + 1);
    this->TimesWidths(across * radius, start[0], count, volumes);
    for (Index n = 0; grid.RadialAxis == 0 && n < count; ++n)
    {
      volumes[n] *= this->MeanRadius(ring + n, ring + n + 1);
    }
    return;
  }
  const double* areas = grid.Plane->AreasFrom(grid.Plane->Of(start));
  if (straight == 0)
  {
    return this->TimesWidths(*areas, start[0], count, volumes);
  }
  std::transform(areas, areas + count, volumes,
    [width = grid.Axes[straight].Width(start[straight])](double area) { return area * width; });
}

double Metric::CurvedFaceArea(const Index3& cell, int axis, int side) const
{
  const FlowGrid& grid = this->Grid;
  const auto width = [&](int along) { return grid.Axes[along].Width(cell[along]); };
  if (grid.Cylindrical)
  {
    const Index ring = cell[grid.RadialAxis];
    const double radius = axis == grid.RadialAxis
      ? grid.Axes[axis].Faces[ring + side]
      : (axis == grid.AzimuthalAxis ? 1 : this->MeanRadius(ring, ring + 1));
    return radius * width((axis + 1) % 3) * width((axis + 2) % 3);
  }
  const Section& section = *grid.Plane;
  return axis == grid.StraightAxis
    ? *section.AreasFrom(section.Of(cell))
    : section.EdgeLength(section.Of(cell), section.IndexOf(axis), side) * width(grid.StraightAxis);
}

Vector3 Metric::Centre(const Index3& sample) const
{
  const FlowGrid& grid = this->Grid;
  const Vector3 own = grid.Centre(sample);
  return grid.Plane
    ? InSpace(grid.StraightAxis, grid.Plane->Centre(grid.Plane->Of(sample)), own[grid.StraightAxis])
    : this->Place(own);
}

Vector3 Metric::Corner(const Index3& node) const
{
  const FlowGrid& grid = this->Grid;
  const Vector3 own{ grid.Axes[0].Faces[node[0]], grid.Axes[1].Faces[node[1]],
    grid.Axes[2].Faces[node[2]] };
  return grid.Plane
    ? InSpace(grid.StraightAxis, grid.Plane->Corner(grid.Plane->Of(node)), own[grid.StraightAxis])
    : this->Place(own);
}

Vector3 Metric::Place(const Vector3& own) const
{
  const FlowGrid& grid = this->Grid;
  if (grid.Plane)
  {
    const Point2 parameters = Across(grid.StraightAxis, own);
    return InSpace(grid.StraightAxis, grid.Plane->Map({ parameters.real(), parameters.imag() })[0],
      own[grid.StraightAxis]);
  }
  return grid.Cylindrical ? grid.PolarPlace(own, grid.TurnAt(own[grid.AzimuthalAxis])) : own;
}

Vector3 Metric::GradientAt(const Vector3& own, Vector3 derivatives) const
{
  const FlowGrid& grid = this->Grid;
  if (grid.Plane)
  {
    const Point2 parameters = Across(grid.StraightAxis, own);
    const Point2 slopes = Across(grid.StraightAxis, derivatives);
    const auto [place, first, second] = grid.Plane->Map({ parameters.real(), parameters.imag() });
    return InSpace(grid.StraightAxis,
      Point2(0, 1) * (slopes.imag() * first - slopes.real() * second) / Cross(first, second),
      derivatives[grid.StraightAxis]);
  }
  if (!grid.Cylindrical)
  {
    return derivatives;
  }
  const double radius = own[grid.RadialAxis];
  derivatives[grid.AzimuthalAxis] *= radius > 0 ? 1 / radius : 0;
  return grid.TurnAt(own[grid.AzimuthalAxis])(derivatives);
}

Turn Metric::FrameAt(const Vector3& own) const
{
  const FlowGrid& grid = this->Grid;
  return grid.Cylindrical && !grid.CartesianComponents ? grid.TurnAt(own[grid.AzimuthalAxis])
                                                       : Turn();
}

Vector3 Metric::PeriodsOn(Vector3 place, int axis, Index periods) const
{
  const FlowGrid& grid = this->Grid;
  const auto times = static_cast<double>(periods);
  if (grid.Plane && axis != grid.StraightAxis)
  {
    return InSpace(grid.StraightAxis,
      Across(grid.StraightAxis, place) + times * grid.Plane->Shift(grid.Plane->IndexOf(axis)),
      place[grid.StraightAxis]);
  }
  if (!grid.Cylindrical || axis != grid.AzimuthalAxis)
  {
    place[axis] += times * grid.Axes[axis].Period;
    return place;
  }
  const Vector3 origin = grid.AxisOrigin.value_or(Vector3{});
  std::transform(place.begin(), place.end(), origin.begin(), place.begin(), std::minus<>());
  place = grid.TurnAt(times * grid.Axes[axis].Period)(place);
  std::transform(place.begin(), place.end(), origin.begin(), place.begin(), std::plus<>());
  return place;
}
}
