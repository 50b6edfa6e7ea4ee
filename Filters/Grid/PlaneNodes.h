#pragma once

#include "Common/Core/FlowDescription.h"

#include <complex>

namespace wallflow
{
/// A place or a direction across the straight axis of a curved grid. Its parts lie along the other
/// two axes, in their order, and a product with a unit number turns it.
using Point2 = std::complex<double>;
using Index2 = std::array<Index, 2>;

inline double Dot(const Point2& a, const Point2& b)
{
  return a.real() * b.real() + a.imag() * b.imag();
}

inline double Cross(const Point2& a, const Point2& b)
{
  return a.real() * b.imag() - a.imag() * b.real();
}

/// Without the care for overflow that makes std::abs slow.
inline double Norm(const Point2& a)
{
  return std::sqrt(Dot(a, a));
}

/// The two axes across a third, in their order.
inline std::array<int, 2> AxesAcross(int straight)
{
  return { straight == 0 ? 1 : 0, straight == 2 ? 1 : 2 };
}

inline Point2 Across(int straight, const Vector3& v)
{
  return { v[AxesAcross(straight)[0]], v[AxesAcross(straight)[1]] };
}

inline Vector3 InSpace(int straight, const Point2& across, double along)
{
  Vector3 v{ along, along, along };
  v[AxesAcross(straight)[0]] = across.real();
  v[AxesAcross(straight)[1]] = across.imag();
  return v;
}

/// How far apart two points of a mesh may be and still be the same, among cells of this size.
/// `magnitude` is that of their coordinates, which files in text give with six digits.
double MeshTolerance(double size, double magnitude);

/// One plane of the points of a curved grid, which all its planes repeat.
struct PlaneNodes
{
  int Straight = 2;
  Index2 Size{};
  std::vector<Point2> Points;

  Point2& At(const Index2& node) { return this->Points[node[0] + this->Size[0] * node[1]]; }
  const Point2& At(const Index2& node) const
  {
    return this->Points[node[0] + this->Size[0] * node[1]];
  }
  /// The node number `along` of one index, on a line of the other.
  const Point2& On(int index, Index along, Index line) const
  {
    return this->At(index == 0 ? Index2{ along, line } : Index2{ line, along });
  }

  /// A coordinate that increases with one index: the mean of x, y or z over each line of nodes, and
  /// where the grid turns too far for that, the mean length along it.
  std::vector<double> Parameter(int index) const;
  /// Whether the second index runs to the left of the first in all cells together, as y does of x.
  bool IsRightHanded() const;

  /// The radii and the angles, by index, if the nodes lie on rays and circles about the shape's
  /// axis. The angles are those nearest to `typicalAngle`.
  std::optional<std::array<std::vector<double>, 2>> PolarLines(
    const GridShape& shape, double typicalAngle) const;
  /// Cylindrical if there is any such axis, and else body-fitted.
  GridShape FindShape() const;
};
}
