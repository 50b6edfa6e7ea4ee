#pragma once

#include <cmath>
#include <cstddef>
#include <limits>

// Says that the next loop's iterations are independent. With "omp simd", GCC would keep a copy of
// each local struct for every lane, and then give up.
#if defined(__clang__)
#define WALLFLOW_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define WALLFLOW_INDEPENDENT _Pragma("GCC ivdep")
#endif

namespace wallflow
{
enum class InstructionSet
{
  Portable,
  Avx2,
  Avx512
};

/// The widest set that this processor has, capped by WALLFLOW_SIMD (portable, avx2 or avx512).
InstructionSet ActiveInstructionSet();

/// Like std::isfinite, in a form that every compiler vectorises.
template <typename Real>
inline bool IsFinite(Real value)
{
  return std::abs(value) <= std::numeric_limits<Real>::max();
}

/// Starts to fetch values into the cache.
template <typename T>
inline void Prefetch(const T* values, std::ptrdiff_t count)
{
  for (std::size_t byte = 0; byte < count * sizeof(T); byte += 64)
  {
    __builtin_prefetch(reinterpret_cast<const char*>(values) + byte, 0, 2);
    asm volatile(""); // or GCC drops the loop as idle
  }
}

namespace detail
{
template <typename Work>
__attribute__((flatten, noinline)) void RunPortable(Work& work)
{
  work();
}

#if defined(__x86_64__)
template <typename Work>
__attribute__((flatten, noinline, target("avx2,fma"))) void RunAvx2(Work& work)
{
  work();
}

template <typename Work>
__attribute__((flatten, noinline, target("fma,avx512f,avx512dq,avx512vl,avx512bw"))) void RunAvx512(
  Work& work)
{
  work();
}
#endif
}

/// Runs `work`, compiled once for each instruction set, with the active one. Everything that it
/// calls is inlined into it, so keep it to the loops.
template <typename Work>
void Vectorised(Work&& work)
{
#if defined(__x86_64__)
  switch (ActiveInstructionSet())
  {
    case InstructionSet::Avx512:
      return detail::RunAvx512(work);
    case InstructionSet::Avx2:
      return detail::RunAvx2(work);
    case InstructionSet::Portable:
      break;
  }
#endif
  detail::RunPortable(work);
}
}
