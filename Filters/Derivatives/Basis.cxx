#include "Filters/Derivatives/Basis.h"

#include "Common/Core/Positions.h"

#include <cmath>
#include <numeric>

namespace wallflow
{
namespace
{
/// Rounding bound: coordinates that were printed with seven digits, over the length of the axis.
constexpr double TextRounding = 1e-6;

/// Whether a sample is where it should be, allowing for coordinates that were printed or rounded.
bool LiesAt(const Axis& axis, Index n, double position, double step)
{
  return std::abs(axis.Centres[n] - position) <= NegligibleShareOfCell * step +
    TextRounding * (axis.Centres.back() - axis.Centres.front()) + 2 * axis.Rounding;
}
}

bool IsFourierAxis(const Axis& axis)
{
  bool uniform = axis.Periodic() && axis.Distinct() > 1;
  for (Index n = 0; uniform && n < axis.Count(); ++n)
  {
    const double step = axis.Period / static_cast<double>(axis.Distinct());
    uniform = LiesAt(axis, n, axis.Centres[0] + static_cast<double>(n) * step, step);
  }
  return uniform;
}

std::optional<ChebyshevPoints> ChebyshevPoints::Of(const Axis& axis)
{
  if (axis.Periodic() || axis.Count() < 4)
  {
    return {};
  }
  for (const bool lobatto : { true, false })
  {
    ChebyshevPoints points{ axis.Count(), lobatto, (axis.Centres.front() + axis.Centres.back()) / 2,
      (axis.Centres.back() - axis.Centres.front()) / 2 };
    points.Radius /= std::cos(points.Angle(0));
    bool fits = true;
    for (Index n = 1; fits && n < axis.Count(); ++n)
    {
      fits = LiesAt(axis, n, points.Position(n), axis.Centres[n] - axis.Centres[n - 1]);
    }
    if (fits)
    {
      return points;
    }
  }
  return {};
}

std::optional<ChebyshevPoints> ChebyshevPoints::Of(const Axis& axis, const DerivativeMethod& method)
{
  return method.Scheme == DerivativeMethod::Spectral ? Of(axis) : std::nullopt;
}

double ChebyshevPoints::Angle(Index n) const
{
  const auto place = static_cast<double>(n);
  const auto count = static_cast<double>(this->Count);
  return this->Lobatto ? Pi * place / (count - 1) : Pi * (place + 0.5) / count;
}

double ChebyshevPoints::Position(Index n) const
{
  return this->Middle - this->Radius * std::cos(this->Angle(n));
}

std::vector<double> ChebyshevPoints::SlopeWeights(double position) const
{
  // The barycentric formula, differentiated. Every term is scaled by the distance to the nearest
  // point, so nothing divides by that, and its own weight makes the sum 0.
  std::vector<double> distances(this->Count);
  std::vector<double> barycentric(this->Count);
  Index nearest = 0;
  for (Index n = 0; n < this->Count; ++n)
  {
    distances[n] = position - this->Position(n);
    nearest = std::abs(distances[n]) < std::abs(distances[nearest]) ? n : nearest;
    const bool end = n == 0 || n == this->Count - 1;
    barycentric[n] =
      (n % 2 == 0 ? 1 : -1) * (this->Lobatto ? (end ? 0.5 : 1) : std::sin(this->Angle(n)));
  }
  const double least = distances[nearest];
  double sum = barycentric[nearest];
  double sumSlope = 0;
  for (Index n = 0; n < this->Count; ++n)
  {
    if (n != nearest)
    {
      sum += barycentric[n] * least / distances[n];
      sumSlope += barycentric[n] * (1 - least / distances[n]) / distances[n];
    }
  }
  std::vector<double> weights(this->Count, 0.0);
  for (Index n = 0; n < this->Count; ++n)
  {
    if (n != nearest)
    {
      weights[n] =
        barycentric[n] / (distances[n] * sum) * (1 - least / distances[n] - least * sumSlope / sum);
    }
  }
  weights[nearest] = -std::accumulate(weights.begin(), weights.end(), 0.0);
  return weights;
}

std::vector<double> ChebyshevPoints::Slopes(const std::vector<double>& profile) const
{
  std::vector<double> slopes(this->Count, 0.0);
  for (Index at = 0; at < this->Count; ++at)
  {
    const std::vector<double> weights = this->SlopeWeights(this->Position(at));
    for (Index n = 0; n < this->Count; ++n)
    {
      slopes[at] += weights[n] * (profile[n] - profile[at]);
    }
  }
  return slopes;
}
}
