#pragma once

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/**
 * The volumes and areas of a grid, by which every sum is weighted. No kernel multiplies widths.
 *
 * The grid is Cartesian, and a flat axis has the width 1. A cell of a mean counts by its share of
 * fluid. The functions on rows are inline, so that they take their caller's instruction set.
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
    return this->Side(cells, 0) * this->Side(cells, 1) * this->Side(cells, 2);
  }
  /// Of the face of a cell that is normal to an axis.
  double FaceArea(const Index3& cell, int axis) const
  {
    const int first = (axis + 1) % 3;
    const int second = (axis + 2) % 3;
    return this->Grid.Axes[first].Width(cell[first]) * this->Grid.Axes[second].Width(cell[second]);
  }
  /// The same for `count` cells that follow each other along x.
  void FaceAreas(const Index3& start, Index count, int axis, double* areas) const
  {
    if (axis == 0)
    {
      std::fill_n(areas, count, this->FaceArea(start, 0));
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
    this->TimesWidths(this->FaceArea(start, 0), start[0], count, volumes);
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

  const FlowGrid& Grid;
};
}
