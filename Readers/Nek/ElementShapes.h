#pragma once

#include "Readers/Nek/NekStep.h"
#include "Readers/Nek/Polynomials.h"

#include <functional>

namespace wallflow::nek
{
/// Says why a mesh is not of the kind that was tried. The files are sound.
class Misfit : public Error
{
public:
  using Error::Error;
};

/// Where an element lies, and along which axes it is drawn out straight.
struct Shape
{
  Vector3 Lower{};
  Vector3 Upper{};
  Vector3 Centre{};
  /// By axis, the step from node to node along it, which may be negative; 0 if it is not straight.
  std::array<int, 3> Strides{};

  /// How far a node's coordinate may be from where a layout has it.
  double Tolerance(int axis) const;
};

/// An element whose local directions have been given an order and a sense.
struct Placement
{
  Index Element = -1;
  int Origin = 0;
  std::array<int, 3> Strides{};

  Placement() = default;
  Placement(Index element, const std::array<int, 3>& strides, int nodes);
  int Node(int i, int j, int k) const
  {
    return this->Origin + i * this->Strides[0] + j * this->Strides[1] + k * this->Strides[2];
  }
};

/// Calls visit(element, coordinates) for each element, from several threads. The coordinates are
/// all x, all y and, in 3-D, all z.
void VisitCoordinates(const Step& mesh, const std::function<void(Index, const double*)>& visit);

/// Throws if a coordinate is not finite.
std::vector<Shape> FindShapes(const Step& mesh);
void RequireSoundCoordinates(const Step& mesh, Index element, const double* coordinates);

/// Whether the nodes are equally spaced, which a header does not say.
bool HasEvenNodes(const Step& mesh);
/// Whether some elements, spread over the mesh, lie elsewhere in a step that has coordinates.
bool HasMoved(const Step& mesh, const Step& step);

/// The layers of a mesh whose elements are all straight along an axis.
struct Layers
{
  std::vector<double> Edges;
  std::vector<double> Nodes; ///< by layer. They may be stretched within it.

  /// Puts each element's layer in `layerOf`. Throws a Misfit.
  Layers(const Step& mesh, const std::vector<Shape>& shapes, int axis, std::vector<Index>& layerOf);
  Index Count() const { return Length(this->Edges) - 1; }
  /// Whether an element has the nodes of its layer. `coordinates` are those along the axis.
  bool Fits(Index layer, const Shape& shape, int axis, const double* coordinates) const;
};

/// Increasing positions along an axis, located in its layers.
struct LayerSamples
{
  int Nodes = 1;               ///< 1 along the third axis of a 2-D mesh
  std::vector<Index> Starts;   ///< the first position in each layer, and then their number
  std::vector<double> Weights; ///< by position and node

  LayerSamples(const Layers& layers, const Basis& basis, const std::vector<double>& positions);

  /// The positions of one layer that lie in a range.
  struct Run
  {
    Index Layer;
    Index Begin;
    Index End;
  };
  std::vector<Run> RunsIn(Index begin, Index end) const;
};
}
