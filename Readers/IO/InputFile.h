#pragma once

#include "Common/Core/Box.h"
#include "Common/Core/Error.h"

#include <optional>

namespace wallflow
{
/// Judgement: no length, velocity or Reynolds number is this large, or as small as its inverse, in
/// any unit. Such a number is damage.
constexpr double AbsurdSize = 1e30;

/// The result of read(), or nothing if that throws an Error. For a file that is only consulted: its
/// faults are reported to those who open it.
template <typename Read>
auto IfSound(Read&& read) -> std::optional<decltype(read())>
{
  try
  {
    return read();
  }
  catch (const Error&)
  {
    return std::nullopt;
  }
}

/// A regular file, open for reading only. Several threads may read at once.
class InputFile
{
public:
  /// Throws, naming the file and the cause, if it cannot be opened.
  explicit InputFile(std::string path);
  ~InputFile();
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;

  const std::string& Path() const { return this->Name; }
  Index Size() const { return this->ByteCount; }

  /// Reads exactly `bytes` bytes, or throws.
  void Read(Index offset, Index bytes, void* target) const;

private:
  std::string Name;
  int Descriptor = -1;
  Index ByteCount = 0;
};

bool IsRegularFile(const std::string& path);
/// The path of `name` in the folder of `path`.
std::string Beside(const std::string& path, const std::string& name);
std::string FileNameOf(const std::string& path);

constexpr bool HostIsLittleEndian = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;

/// A value from unaligned bytes, reversed if Swap. Unlike vtkByteSwap, it inlines into the loops
/// that interleave components.
template <typename T, bool Swap>
inline T Load(const char* bytes)
{
  std::conditional_t<sizeof(T) == 4, std::uint32_t, std::uint64_t> bits;
  __builtin_memcpy(&bits, bytes, sizeof(T));
  if constexpr (Swap && sizeof(T) == 4)
  {
    bits = __builtin_bswap32(bits);
  }
  else if constexpr (Swap)
  {
    bits = __builtin_bswap64(bits);
  }
  T value;
  __builtin_memcpy(&value, &bits, sizeof(T));
  return value;
}

template <typename T>
inline T Load(const char* bytes, bool swap)
{
  return swap ? Load<T, true>(bytes) : Load<T, false>(bytes);
}
}
