#include "Readers/Couette/CellBalance.h"

namespace wallflow
{
// Rounding bounds on squares: a change below 1e-11 of the velocity, and terms parallel to 1e-5.
constexpr double LeastSignal = 1e-22;
constexpr double LeastDeterminant = 1e-10;
/// Judgement: a fit that leaves half of the squares unexplained has found nothing.
constexpr double HopelessResidual = 0.7;

void CellBalance::Add(const Vector3& sample, double squares)
{
  if (squares < LargestSquare && std::isfinite(sample[0] + sample[1] + sample[2]))
  {
    this->Samples.push_back(sample);
    this->Magnitude += squares;
  }
}

double CellBalance::Dot(int a, int b) const
{
  double sum = 0;
  for (const Vector3& sample : this->Samples)
  {
    sum += sample[a] * sample[b];
  }
  return sum;
}

double CellBalance::SquaredMisfit(double zOverX, double zOverY) const
{
  double sum = 0;
  for (const Vector3& sample : this->Samples)
  {
    sum += std::pow(zOverX * sample[0] + zOverY * sample[1] + sample[2], 2);
  }
  return sum;
}

bool CellBalance::HasSignal(int axis) const
{
  return this->Dot(axis, axis) > LeastSignal * this->Magnitude;
}

CellAspect CellBalance::Fit(double xOverY) const
{
  if (this->Samples.size() < 4 || !this->HasSignal(2) ||
    (!this->HasSignal(0) && !this->HasSignal(1)))
  {
    return {};
  }
  const double xx = this->Dot(0, 0);
  const double xy = this->Dot(0, 1);
  const double yy = this->Dot(1, 1);
  const double xz = this->Dot(0, 2);
  const double yz = this->Dot(1, 2);
  const double zz = this->Dot(2, 2);
  const double determinant = xx * yy - xy * xy;
  CellAspect fit;
  bool separable = true;
  double explained = zz; // the part of Z that rests on the less certain aspect alone
  if (xOverY > 0)
  {
    fit.ZOverX = -(xz + xOverY * yz) / (xx + 2 * xOverY * xy + xOverY * xOverY * yy);
    fit.ZOverY = fit.ZOverX * xOverY;
  }
  else if (!this->HasSignal(0))
  {
    fit.ZOverY = -yz / yy;
  }
  else if (!this->HasSignal(1) || determinant < LeastDeterminant * xx * yy)
  {
    // In a single oblique wave the two horizontal terms are proportional: only their sum is known.
    fit.ZOverX = -xz / xx;
    separable = !this->HasSignal(1);
  }
  else
  {
    fit.ZOverX = (yz * xy - xz * yy) / determinant;
    fit.ZOverY = (xz * xy - yz * xx) / determinant;
    explained = determinant * std::min(fit.ZOverX * fit.ZOverX / yy, fit.ZOverY * fit.ZOverY / xx);
  }
  const double misfit = this->SquaredMisfit(fit.ZOverX, fit.ZOverY);
  fit.Residual = std::sqrt(misfit / zz);
  // Noise in X and Y shrinks the aspects, by no more than its share of the squares.
  const double noise = misfit / explained;
  fit.Error = std::sqrt(noise / static_cast<double>(this->Samples.size())) + noise;
  if (!(fit.Residual < HopelessResidual) ||
    (separable && (fit.ZOverX < 0 || fit.ZOverY < 0) && noise < 1))
  {
    return { 0, 0, 1 };
  }
  return separable && noise < 1 ? fit : CellAspect{ 0, 0, fit.Residual };
}

double CellBalance::Imbalance(double zOverX, double zOverY) const
{
  if (!this->HasSignal(0) && !this->HasSignal(1) && !this->HasSignal(2))
  {
    return NotANumber;
  }
  const double horizontal = zOverX * zOverX * this->Dot(0, 0) + zOverY * zOverY * this->Dot(1, 1);
  return std::sqrt(this->SquaredMisfit(zOverX, zOverY) / std::max(horizontal, this->Dot(2, 2)));
}

double Median(std::vector<double> values)
{
  std::sort(values.begin(), values.end());
  return values.empty() ? 0 : values[values.size() / 2];
}
}
