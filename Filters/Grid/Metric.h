#pragma once

#include "Common/Core/Turn.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/**
 * The volumes and areas of a grid, by which every sum is weighted, and the way from the grid's own
 * coordinates to space. No kernel multiplies widths.
 *
 * The grid is Cartesian, cylindrical or body-fitted. A flat axis has the width 1, also in radians.
 * A cell of a mean counts by its share of fluid. The functions on Cartesian rows are inline, so
 * that they take their caller's instruction set.
 */
class Metric
{
public:
  explicit Metric(const FlowGrid& grid)
    : Grid(grid)
  {
  }

  /// Of whole cells, solid or not, on any rank.
  double Volume(const Box& cells) const
  {
    return this->Grid.IsCurved()
      ? this->CurvedVolume(cells)
      : this->Side(cells, 0) * this->Side(cells, 1) * this->Side(cells, 2);
  }
  /// Of the lower (side 0) or upper face of a cell that is normal to an axis.
  double FaceArea(const Index3& cell, int axis, int side) const
  {
    const int first = (axis + 1) % 3;
    const int second = (axis + 2) % 3;
    return this->Grid.IsCurved()
      ? this->CurvedFaceArea(cell, axis, side)
      : this->Grid.Axes[first].Width(cell[first]) * this->Grid.Axes[second].Width(cell[second]);
  }
  /// The same for `count` cells that follow each other along x.
  void FaceAreas(const Index3& start, Index count, int axis, int side, double* areas) const
  {
    if (this->Grid.IsCurved())
    {
      for (Index n = 0; n < count; ++n)
      {
        areas[n] = this->CurvedFaceArea({ start[0] + n, start[1], start[2] }, axis, side);
      }
      return;
    }
    if (axis == 0)
    {
      std::fill_n(areas, count, this->FaceArea(start, 0, side));
      return;
    }
    const int other = ThirdAxis(0, axis);
    this->TimesWidths(this->Grid.Axes[other].Width(start[other]), start[0], count, areas);
  }
  /// The fluid in each of `count` cells that follow each other along x, which this rank holds.
  void FluidVolumes(const Index3& start, Index count, double* volumes) const
  {
    const FlowGrid& grid = this->Grid;
    const Index first = grid.Held().Offset(start);
    if (grid.IsCurved())
    {
      this->CurvedVolumes(start, count, volumes);
    }
    else
    {
      this->TimesWidths(
        grid.Axes[1].Width(start[1]) * grid.Axes[2].Width(start[2]), start[0], count, volumes);
    }
    for (Index n = 0; grid.Share && n < count; ++n)
    {
      volumes[n] *= grid.Share.Get(first + n);
    }
    if (const unsigned char* fluid = grid.Mask)
    {
#pragma omp simd
      for (Index n = 0; n < count; ++n)
      {
        volumes[n] = fluid[first + n] != 0 ? volumes[n] : 0;
      }
    }
  }

  ///@{
  /// In space: a sample, the lowest corner of a cell, and any of the grid's own coordinates.
  Vector3 Centre(const Index3& sample) const;
  Vector3 Corner(const Index3& node) const;
  Vector3 Place(const Vector3& own) const;
  ///@}
  /// The gradient in space of what has these derivatives by the grid's own coordinates.
  Vector3 GradientAt(const Vector3& own, Vector3 derivatives) const;
  /// From the components that the kernels hold, at the grid's own coordinates, to Cartesian ones.
  Turn FrameAt(const Vector3& own) const;
  /// Where a place in space lies a number of periods on, along an axis of the grid.
  Vector3 PeriodsOn(Vector3 place, int axis, Index periods) const;

private:
  double Side(const Box& cells, int axis) const
  {
    const std::vector<double>& faces = this->Grid.Axes[axis].Faces;
    return faces[cells.End[axis]] - faces[cells.Begin[axis]];
  }
  void TimesWidths(double factor, Index first, Index count, double* results) const
  {
    const double* faces = &this->Grid.Axes[0].Faces[first];
#pragma omp simd
    for (Index n = 0; n < count; ++n)
    {
      results[n] = (faces[n + 1] - faces[n]) * factor;
    }
  }
  double MeanRadius(Index begin, Index end) const;
  double CurvedVolume(const Box& cells) const;
  double CurvedFaceArea(const Index3& cell, int axis, int side) const;
  void CurvedVolumes(const Index3& start, Index count, double* volumes) const;

  const FlowGrid& Grid;
};
}
