#include "Readers/Nek/Polynomials.h"

#include <cmath>
#include <utility>

namespace wallflow::nek
{
namespace
{
/// Fact: from the first guesses below, Newton's method has converged after five steps.
constexpr int NewtonSteps = 8;
/// Fact: halving [-1, 1] so often reaches the rounding of a double.
constexpr int MostHalvings = 60;
/// Rounding bound, for a place in [-1, 1].
constexpr double LeastStep = 1e-14;

/// Legendre's polynomial and its slope, within (-1, 1).
std::pair<double, double> Legendre(int degree, double x)
{
  double below = 1;
  double value = x;
  for (int n = 2; n <= degree; ++n)
  {
    below = std::exchange(value, ((2 * n - 1) * x * value - (n - 1) * below) / n);
  }
  return { value, degree * (below - x * value) / (1 - x * x) };
}
}

Quadrature GaussRule(int count)
{
  Quadrature rule;
  for (int i = 0; i < count; ++i)
  {
    double x = -std::cos(Pi * (i + 0.75) / (count + 0.5));
    for (int step = 0; step < NewtonSteps; ++step)
    {
      const auto [value, slope] = Legendre(count, x);
      x -= value / slope;
    }
    const double slope = Legendre(count, x).second;
    rule.Points.push_back(x);
    rule.Weights.push_back(2 / ((1 - x * x) * slope * slope));
  }
  return rule;
}

std::vector<double> LobattoNodes(int count)
{
  const int degree = count - 1;
  std::vector<double> nodes{ -1 };
  for (int i = 1; i < degree; ++i)
  {
    double x = -std::cos(Pi * (i + 0.25) / (degree + 0.5));
    for (int step = 0; step < NewtonSteps; ++step)
    {
      // By Legendre's equation, the slope of (1 - x^2) P' is -n (n + 1) P.
      const auto [value, slope] = Legendre(degree, x);
      x += (1 - x * x) * slope / (degree * count * value);
    }
    nodes.push_back(x);
  }
  nodes.push_back(1);
  return nodes;
}

Basis::Basis(std::vector<double> nodes)
  : Nodes(std::move(nodes))
  , Scales(this->Nodes.size(), 1.0)
{
  for (int i = 0; i < this->Count(); ++i)
  {
    for (int j = 0; j < this->Count(); ++j)
    {
      this->Scales[i] /= i == j ? 1 : this->Nodes[i] - this->Nodes[j];
    }
  }
}

NodeWeights Basis::At(double place, NodeWeights* slopes) const
{
  // Each is the product of the factors before its node, and of those after it.
  NodeWeights values{};
  NodeWeights rises{};
  double product = 1;
  double rise = 0;
  const auto multiply = [&](int node)
  {
    rise = rise * (place - this->Nodes[node]) + product;
    product *= place - this->Nodes[node];
  };
  for (int i = 0; i < this->Count(); ++i)
  {
    values[i] = product * this->Scales[i];
    rises[i] = rise * this->Scales[i];
    multiply(i);
  }
  product = 1;
  rise = 0;
  for (int i = this->Count() - 1; i >= 0; --i)
  {
    rises[i] = rises[i] * product + values[i] * rise;
    values[i] *= product;
    multiply(i);
  }
  if (slopes)
  {
    *slopes = rises;
  }
  return values;
}

double Basis::Invert(const double* values, double value) const
{
  const double first = values[0];
  const double last = values[this->Count() - 1];
  if (value <= first || value >= last)
  {
    return value <= first ? -1 : 1;
  }
  std::array<double, 2> bracket{ -1, 1 };
  double place = 2 * (value - first) / (last - first) - 1;
  for (int step = 0; step < MostHalvings; ++step)
  {
    NodeWeights slopes;
    const NodeWeights weights = this->At(place, &slopes);
    double excess = 0;
    double slope = 0;
    for (int i = 0; i < this->Count(); ++i)
    {
      excess += weights[i] * (values[i] - value);
      slope += slopes[i] * (values[i] - value);
    }
    if (std::abs(excess) <= LeastStep * slope)
    {
      break;
    }
    bracket[excess > 0 ? 1 : 0] = place;
    place -= excess / slope;
    place = place > bracket[0] && place < bracket[1] ? place : (bracket[0] + bracket[1]) / 2;
  }
  return place;
}
}
