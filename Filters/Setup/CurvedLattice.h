#pragma once

// The curved lattice behind a mesh whose cells come in any order: quadrilaterals that form a
// lattice in a plane, drawn out along x, y or z.

#include "Filters/Grid/PlaneNodes.h"
#include "Filters/Setup/Lattice.h"

namespace wallflow
{
/// A hexahedron that is straight along an axis, or a quadrilateral that is flat along it.
struct Prism
{
  /// None if the cell is not. Its corners are in the order of VTK's hexahedron and quad.
  static std::optional<Prism> Of(const Vector3* corners, Index count, int axis);

  Point2 Centre() const;
  /// Within which another place in its plane is the same.
  double Tolerance() const;

  std::array<Point2, 4> Base; ///< anticlockwise
  std::array<int, 8> Corners; ///< of the cell: those of the lower base, then of the upper
  std::array<double, 2> Ends;
  double EndTolerance;
};

/// Finds places in a plane among many.
class PlaceFinder
{
public:
  PlaceFinder() = default;
  explicit PlaceFinder(std::vector<Point2> places);

  /// The lowest number of those within a tolerance; -1 if there is none.
  Index Find(const Point2& place, double tolerance) const;

private:
  std::vector<Point2> Places;
  std::vector<std::pair<double, Index>> Sorted;
};

/**
 * Numbers the cells by a walk from each to those beside it. The indices run along the nearer of the
 * plane's two axes. A lattice that goes round has its first index outwards, and a closed one is cut
 * open where it reaches furthest along the first axis. The nodes of absent cells are made up.
 */
class CurvedLattice
{
public:
  /// `levels` are the planes along the straight axis, and `layer` the cells between the first two.
  /// Throws, saying where, if those form no lattice.
  CurvedLattice(int straight, std::vector<double> levels, std::vector<Prism> layer);

  const PlaneNodes& Nodes() const { return this->Plane; }
  const GridShape& Shape() const { return this->Found; }
  Box Points() const;
  Vector3 Place(const Index3& node) const;

  /// Throws, saying where, if the cell is not one of the lattice's.
  Index3 CellOf(const Prism& cell) const;
  /// The node of each of a cell's corners, in the order of Prism::Corners.
  std::array<Index3, 8> NodesOf(const Prism& cell) const;

private:
  struct Step
  {
    Index2 At{};
    int Turns =
      -1; ///< which corner of the base is the lowest in both indices; -1 until it is known
  };

  void JoinCorners();
  /// Numbers all cells from one, and returns the count along the index that closes, or 0, 0.
  Index2 Walk(Index seed, int turns);
  int ChooseTurns(bool closed) const;
  void CollectNodes();
  void MakeUpNodes(std::vector<bool> known);
  Index Find(const Prism& cell) const;
  [[noreturn]] void FailAt(const Point2& place, const std::string& cause) const;

  std::vector<double> Levels;
  std::vector<Prism> Cells;
  PlaceFinder Centres;
  std::vector<std::array<Index, 4>> CornerIds;
  std::vector<std::array<Index, 4>> Neighbours; ///< by edge: 4 times the cell plus its edge, or -1
  std::vector<Step> Steps;
  PlaneNodes Plane;
  GridShape Found;
};

/// The error for a mesh that WallFlow cannot use.
[[noreturn]] void FailAsNoLattice(const Vector3& place, const std::string& cause);
}
