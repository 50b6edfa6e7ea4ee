#pragma once

#include "Common/Core/Box.h"
#include "Common/Core/Stencil.h"

#include <functional>
#include <vector>

namespace wallflow
{
/// The polynomial through some points, in Newton's form, which takes no division to evaluate.
class Polynomial
{
public:
  /// At most HighestOrder + 1 points.
  Polynomial(const double* x, const double* y, Index count);

  double At(double x) const
  {
    double value = 0;
    for (Index n = this->Count - 1; n >= 0; --n)
    {
      value = value * (x - this->Nodes[n]) + this->Differences[n];
    }
    return value;
  }
  Polynomial Derivative() const;

private:
  Index Count;
  StencilWeights Nodes{};
  StencilWeights Differences{};
};

/// A function known at increasing positions, and between them by the polynomial through the
/// nearest `Nodes` of those.
struct Curve
{
  std::vector<double> X;
  std::vector<double> Y;
  int Nodes = 4;

  /// Appends a point, unless it falls on the last one, which it then replaces.
  void Append(double x, double y);
  Index Count() const { return Length(this->X); }

  /// The first node in use at a position, and the weights of that and the following ones.
  std::pair<Index, StencilWeights> WeightsAt(double x, int derivative) const;
  double At(double x, int derivative = 0) const;
  /// The polynomial from a node to the next, through the nearest `nodes`.
  Polynomial PieceAfter(Index node, Index nodes) const;
  /// The last node that is not beyond a position; -1 if there is none.
  Index NodeBefore(double x) const;

  /// Where the curve first takes a value on the way from one node to another; NaN if it does not.
  double Crossing(double value, Index from, Index to) const;
  /// Where a derivative (0 for the value) is greatest, within one step of a position.
  double PeakNear(double x, int derivative) const;
  /// The integral of function(curve) between two positions.
  double Integral(const std::function<double(double)>& function, double from, double to) const;
};

/// The slope of the least-squares line through some points; NaN with fewer than two.
double FitSlope(const std::vector<double>& x, const std::vector<double>& y);
}
