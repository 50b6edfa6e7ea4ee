#pragma once

// Explicit vectors of doubles, for the loops in which compilers do not find the best shuffles.
// Vectors are passed by reference, since by value their ABI depends on the instruction set.

#include "Common/Core/Vectorise.h"

#include <array>
#include <cstdint>
#include <cstring>
#include <utility>

namespace wallflow
{
namespace detail
{
template <typename T, int Width>
struct VectorOf
{
  // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute from a dependent alias
  typedef T Type __attribute__((vector_size(Width * sizeof(T))));
};
}

constexpr int WidestVector = 8;

template <int Width>
using Lanes = typename detail::VectorOf<double, Width>::Type;

template <typename Vector>
constexpr int WidthOf = sizeof(Vector) / sizeof(double);

/// Like Vectorised, but gives `work` the number of doubles in a register, as an integral_constant.
/// Work on fewer `items` than the widest vector holds gets the next narrower one.
template <typename Work>
void VectorisedByWidth(Work&& work, [[maybe_unused]] std::ptrdiff_t items = WidestVector)
{
#if defined(__x86_64__)
  auto wide = [&] { work(std::integral_constant<int, WidestVector>()); };
  auto medium = [&] { work(std::integral_constant<int, 4>()); };
  switch (ActiveInstructionSet())
  {
    case InstructionSet::Avx512:
      return items >= WidestVector ? detail::RunAvx512(wide) : detail::RunAvx2(medium);
    case InstructionSet::Avx2:
      return detail::RunAvx2(medium);
    case InstructionSet::Portable:
      break;
  }
#endif
  auto narrow = [&] { work(std::integral_constant<int, 2>()); };
  detail::RunPortable(narrow);
}

namespace detail
{
template <typename Vector, std::size_t... Lane>
inline void Widen(const float* values, Vector& lanes, std::index_sequence<Lane...>)
{
  lanes = Vector{ double{ values[Lane] }... };
}

/// Picks from the lanes of two vectors, numbered in a row.
template <int... From, typename Vector>
inline void Shuffle(const Vector& first, const Vector& second, Vector& result)
{
#if defined(__clang__)
  result = __builtin_shufflevector(first, second, From...);
#else
  using Mask = typename VectorOf<std::int64_t, sizeof...(From)>::Type;
  result = __builtin_shuffle(first, second, Mask{ From... });
#endif
}

template <typename Vector, int... Lane>
inline void SwapPairs(Vector& lanes, std::integer_sequence<int, Lane...>)
{
  Shuffle<(Lane ^ 1)...>(lanes, lanes, lanes);
}

/// Exchanges the blocks off the diagonal of each square of twice their size, and then larger ones.
template <int Size, typename Vector, std::size_t Width, int... Lane>
inline void SwapBlocks(std::array<Vector, Width>& rows, std::integer_sequence<int, Lane...> lanes)
{
  constexpr int width = Width;
#pragma GCC unroll 8
  for (int row = 0; row < width; ++row)
  {
    if ((row & Size) == 0)
    {
      const Vector upper = rows[row];
      const Vector lower = rows[row | Size];
      Shuffle<((Lane & Size) != 0 ? width + Lane - Size : Lane)...>(upper, lower, rows[row]);
      Shuffle<((Lane & Size) != 0 ? width + Lane : Lane + Size)...>(upper, lower, rows[row | Size]);
    }
  }
  if constexpr (2 * Size < width)
  {
    SwapBlocks<2 * Size>(rows, lanes);
  }
}

template <int Component, typename Vector, int... Lane>
inline void StoreComponent(const Vector& first, const Vector& second, const Vector& third,
  double* target, std::integer_sequence<int, Lane...>)
{
  constexpr int width = sizeof...(Lane);
  Vector part;
  Shuffle<(3 * Lane + Component) % (2 * width)...>(first, second, part);
  Shuffle<(3 * Lane + Component < 2 * width ? Lane : 3 * Lane + Component - width)...>(
    part, third, part);
  std::memcpy(target, &part, sizeof(part));
}
}

/// a * b + c in the code for a width, with one rounding where the processor can: AVX2 and AVX-512
/// give the same bits, and the portable code agrees with them to rounding.
template <int Width>
inline double MultiplyAdd(double a, double b, double c)
{
#if defined(__FP_FAST_FMA)
  return __builtin_fma(a, b, c);
#else
  return Width > 2 ? __builtin_fma(a, b, c) : a * b + c;
#endif
}

/// sum = MultiplyAdd(a, b, sum) in each lane.
inline void AddProduct(const Lanes<2>& a, const Lanes<2>& b, Lanes<2>& sum)
{
  sum = Lanes<2>{ MultiplyAdd<2>(a[0], b[0], sum[0]), MultiplyAdd<2>(a[1], b[1], sum[1]) };
}

/// The same number in each lane.
inline void Broadcast(double a, Lanes<2>& lanes)
{
  lanes = Lanes<2>{ a, a };
}

#if defined(__x86_64__)
// Without its own target, GCC would fill a wide vector lane by lane.
__attribute__((target("avx2"))) inline void Broadcast(double a, Lanes<4>& lanes)
{
  lanes = Lanes<4>{ a, a, a, a };
}

__attribute__((target("avx512f"))) inline void Broadcast(double a, Lanes<8>& lanes)
{
  lanes = Lanes<8>{ a, a, a, a, a, a, a, a };
}

// The builtins spare every kernel the parsing of <immintrin.h>.
__attribute__((target("avx2,fma"))) inline void AddProduct(
  const Lanes<4>& a, const Lanes<4>& b, Lanes<4>& sum)
{
  sum = __builtin_ia32_vfmaddpd256(a, b, sum);
}

__attribute__((target("avx512f"))) inline void AddProduct(
  const Lanes<8>& a, const Lanes<8>& b, Lanes<8>& sum)
{
  constexpr unsigned char allLanes = 0xFF;
  constexpr int currentRounding = 4;
  sum = __builtin_ia32_vfmaddpd512_mask(a, b, sum, allLanes, currentRounding);
}
#endif

template <typename Vector>
inline void Load(const double* values, Vector& lanes)
{
  std::memcpy(&lanes, values, sizeof(lanes));
}

template <typename Vector>
inline void Load(const float* values, Vector& lanes)
{
  detail::Widen(values, lanes, std::make_index_sequence<sizeof(lanes) / sizeof(double)>());
}

template <typename Vector, typename Real>
inline void Store(const Vector& lanes, Real* values)
{
  if constexpr (std::is_same_v<Real, double>)
  {
    std::memcpy(values, &lanes, sizeof(lanes));
  }
  else
  {
#pragma GCC unroll 8
    for (int lane = 0; lane < WidthOf<Vector>; ++lane)
    {
      values[lane] = static_cast<Real>(lanes[lane]);
    }
  }
}

template <typename Vector>
inline void AddProduct(const Vector& a, double b, Vector& sum)
{
  Vector factor;
  Broadcast(b, factor);
  AddProduct(a, factor, sum);
}

/// Exchanges the real and imaginary parts of complex numbers.
template <typename Vector>
inline void SwapPairs(Vector& lanes)
{
  detail::SwapPairs(lanes, std::make_integer_sequence<int, WidthOf<Vector>>());
}

/// Makes the rows of a square its columns.
template <typename Vector, std::size_t Width>
inline void Transpose(std::array<Vector, Width>& rows)
{
  detail::SwapBlocks<1>(rows, std::make_integer_sequence<int, Width>());
}

/// Width interleaved triples, in three vectors.
template <int Width>
class Triples
{
public:
  Triples() = default;
  template <typename Real>
  explicit Triples(const Real* values)
  {
    Load(values, this->A);
    Load(values + Width, this->B);
    Load(values + std::ptrdiff_t{ 2 } * Width, this->C);
  }

