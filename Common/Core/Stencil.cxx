#include "Common/Core/Stencil.h"

namespace wallflow
{
StencilWeights PolynomialWeights(const double* nodes, int count, double position, int derivative)
{
  StencilWeights weights{};
  for (int node = 0; node < count; ++node)
  {
    // The derivatives at `position` of this node's Lagrange polynomial, built up factor by factor
    // with Leibniz's rule.
    StencilWeights derivatives{ 1 };
    for (int other = 0; other < count; ++other)
    {
      for (int order = derivative; order >= 0 && other != node; --order)
      {
        const double lower = order > 0 ? order * derivatives[order - 1] : 0;
        derivatives[order] =
          (derivatives[order] * (position - nodes[other]) + lower) / (nodes[node] - nodes[other]);
      }
    }
    weights[node] = derivatives[derivative];
  }
  return weights;
}
}
