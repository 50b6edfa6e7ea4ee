#pragma once

#include "Common/Core/Box.h"

#include <vector>

namespace wallflow
{
/// One direction of a whole grid: where the samples lie, and the cells that they stand for. In a
/// description that has yet to be fitted to a grid, the centres or the faces may be unknown, and
/// empty.
struct Axis
{
  std::vector<double> Centres; ///< increasing
  std::vector<double> Faces;   ///< one more than Centres
  std::array<double, 2>
    Bounds{};               ///< the ends of the domain, which a subset keeps; equal if unknown
  double Period = 0;        ///< 0 unless the grid holds one whole period
  bool Homogeneous = false; ///< periodic, or a part cut from a periodic axis
  bool RepeatsEnd = false;  ///< the last sample is the first again, one period on
  bool Sliced = false;      ///< one sample, out of a flow that has more
  bool Flat = false;        ///< one sample, in a cell of width 1 for want of a real one
  double Rounding = 0;      ///< how far the stored coordinates may be off

  bool HasCells() const { return !this->Faces.empty() && !this->Flat; }
  Index Count() const { return Length(this->Centres); }
  /// The number of samples in one period.
  Index Distinct() const { return this->Count() - (this->RepeatsEnd ? 1 : 0); }
  /// Whether derivatives wrap.
  bool Periodic() const { return this->Period > 0 && this->Count() > 1; }
  double Width(Index i) const { return this->Faces[i + 1] - this->Faces[i]; }
  double Extent() const { return this->Faces.back() - this->Faces.front(); }
  /// Whether an index, which may lie beyond the ends, names a sample.
  bool Reaches(Index i) const { return this->Periodic() || (i >= 0 && i < this->Count()); }
  /// The sample that an index beyond the ends of a periodic axis names.
  Index Wrap(Index i) const
  {
    const Index n = this->Distinct();
    return i >= 0 && i < this->Count() ? i : ((i % n) + n) % n;
  }
  /// The coordinate of an index, continued beyond the ends of a periodic axis.
  double Position(Index i) const
  {
    const Index periods = (i - this->Wrap(i)) / this->Distinct();
    return this->Centres[this->Wrap(i)] + static_cast<double>(periods) * this->Period;
  }
  /// The cell that holds a coordinate, or the nearest one.
  Index CellAt(double position) const
  {
    const auto above = std::upper_bound(this->Faces.begin(), this->Faces.end(), position);
    return std::clamp<Index>(above - this->Faces.begin() - 1, 0, this->Count() - 1);
  }
};

inline std::vector<double> Midpoints(const std::vector<double>& faces)
{
  std::vector<double> centres;
  for (std::size_t i = 1; i < faces.size(); ++i)
  {
    centres.push_back((faces[i - 1] + faces[i]) / 2);
  }
  return centres;
}

inline std::vector<double> UniformFaces(double start, double length, Index cells)
{
  std::vector<double> faces(cells + 1);
  for (Index i = 0; i <= cells; ++i)
  {
    faces[i] = start + length * (static_cast<double>(i) / static_cast<double>(cells));
  }
  return faces;
}
}
