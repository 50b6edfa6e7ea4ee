#include "Filters/Grid/Curve.h"

#include "Filters/Grid/Bisect.h"

#include <cmath>
#include <numeric>

namespace wallflow
{
/// Rounding bound: nodes that are closer, beside their size, would spoil the polynomial.
constexpr double LeastStep = 1e-9;

namespace
{
/// The first of `nodes` around the step that follows a node, of `count` in all.
Index FirstAround(Index node, Index nodes, Index count)
{
  return std::clamp<Index>(node - (nodes - 1) / 2, 0, count - nodes);
}
}

Polynomial::Polynomial(const double* x, const double* y, Index count)
  : Count(count)
{
  const auto divide = [&](auto size)
  {
    StencilWeights differences{};
    for (Index n = 0; n < size; ++n)
    {
      differences[n] = y[n];
    }
    for (Index order = 1; order < size; ++order)
    {
      for (Index n = size - 1; n >= order; --n)
      {
        differences[n] = (differences[n] - differences[n - 1]) / (x[n] - x[n - order]);
      }
    }
    for (Index n = 0; n < size; ++n)
    {
      this->Nodes[n] = x[n];
      this->Differences[n] = differences[n];
    }
  };
  // Most are cubics, whose loops the compiler then unrolls.
  count == 4 ? divide(std::integral_constant<Index, 4>()) : divide(count);
}

Polynomial Polynomial::Derivative() const
{
  // Horner's scheme moves each centre to the first node, which gives Taylor's series about that.
  Polynomial slope = *this;
  StencilWeights& terms = slope.Differences;
  for (Index moved = 1; moved < this->Count; ++moved)
  {
    for (Index n = this->Count - 2; n >= moved; --n)
    {
      terms[n] += terms[n + 1] * (this->Nodes[0] - this->Nodes[n - moved + 1]);
    }
  }
  slope.Nodes.fill(this->Nodes[0]);
  slope.Count = std::max<Index>(0, this->Count - 1);
  for (Index n = 0; n < slope.Count; ++n)
  {
    terms[n] = static_cast<double>(n + 1) * terms[n + 1];
  }
  return slope;
}

void Curve::Append(double x, double y)
{
  if (!this->X.empty() && x - this->X.back() <= LeastStep * std::abs(x))
  {
    this->X.pop_back();
    this->Y.pop_back();
  }
  this->X.push_back(x);
  this->Y.push_back(y);
}

Index Curve::NodeBefore(double x) const
{
  return std::upper_bound(this->X.begin(), this->X.end(), x) - this->X.begin() - 1;
}

Polynomial Curve::PieceAfter(Index node, Index nodes) const
{
  nodes = std::min(nodes, this->Count());
  const Index first = FirstAround(node, nodes, this->Count());
  return { this->X.data() + first, this->Y.data() + first, nodes };
}

std::pair<Index, StencilWeights> Curve::WeightsAt(double x, int derivative) const
{
  const Index nodes = std::min<Index>(this->Nodes, this->Count());
  const Index first = FirstAround(this->NodeBefore(x), nodes, this->Count());
  return { first, PolynomialWeights(&this->X[first], static_cast<int>(nodes), x, derivative) };
}

double Curve::At(double x, int derivative) const
{
  if (derivative > 0)
  {
    Polynomial piece = this->PieceAfter(this->NodeBefore(x), this->Nodes);
    for (int order = 0; order < derivative; ++order)
    {
      piece = piece.Derivative();
    }
    return piece.At(x);
  }
  // Unlike Newton's form, the weights give each node's value to the bit.
  const auto [first, weights] = this->WeightsAt(x, derivative);
  const auto values = this->Y.begin() + first;
  return std::inner_product(
    values, values + std::min<Index>(this->Nodes, this->Count()), weights.begin(), 0.0);
}

double Curve::Crossing(double value, Index from, Index to) const
{
  const Index step = to > from ? 1 : -1;
  const double sign = this->Y[from] > value ? 1 : -1;
  for (Index n = from; n != to; n += step)
  {
    if (sign * (this->Y[n + step] - value) <= 0)
    {
      const Polynomial piece = this->PieceAfter(std::min(n, n + step), this->Nodes);
      return Bisect(this->X[n], this->X[n + step],
        [&](double x) { return !(sign * (piece.At(x) - value) > 0); });
    }
  }
  return NotANumber;
}

double Curve::PeakNear(double x, int derivative) const
{
  // One polynomial is kept throughout, since derivatives jump from one to the next.
  const Index below = this->NodeBefore(x);
  Polynomial slope = this->PieceAfter(below, 5 + derivative);
  for (int order = 0; order <= derivative; ++order)
  {
    slope = slope.Derivative();
  }
  return Bisect(this->X[std::max<Index>(0, below - 1 + derivative)],
    this->X[std::min(this->Count() - 1, below + 1)],
    [&](double at) { return !(slope.At(at) > 0); });
}

double Curve::Integral(const std::function<double(double)>& function, double from, double to) const
{
  // Gauss's rule with three points on each interval.
  const double offset = std::sqrt(0.6);
  double sum = 0;
  for (Index n = 0; n + 1 < this->Count(); ++n)
  {
    const double lower = std::max(from, this->X[n]);
    const double half = (std::min(to, this->X[n + 1]) - lower) / 2;
    if (half > 0)
    {
      const Polynomial piece = this->PieceAfter(n, this->Nodes);
      const auto at = [&](double place) { return function(piece.At(lower + half * (1 + place))); };
      sum += half * (5 * at(-offset) + 8 * at(0) + 5 * at(offset)) / 9;
    }
  }
  return sum;
}

double FitSlope(const std::vector<double>& x, const std::vector<double>& y)
{
  const double mean = std::accumulate(x.begin(), x.end(), 0.0) / static_cast<double>(x.size());
  double covariance = 0;
  double variance = 0;
  for (std::size_t n = 0; n < x.size(); ++n)
  {
    covariance += (x[n] - mean) * (y[n] - y[0]);
    variance += (x[n] - mean) * (x[n] - mean);
  }
  return x.size() > 1 ? covariance / variance : NotANumber;
}
}
