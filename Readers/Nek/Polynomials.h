#pragma once

#include "Common/Core/Box.h"

#include <vector>

namespace wallflow::nek
{
/// Judgement: runs have 4 to 16 nodes along an element.
constexpr int MostNodes = 32;

/// One number for each node along an element.
using NodeWeights = std::array<double, MostNodes>;

struct Quadrature
{
  std::vector<double> Points; ///< increasing
  std::vector<double> Weights;
};

///@{
/// On [-1, 1].
Quadrature GaussRule(int count);
std::vector<double> LobattoNodes(int count);
///@}

/// The Lagrange polynomials through some nodes.
class Basis
{
public:
  explicit Basis(std::vector<double> nodes);

  int Count() const { return static_cast<int>(this->Nodes.size()); }
  /// The value of each polynomial at a place, and its slope if that is wanted.
  NodeWeights At(double place, NodeWeights* slopes = nullptr) const;
  /// The place in [-1, 1] at which the polynomial through increasing `values` reaches `value`.
  double Invert(const double* values, double value) const;

private:
  std::vector<double> Nodes;
  std::vector<double> Scales;
};
}
