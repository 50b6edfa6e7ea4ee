#pragma once

#include "Readers/Nek/ElementShapes.h"

namespace wallflow::nek
{
/// Increasing positions along each axis of a grid.
using GridPositions = std::array<std::vector<double>, 3>;

/// Evaluates the elements' polynomials at the points of a grid, which it has located once.
class Sampler
{
public:
  virtual ~Sampler() = default;

  /// Fills a target that is laid out over `points`, from the elements that hold them. The values do
  /// not depend on the box. Without `threads` it starts no parallel loop.
  virtual void Read(
    const Step& step, const Box& points, FieldSource::Target& target, bool threads) const = 0;
};

/// A mesh that fills a box, in Cartesian or in polar coordinates.
class Layout
{
public:
  /// By grid axis, where elements meet, from one end of the mesh to the other. Both are 0 along the
  /// third axis of a 2-D mesh.
  GridPositions Edges;
  int Nodes = 0; ///< along an element
  int Radial = -1;
  int Azimuthal = -1;
  Vector3 Centre{}; ///< a point on the axis of polar coordinates

  virtual ~Layout() = default;

  bool IsFlat(int axis) const { return this->Edges[axis].front() == this->Edges[axis].back(); }
  Index ElementsAlong(int axis) const { return Length(this->Edges[axis]) - 1; }
  /// The sampler must not outlive the layout.
  virtual std::unique_ptr<Sampler> Locate(const GridPositions& positions) const = 0;
};

///@{
/// They throw a Misfit.
std::unique_ptr<Layout> FitBox(
  const Step& mesh, const std::vector<Shape>& shapes, const Basis& basis);
std::unique_ptr<Layout> FitPipe(
  const Step& mesh, const std::vector<Shape>& shapes, const Basis& basis);
///@}
}
