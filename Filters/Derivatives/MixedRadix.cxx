#include "Filters/Derivatives/MixedRadix.h"

#include "Common/Core/Lanes.h"

namespace wallflow
{
namespace
{
constexpr std::array<int, 5> Radices{ 4, 2, 3, 5, 7 };

/// cos and sin of 2 pi k / Radix, for k from 1 to Radix / 2.
template <int Radix>
constexpr std::array<std::array<double, 2>, Radix / 2> Roots{};
template <>
constexpr std::array<std::array<double, 2>, 1> Roots<3>{ { { -0.5, 0.86602540378443864676 } } };
template <>
constexpr std::array<std::array<double, 2>, 2> Roots<5>{
  { { 0.30901699437494742410, 0.95105651629515357212 },
    { -0.80901699437494742410, 0.58778525229247312917 } }
};
template <>
constexpr std::array<std::array<double, 2>, 3> Roots<7>{
  { { 0.62348980185873353053, 0.78183148246802980871 },
    { -0.22252093395631440429, 0.97492791218182360702 },
    { -0.90096886790241912624, 0.43388373911755812048 } }
};

/// The transform of Radix complex vectors, in place. A swapped vector times `quarter` is that
/// vector times i or -i.
template <typename Vector, std::size_t Radix>
void Butterfly(std::array<Vector, Radix>& a, const Vector& quarter)
{
  if constexpr (Radix == 2)
  {
    a = { a[0] + a[1], a[0] - a[1] };
  }
  else if constexpr (Radix == 4)
  {
    Vector odd = a[1] - a[3];
    SwapPairs(odd);
    const Vector first = a[0] + a[2];
    const Vector second = a[1] + a[3];
    a = { first + second, a[0] - a[2], first - second, a[0] - a[2] };
    AddProduct(odd, quarter, a[1]);
    AddProduct(odd, -quarter, a[3]);
  }
  else
  {
    constexpr std::size_t half = Radix / 2;
    const Vector first = a[0];
    std::array<Vector, half> sums;
    std::array<Vector, half> differences;
#pragma GCC unroll 3
    for (std::size_t j = 0; j < half; ++j)
    {
      sums[j] = a[j + 1] + a[Radix - 1 - j];
      differences[j] = a[j + 1] - a[Radix - 1 - j];
      SwapPairs(differences[j]);
      a[0] += sums[j];
    }
#pragma GCC unroll 3
    for (std::size_t k = 1; k <= half; ++k)
    {
      Vector even = first;
      Vector odd{};
#pragma GCC unroll 3
      for (std::size_t j = 0; j < half; ++j)
      {
        const std::size_t turn = (j + 1) * k % Radix;
        const auto& root = Roots<Radix>[std::min(turn, Radix - turn) - 1];
        AddProduct(sums[j], root[0], even);
        AddProduct(differences[j], turn <= half ? root[1] : -root[1], odd);
      }
      a[k] = a[Radix - k] = even;
      AddProduct(odd, quarter, a[k]);
      AddProduct(odd, -quarter, a[Radix - k]);
    }
  }
}

template <int Radix, int Width>
void RunPass(
  Index groups, Index run, const double* turns, double sign, const double* source, double* target)
{
  using Vector = Lanes<Width>;
  const std::array<double, WidestVector> signs{ -sign, sign, -sign, sign, -sign, sign, -sign,
    sign };
  Vector quarter;
  Load(signs.data(), quarter);
  const auto group = [&](Index p, auto turned)
  {
    std::array<Vector, Radix> cosines;
    std::array<Vector, Radix> sines;
#pragma GCC unroll 6
    for (int k = 1; k < Radix; ++k)
    {
      const double* turn = turns + 2 * (p * (Radix - 1) + k - 1);
      Broadcast(turn[0], cosines[k]);
      Broadcast(turn[1], sines[k]);
      sines[k] *= quarter;
    }
    for (Index q = 0; q < run; q += Width)
    {
      std::array<Vector, Radix> a;
#pragma GCC unroll 7
      for (int j = 0; j < Radix; ++j)
      {
        Load(source + q + run * (p + j * groups), a[j]);
      }
      Butterfly(a, quarter);
#pragma GCC unroll 7
      for (int k = 0; k < Radix; ++k)
      {
        Vector result = a[k];
        if (turned && k > 0)
        {
          result *= cosines[k];
          SwapPairs(a[k]);
          AddProduct(a[k], sines[k], result);
        }
        Store(result, target + q + run * (Radix * p + k));
      }
    }
  };
  group(0, std::false_type());
  for (Index p = 1; p < groups; ++p)
  {
    group(p, std::true_type());
  }
}
}

bool MixedRadix::Suits(Index length, int sequences)
{
  Index rest = length;
  for (const int radix : Radices)
  {
    while (rest > 1 && rest % radix == 0)
    {
      rest /= radix;
    }
  }
  return length > 1 && rest == 1 && 2 * sequences % WidestVector == 0;
}

MixedRadix::MixedRadix(Index length, int sequences)
{
  Index rest = length;
  for (const int radix : Radices)
  {
    for (; rest % radix == 0; rest /= radix)
    {
      Pass pass{ radix, rest / radix, length / rest * 2 * sequences, {} };
      for (Index p = 0; p < pass.Groups; ++p)
      {
        for (Index k = 1; k < radix; ++k)
        {
          // The smaller of the two angles that give a factor rounds less.
          const Index turn = 2 * p * k <= rest ? p * k : p * k - rest;
          const double angle = 2 * Pi * static_cast<double>(turn) / static_cast<double>(rest);
          pass.Turns.insert(pass.Turns.end(), { std::cos(angle), std::sin(angle) });
        }
      }
      this->Passes.push_back(std::move(pass));
    }
  }
}

void MixedRadix::Run(int sign, double* source, double* target) const
{
  double* from = source;
  for (const Pass& pass : this->Passes)
  {
    // The last pass has one group, and so can work in place.
    double* to = from == source || pass.Groups == 1 ? target : source;
    const auto run = [&](auto radix)
    {
      VectorisedByWidth(
        [&](auto width)
        {
          RunPass<decltype(radix)::value, decltype(width)::value>(
            pass.Groups, pass.Run, pass.Turns.data(), sign, from, to);
        });
    };
    switch (pass.Radix)
    {
      case 2:
        run(std::integral_constant<int, 2>());
        break;
      case 3:
        run(std::integral_constant<int, 3>());
        break;
      case 4:
        run(std::integral_constant<int, 4>());
        break;
      case 5:
        run(std::integral_constant<int, 5>());
        break;
      default:
        run(std::integral_constant<int, 7>());
    }
    from = to;
  }
}
}
