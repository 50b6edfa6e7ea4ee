#pragma once

// Flags of 64 samples in one word, so that sparse work passes over them at once.

#include "Common/Core/Box.h"

#include <cstdint>
#if defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace wallflow
{
using Word = std::uint64_t;
constexpr int WordBits = 64;

inline Word LowBits(Index count)
{
  return count >= WordBits ? ~Word{ 0 } : (Word{ 1 } << count) - 1;
}

/// Gathers one bit from each of 64 bytes.
template <int Bit>
inline Word Pack(const unsigned char* bytes)
{
  Word bits = 0;
#if defined(__SSE2__)
  for (int n = 0; n < WordBits; n += 16)
  {
    const __m128i part = _mm_loadu_si128(reinterpret_cast<const __m128i*>(bytes + n));
    bits |= static_cast<Word>(_mm_movemask_epi8(_mm_slli_epi16(part, 7 - Bit))) << n;
  }
#else
  for (int n = 0; n < WordBits; n += 8)
  {
    Word eight = 0;
    for (int byte = 0; byte < 8; ++byte)
    {
      eight |= Word{ bytes[n + byte] } << 8 * byte;
    }
    // The product's top byte gathers the eight.
    bits |= (eight >> Bit & 0x0101010101010101) * 0x0102040810204080 >> 56 << n;
  }
#endif
  return bits;
}

template <typename Visit>
inline void ForEachBit(Word bits, const Visit& visit)
{
  for (; bits != 0; bits &= bits - 1)
  {
    visit(__builtin_ctzll(bits));
  }
}
}
