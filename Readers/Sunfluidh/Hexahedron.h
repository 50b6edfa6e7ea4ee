#pragma once

#include "Common/Core/Box.h"

#include <vector>

namespace wallflow
{
/**
 * A solid of eight corners: a floor, and the ceiling's corners in the same order. It need not be
 * convex, and corners may coincide. A face that is not plane is four triangles about its middle.
 * A point is inside where the triangles that its line along x has crossed wind about it.
 */
class Hexahedron
{
public:
  using Corners = std::array<Vector3, 8>;

  explicit Hexahedron(const Corners& corners);

  /// Writes 0 to `flags` for those of `count` points (x[i], y, z) that lie inside. x increases.
  void ClearInside(const double* x, Index count, double y, double z, unsigned char* flags) const;

private:
  Vector3 Lower;
  Vector3 Upper;
  std::vector<std::array<Vector3, 3>> Triangles;
};
}
