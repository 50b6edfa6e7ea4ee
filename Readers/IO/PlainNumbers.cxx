#include "Readers/IO/PlainNumbers.h"

#include "Readers/IO/TextFile.h"

#include <array>
#include <charconv>
#include <cstdint>
#include <cstring>

namespace wallflow
{
namespace
{
// Facts. A double holds these integers and powers of ten exactly, so their product or quotient is
// rounded only once (Clinger 1990). 64 bits hold any number of so many digits.
constexpr std::uint64_t LargestExactInteger = std::uint64_t{ 1 } << 53;
constexpr std::array<double, 23> PowersOfTen{ 1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9,
  1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22 };
constexpr std::ptrdiff_t MostWholeDigits = 19;
// Judgements: more digits than these are left to the slow code.
constexpr std::ptrdiff_t MostDigits = 40;
constexpr std::ptrdiff_t MostExponentDigits = 4;

/// Appends the digits from `at` on to a number, and moves past them. Returns their count.
inline std::ptrdiff_t TakeDigits(const char*& at, const char* end, std::uint64_t& number)
{
  const char* first = at;
  for (; at != end && IsDigit(*at); ++at)
  {
    number = 10 * number + static_cast<std::uint64_t>(*at - '0');
  }
  return at - first;
}

/// The same for a long run, eight digits at a time.
inline std::ptrdiff_t TakeManyDigits(const char*& at, const char* end, std::uint64_t& number)
{
  const char* first = at;
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
  constexpr std::uint64_t eachByte = 0x0101010101010101;
  for (std::uint64_t word = 0; end - at >= 8; at += 8)
  {
    std::memcpy(&word, at, 8);
    word ^= '0' * eachByte;
    if (((word | (word + 6 * eachByte)) & 0xF0 * eachByte) != 0)
    {
      break;
    }
    word = (10 * word + (word >> 8)) & 0x00FF00FF00FF00FF;
    word = (100 * word + (word >> 16)) & 0x0000FFFF0000FFFF;
    number = 100000000 * number + ((10000 * word + (word >> 32)) & 0xFFFFFFFF);
  }
#endif
  TakeDigits(at, end, number);
  return at - first;
}

/// Moves past a sign, if there is one, and returns whether it is a minus.
inline bool TakeSign(const char*& at, const char* end)
{
  const char sign = at != end ? *at : ' ';
  at += static_cast<int>(sign == '-') + static_cast<int>(sign == '+');
  return sign == '-';
}

/// For a number without a sign that takes more than one rounding.
double Convert(std::string_view text, char point)
{
#if defined(__cpp_lib_to_chars)
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && end == text.data() + text.size())
  {
    return value;
  }
#endif
  std::string spelled(text);
  std::replace(spelled.begin(), spelled.end(), point, '.');
  return ParseNumber(spelled).value_or(NotANumber);
}

/// Moves past a number, or returns false. Without a list for it, its value is not worked out.
inline bool TakeNumber(const char*& at, const char* end, char point, std::vector<double>* numbers)
{
  const bool negative = TakeSign(at, end);
  const char* first = at;
  std::uint64_t mantissa = 0;
  const std::ptrdiff_t whole = TakeDigits(at, end, mantissa);
  const std::ptrdiff_t fraction =
    at != end && *at == point ? TakeManyDigits(++at, end, mantissa) : 0;
  std::int64_t power = -fraction;
  if (at != end && ((*at | ' ') == 'e' || (*at | ' ') == 'd'))
  {
    const bool down = TakeSign(++at, end);
    std::uint64_t exponent = 0;
    const std::ptrdiff_t digits = TakeDigits(at, end, exponent);
    if (digits == 0 || digits > MostExponentDigits)
    {
      return false;
    }
    power += (down ? -1 : 1) * static_cast<std::int64_t>(exponent);
  }
  if (whole + fraction == 0 || whole + fraction > MostDigits)
  {
    return false;
  }
  if (numbers)
  {
    const bool exact = whole + fraction <= MostWholeDigits && mantissa <= LargestExactInteger &&
      std::abs(power) < Length(PowersOfTen);
    const auto digits = static_cast<double>(static_cast<std::int64_t>(mantissa));
    const double size = !exact ? Convert({ first, static_cast<std::size_t>(at - first) }, point)
      : power < 0              ? digits / PowersOfTen[-power]
                               : digits * PowersOfTen[power];
    numbers->push_back(size * (1 - 2 * static_cast<int>(negative)));
  }
  return true;
}
}

std::size_t ReadPlainRow(
  std::string_view line, char separator, char point, std::vector<double>* numbers)
{
  const char* at = line.data();
  const char* end = at + line.size();
  const auto skipBlanks = [&]
  {
    const char* first = at;
    while (at != end && (*at == ' ' || (*at == '\t' && separator != '\t')))
    {
      ++at;
    }
    return at != first;
  };
  const std::size_t before = numbers ? numbers->size() : 0;
  skipBlanks();
  for (std::size_t count = 1; point != separator && TakeNumber(at, end, point, numbers); ++count)
  {
    const bool blanks = skipBlanks();
    if (at == end)
    {
      return count;
    }
    if (separator == ' ' ? !blanks : *at++ != separator)
    {
      break;
    }
    skipBlanks();
  }
  if (numbers)
  {
    numbers->resize(before);
  }
  return 0;
}
}