  Triples operator+(const Triples& t) const
  {
    return { this->A + t.A, this->B + t.B, this->C + t.C };
  }
  Triples operator-(const Triples& t) const
  {
    return { this->A - t.A, this->B - t.B, this->C - t.C };
  }
  Triples operator*(const Triples& t) const
  {
    return { this->A * t.A, this->B * t.B, this->C * t.C };
  }
  Triples operator*(double f) const { return { this->A * f, this->B * f, this->C * f }; }

  /// As the free AddProduct.
  void AddProduct(const Triples& t, const Triples& factors)
  {
    wallflow::AddProduct(t.A, factors.A, this->A);
    wallflow::AddProduct(t.B, factors.B, this->B);
    wallflow::AddProduct(t.C, factors.C, this->C);
  }
  static Triples All(double value)
  {
    Lanes<Width> lanes;
    Broadcast(value, lanes);
    return { lanes, lanes, lanes };
  }

  /// Stores each component in an array of its own.
  void StoreComponents(const std::array<double*, 3>& targets, std::ptrdiff_t offset) const
  {
    if constexpr (Width == 4)
    {
      // AVX2 has no shuffle of two whole vectors, so this crosses their halves only once.
      std::array<Lanes<4>, 4> v;
      detail::Shuffle<0, 1, 6, 7>(this->A, this->B, v[0]);
      detail::Shuffle<2, 3, 4, 5>(this->A, this->C, v[1]);
      detail::Shuffle<0, 1, 6, 7>(this->B, this->C, v[2]);
      detail::Shuffle<0, 5, 2, 7>(v[0], v[1], v[3]);
      Store(v[3], targets[0] + offset);
      detail::Shuffle<1, 4, 3, 6>(v[0], v[2], v[3]);
      Store(v[3], targets[1] + offset);
      detail::Shuffle<0, 5, 2, 7>(v[1], v[2], v[3]);
      Store(v[3], targets[2] + offset);
    }
    else
    {
      constexpr std::make_integer_sequence<int, Width> lanes;
      detail::StoreComponent<0>(this->A, this->B, this->C, targets[0] + offset, lanes);
      detail::StoreComponent<1>(this->A, this->B, this->C, targets[1] + offset, lanes);
      detail::StoreComponent<2>(this->A, this->B, this->C, targets[2] + offset, lanes);
    }
  }

private:
  Triples(const Lanes<Width>& a, const Lanes<Width>& b, const Lanes<Width>& c)
    : A(a)
    , B(b)
    , C(c)
  {
  }

  Lanes<Width> A{};
  Lanes<Width> B{};
  Lanes<Width> C{};
};
}
