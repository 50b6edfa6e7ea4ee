#include "Readers/Sunfluidh/Hexahedron.h"

#include <cmath>

namespace wallflow
{
namespace
{
using Triangle = std::array<Vector3, 3>;

constexpr std::array<std::array<int, 4>, 6> Sides{ { { 3, 2, 1, 0 }, { 4, 5, 6, 7 }, { 0, 1, 5, 4 },
  { 1, 2, 6, 5 }, { 2, 3, 7, 6 }, { 3, 0, 4, 7 } } };

/// How often a triangle winds about the line through (y, z) along x: -1, 0 or 1. Two triangles
/// compute their shared edge alike, so a line through it meets exactly one of them.
int Winding(const Triangle& triangle, double y, double z)
{
  int winding = 0;
  for (int corner = 0; corner < 3; ++corner)
  {
    const Vector3& from = triangle[corner];
    const Vector3& to = triangle[(corner + 1) % 3];
    const bool rises = from[2] <= z;
    if (rises != (to[2] <= z))
    {
      const Vector3& low = rises ? from : to;
      const Vector3& high = rises ? to : from;
      if (y < low[1] + (z - low[2]) / (high[2] - low[2]) * (high[1] - low[1]))
      {
        winding += rises ? 1 : -1;
      }
    }
  }
  return winding;
}

double CrossingOf(const Triangle& triangle, double y, double z)
{
  const auto& [a, b, c] = triangle;
  const double area = (b[1] - a[1]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[1] - a[1]);
  const double towardsB = (y - a[1]) * (c[2] - a[2]) - (z - a[2]) * (c[1] - a[1]);
  const double towardsC = (b[1] - a[1]) * (z - a[2]) - (b[2] - a[2]) * (y - a[1]);
  const double x = a[0] + (towardsB * (b[0] - a[0]) + towardsC * (c[0] - a[0])) / area;
  const auto [least, most] = std::minmax({ a[0], b[0], c[0] });
  return std::isfinite(x) ? std::clamp(x, least, most) : a[0];
}
}

Hexahedron::Hexahedron(const Corners& corners)
  : Lower(corners[0])
  , Upper(corners[0])
{
  for (const Vector3& corner : corners)
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      this->Lower[axis] = std::min(this->Lower[axis], corner[axis]);
      this->Upper[axis] = std::max(this->Upper[axis], corner[axis]);
    }
  }

  for (const auto& side : Sides)
  {
    Vector3 middle{};
    for (int axis = 0; axis < 3; ++axis)
    {
      const auto at = [&](int n) { return corners[side[n]][axis]; };
      middle[axis] = ((at(0) + at(2)) + (at(1) + at(3))) / 4;
    }
    for (int n = 0; n < 4; ++n)
    {
      this->Triangles.push_back({ corners[side[n]], corners[side[(n + 1) % 4]], middle });
    }
  }
}

void Hexahedron::ClearInside(
  const double* x, Index count, double y, double z, unsigned char* flags) const
{
  if (y < this->Lower[1] || y >= this->Upper[1] || z < this->Lower[2] || z >= this->Upper[2])
  {
    return;
  }
  const auto flagAt = [&](double position)
  { return flags + (std::lower_bound(x, x + count, position) - x); };
  std::vector<std::pair<double, int>> crossings;
  for (const Triangle& triangle : this->Triangles)
  {
    if (const int winding = Winding(triangle, y, z))
    {
      crossings.emplace_back(CrossingOf(triangle, y, z), winding);
    }
  }
  std::sort(crossings.begin(), crossings.end());
  int depth = 0;
  for (std::size_t n = 0; n + 1 < crossings.size(); ++n)
  {
    depth += crossings[n].second;
    if (depth != 0)
    {
      std::fill(flagAt(crossings[n].first), flagAt(crossings[n + 1].first), 0);
    }
  }
}
}
