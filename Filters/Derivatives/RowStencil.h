#pragma once

// The vector arithmetic of FiniteDifferences.

#include "Common/Core/Lanes.h"
#include "Filters/Derivatives/Chunk.h"

#include <cstring>

namespace wallflow
{
/// One axis's stencil on the interleaved values of a chunk.
template <typename Real, int Order, int Along>
struct RowStencil
{
  bool Paired = false;
  std::array<const Real*, Order> Rows{}; ///< of the neighbours along y or z
  std::array<double, Order> Weights{};
  std::array<const double*, Order> WeightRows{}; ///< along x, where each sample has its own

  /// The derivatives of Width samples from n on, whose own values start at `centre`.
  template <int Width>
  Triples<Width> Sum(const Real* centre, Index n) const
  {
    const auto neighbour = [&](int m)
    {
      constexpr int half = Order / 2;
      return Triples<Width>(
        Along > 0 ? this->Rows[m] + 3 * n : centre + 3 * (m < half ? m - half : m - half + 1));
    };
    Triples<Width> sum;
    const auto add = [&sum](int m, const Triples<Width>& difference, const Triples<Width>& weight)
    { m == 0 ? void(sum = difference * weight) : sum.AddProduct(difference, weight); };
    if (this->Paired)
    {
#pragma GCC unroll 4
      for (int m = 0; m < Order / 2; ++m)
      {
        add(m, neighbour(m) - neighbour(Order - 1 - m), Triples<Width>::All(this->Weights[m]));
      }
    }
    else
    {
      const Triples<Width> middle(centre);
#pragma GCC unroll 8
      for (int m = 0; m < Order; ++m)
      {
        add(m, neighbour(m) - middle,
          Along > 0 ? Triples<Width>::All(this->Weights[m])
                    : Triples<Width>(this->WeightRows[m] + 3 * n));
      }
    }
    return sum;
  }
};

/// Leads Width samples, from `from` on, from a body-fitted grid's parameters to space. They have
/// the inverse Jacobians from n on. It adds as Curvature does, to give the same bits.
template <int Width, typename Gradient, typename Target>
void ApplyJacobian(const Gradient& gradient, Index from, const std::array<int, 2>& axes,
  const std::array<const double*, 4>& inverse, Index n, Target& target)
{
  std::array<Lanes<Width>, 4> j;
#pragma GCC unroll 4
  for (int m = 0; m < 4; ++m)
  {
    Load(inverse[m] + n, j[m]);
  }
  const int straight = ThirdAxis(axes[0], axes[1]);
#pragma GCC unroll 3
  for (int u = 0; u < 9; u += 3)
  {
    Lanes<Width> first;
    Lanes<Width> second;
    Load(&gradient[u + axes[0]][from], first);
    Load(&gradient[u + axes[1]][from], second);
    const Lanes<Width> byFirst = first * j[0] + second * j[2];
    const Lanes<Width> bySecond = first * j[1] + second * j[3];
    std::memcpy(target[u + axes[0]].data(), &byFirst, sizeof(byFirst));
    std::memcpy(target[u + axes[1]].data(), &bySecond, sizeof(bySecond));
    std::memcpy(target[u + straight].data(), &gradient[u + straight][from], sizeof(byFirst));
  }
}

/// Stores Q of Width samples from n on, with a share of the trace taken off the diagonal. It adds
/// in the order of SecondInvariant, to give the same bits.
template <int Width, typename Gradient, typename Real>
void StoreQ(const Gradient& gradient, Index n, double share, Real* target)
{
  std::array<Lanes<Width>, 9> a;
#pragma GCC unroll 9
  for (int m = 0; m < 9; ++m)
  {
    Load(&gradient[m][n], a[m]);
  }
  const Lanes<Width> shift = share * (a[0] + a[4] + a[8]);
  a[0] -= shift;
  a[4] -= shift;
  a[8] -= shift;
  const Lanes<Width> q =
    a[0] * a[4] + a[4] * a[8] + a[8] * a[0] - a[1] * a[3] - a[5] * a[7] - a[6] * a[2];
  Store(q, target);
}
}
