#include "Filters/Grid/Curve.h"

#include "Filters/Grid/Bisect.h"

#include <cmath>
#include <numeric>

namespace wallflow
{
/// Rounding bound: nodes that are closer, beside their size, would spoil the polynomial.
constexpr double LeastStep = 1e-9;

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

std::pair<Index, StencilWeights> Curve::WeightsAt(double x, int derivative) const
{
  const Index nodes = std::min<Index>(this->Nodes, this->Count());
  const Index below = std::upper_bound(this->X.begin(), this->X.end(), x) - this->X.begin() - 1;
  const Index first = std::clamp<Index>(below - (nodes - 1) / 2, 0, this->Count() - nodes);
  return { first, PolynomialWeights(&this->X[first], static_cast<int>(nodes), x, derivative) };
}

double Curve::At(double x, int derivative) const
{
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
      return Bisect(this->X[n], this->X[n + step],
        [&](double x) { return !(sign * (this->At(x) - value) > 0); });
    }
  }
  return NotANumber;
}

double Curve::PeakNear(double x, int derivative) const
{
  // One polynomial is kept throughout, since derivatives jump from one to the next.
  const Index nodes = std::min<Index>(5 + derivative, this->Count());
  const Index below = std::upper_bound(this->X.begin(), this->X.end(), x) - this->X.begin() - 1;
  const Index first = std::clamp<Index>(below - (nodes - 1) / 2, 0, this->Count() - nodes);
  const Curve local{ { &this->X[first], &this->X[first] + nodes },
    { &this->Y[first], &this->Y[first] + nodes }, static_cast<int>(nodes) };
  return Bisect(this->X[std::max<Index>(0, below - 1 + derivative)],
    this->X[std::min(this->Count() - 1, below + 1)],
    [&](double at) { return !(local.At(at, derivative + 1) > 0); });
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
      const auto at = [&](double place) { return function(this->At(lower + half * (1 + place))); };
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
