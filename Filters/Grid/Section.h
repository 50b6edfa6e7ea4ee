#pragma once

#include "Common/Core/Turn.h"
#include "Filters/Grid/PlaneNodes.h"

namespace wallflow
{
/**
 * The cross-section of a body-fitted grid: where its samples and the corners of their cells lie. It
 * is all that the metric keeps of such a grid, and every rank holds it whole.
 *
 * The description's two axes within the section are mere parameters along the grid's lines. A
 * cell's sample lies at the mean of its corners. The corners around points are interpolated by
 * cubics.
 */
class Section
{
public:
  /// A side of a cell, as a piece of wall.
  struct Edge
  {
    Point2 Place;
    Point2 Normal; ///< of length 1, towards the higher index
  };

  /// `axes` are fitted to the nodes. Throws if the grid does not repeat along a periodic one.
  Section(const PlaneNodes& nodes, bool onCells, const std::array<Axis, 3>& axes);

  int Straight() const { return this->StraightAxis; }
  /// Which index of the section an axis is.
  int IndexOf(int axis) const { return axis == this->Axes[0] ? 0 : 1; }
  int AxisOf(int index) const { return this->Axes[index]; }
  const Axis& Along(int index) const { return this->Lines[index]; }
  Index2 Of(const Index3& sample) const { return { sample[this->Axes[0]], sample[this->Axes[1]] }; }
  Index Count() const { return Length(this->Areas); }
  Index Offset(const Index2& at) const { return at[0] + this->Centres.Size[0] * at[1]; }
  /// From one offset to the next in a row of the grid, which runs along x.
  Index RowStep() const { return this->StraightAxis == 0 ? 0 : 1; }

  /// Also beyond the ends of a periodic axis.
  Point2 Centre(const Index2& at) const;
  const Point2& Corner(const Index2& node) const { return this->Corners.At(node); }
  const double* AreasFrom(const Index2& at) const { return &this->Areas[this->Offset(at)]; }
  /// From a place to the same one a period on.
  const Point2& Shift(int index) const { return this->Shifts[index]; }
  bool IsOnCells() const { return this->OnCells; }

  double EdgeLength(Index2 cell, int index, int side) const;
  /// The wall on one side of a cell. It passes through the sample, or else through the corners.
  Edge WallAt(const Index2& cell, int index, int side, bool onSample) const;
  /// The frame whose axis number `index` lies along a normal.
  Turn FrameOf(const Point2& normal, int index) const;

  /// The place of two parameters, and its derivatives by them. Linear between the samples.
  std::array<Point2, 3> Map(const std::array<double, 2>& parameters) const;
  /// Whether the cells are rectangles in straight rows, like those of a Cartesian grid.
  bool IsRectangular() const { return this->Rectangular; }
  bool IsLike(const Section& other) const;
  /// The same as it is seen in a frame.
  Section SeenIn(const Turn& frame) const;

private:
  Point2 FindShift(const PlaneNodes& nodes, int index) const;
  void InterpolateCorners();
  bool FindRectangular() const;

  int StraightAxis;
  std::array<int, 2> Axes;
  std::array<Axis, 2> Lines;
  bool OnCells;
  PlaneNodes Centres;
  PlaneNodes Corners;
  std::vector<double> Areas;
  std::array<Point2, 2> Shifts{};
  bool Rectangular = false;
};
}
