#include "Readers/Couette/CentredContinuity.h"

#include "Common/Core/Stencil.h"

#include <cmath>
#include <numeric>

namespace wallflow
{
// Judgements. The rows in a window, which a quick look halves, and the windows across a plane:
constexpr Index WindowRows = 32;
constexpr Index WindowCount = 8;
// The waves are long enough to be resolved by any scheme, and few enough to be quick:
constexpr Index CellsPerWave = 8;
constexpr Index HighestMode = 6;

CentredContinuity::CentredContinuity(
  VelSampler& sampler, const std::array<int, 3>& slots, bool quick)
  : Sampler(sampler)
  , Slots(slots)
{
  const Index3& cells = sampler.Shape().Cells;
  this->Width = std::min(cells[1], quick ? WindowRows / 2 : WindowRows);
  // Windows that all span the plane have the same rows, so they cost no reading.
  this->Windows =
    VelSampler::Spread(0, cells[1], quick && this->Width < cells[1] ? 1 : WindowCount);
  for (Index mode = 0; mode <= std::clamp<Index>(cells[0] / CellsPerWave, 1, HighestMode); ++mode)
  {
    for (const double phase : { 0.0, Pi / 2 })
    {
      std::vector<double>& wave = this->Waves.emplace_back(cells[0]);
      for (Index i = 0; i < cells[0]; ++i)
      {
        wave[i] =
          std::cos(2 * Pi * static_cast<double>(mode * i) / static_cast<double>(cells[0]) - phase);
      }
    }
  }
}

const CentredContinuity::Plane& CentredContinuity::At(Index level)
{
  const Index3& cells = this->Sampler.Shape().Cells;
  const Index waves = Length(this->Waves);
  const auto [found, isNew] = this->Planes.try_emplace(level);
  Plane& plane = found->second;
  plane.Terms.resize(this->Windows.size() * waves);
  if (!isNew || level == 0 || level == cells[2] + 1)
  {
    return plane; // on a wall, all three terms vanish
  }
  std::map<Index, std::vector<Vector3>> rows; // the three components' sums under each wave
  for (Index window = 0; window < Length(this->Windows); ++window)
  {
    for (Index n = 0; n < this->Width; ++n)
    {
      const Index j = (this->Windows[window] + n) % cells[1];
      std::vector<Vector3>& sums = rows[j];
      for (int c = sums.empty() ? 0 : 3; c < 3; ++c)
      {
        sums.resize(waves);
        const std::vector<double> row = this->Sampler.Row(this->Slots[c], j, level - 1);
        plane.Magnitude += std::inner_product(row.begin(), row.end(), row.begin(), 0.0) *
          static_cast<double>(cells[0]);
        for (Index wave = 0; wave < waves; ++wave)
        {
          sums[wave][c] =
            std::inner_product(row.begin(), row.end(), this->Waves[wave].begin(), 0.0);
        }
      }
      const double step = Pi / static_cast<double>(this->Width);
      const double angle = step * (static_cast<double>(n) + 0.5);
      const double weight = std::pow(std::sin(angle), 4);
      const double slope = 4 * step * std::pow(std::sin(angle), 3) * std::cos(angle);
      for (Index wave = 0; wave < waves; ++wave)
      {
        const Index mode = wave / 2;
        const double wavenumber =
          2 * Pi * static_cast<double>(mode) / static_cast<double>(cells[0]);
        Vector3& term = plane.Terms[window * waves + wave];
        term[0] += weight * wavenumber * (wave % 2 == 0 ? sums[wave + 1][0] : -sums[wave - 1][0]);
        term[1] -= slope * sums[wave][1];
        term[2] += weight * sums[wave][2];
      }
    }
  }
  return plane;
}

CellBalance CentredContinuity::Between(Index level, const std::vector<double>& levels)
{
  // The mean of the horizontal terms over the interval, from a cubic through the nearest levels.
  const int count = static_cast<int>(std::min<Index>(4, Length(levels)));
  const Index first = std::clamp<Index>(level - 1, 0, Length(levels) - count);
  std::vector<Vector3> samples(this->At(level).Terms.size());
  double magnitude = 0;
  for (const double offset : { -0.5 / std::sqrt(3.0), 0.5 / std::sqrt(3.0) })
  {
    const double position = levels[level] + (0.5 + offset) * (levels[level + 1] - levels[level]);
    const StencilWeights weights = PolynomialWeights(&levels[first], count, position, 0);
    for (int node = 0; node < count; ++node)
    {
      const Plane& plane = this->At(first + node);
      const double sign = first + node == level ? -1 : first + node == level + 1 ? 1 : 0;
      magnitude += plane.Magnitude;
      for (std::size_t n = 0; n < samples.size(); ++n)
      {
        samples[n][0] += weights[node] / 2 * plane.Terms[n][0];
        samples[n][1] += weights[node] / 2 * plane.Terms[n][1];
        samples[n][2] += sign / 2 * plane.Terms[n][2];
      }
    }
  }
  CellBalance balance;
  for (const Vector3& sample : samples)
  {
    balance.Add(sample, magnitude);
  }
  return balance;
}

std::vector<double> CentredContinuity::LevelsOf(const std::vector<double>& heights)
{
  std::vector<double> levels{ 0 };
  double face = 0;
  for (const double height : heights)
  {
    levels.push_back(face + height / 2);
    face += height;
  }
  levels.push_back(face);
  return levels;
}
}
