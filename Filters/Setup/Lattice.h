#pragma once

// The Cartesian lattice behind a mesh whose cells come in any order.

#include "Common/Core/Communicator.h"

namespace wallflow
{
constexpr const char* WhatMeshesWork =
  "WallFlow needs cells that meet face to face in one lattice: boxes along x, y and z, or "
  "hexahedra that are straight along one of those axes.";

/// A cell whose edges run along x, y and z.
struct CellBox
{
  /// Throws, saying where and by how much, unless the points are the corners of such a cell.
  CellBox(const Vector3* corners, Index count, int dimension);

  Vector3 Lower;
  Vector3 Upper;
  Vector3 Tolerance{}; ///< a small part of its size, and the rounding of stored coordinates
  std::array<bool, 3> Flat{};
};

/// Collects the planes on which cells end.
class PlaneFinder
{
public:
  void Add(int axis, double position, double tolerance);
  void Add(const CellBox& cell);
  void Add(const PlaneFinder& other);
  /// Those of all ranks. Throws if a plane is not flat. Collective.
  std::array<std::vector<double>, 3> Finish(Communicator& ranks);

private:
  struct Plane
  {
    double Low;
    double High;
    double Tolerance;
  };
  void Merge(int axis);

  std::array<std::vector<Plane>, 3> Planes;  ///< in order
  std::array<std::vector<Plane>, 3> Pending; ///< new ones, merged in batches
};

struct Lattice
{
  std::array<std::vector<double>, 3> Lines;

  Box Points() const
  {
    return { {}, { Length(this->Lines[0]), Length(this->Lines[1]), Length(this->Lines[2]) } };
  }
  Index3 PointAt(const Vector3& position) const;
  /// Throws, saying where, if the cell is not one of the lattice's.
  Index3 CellOf(const CellBox& cell) const;
};
}
