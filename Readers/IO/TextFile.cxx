#include "Readers/IO/TextFile.h"

#include "Readers/IO/InputFile.h"

#include <charconv>
#include <clocale>
#include <cstdlib>
#if defined(__APPLE__)
#include <xlocale.h>
#endif

namespace wallflow
{
namespace
{
// Judgements. Bytes at the start of a file that tell its encoding, and that tell text from binary:
constexpr std::size_t EncodingSample = 512;
constexpr Index BinarySample = 4096;
/// A line costs far more memory than its break, so only this many may be under four bytes long.
constexpr Index MostShortLines = 1000000;
constexpr std::size_t LongestNumber = 400; ///< 1e308 written out in full fits
constexpr std::size_t LongestQuotation = 40;
/// Numbers that all have this many characters from their point on were written by a program.
constexpr std::size_t ShortestFixedFraction = 5;

using CodePoint = std::uint32_t;

/// Spaces and minus signs of word processors become ASCII, so that numbers parse.
void Append(std::string& text, CodePoint point)
{
  if (point == 0xA0 || point == 0x202F || point == 0xFEFF || point == 0x1A)
  {
    text += ' ';
  }
  else if (point == 0x2212 || point == 0x2013)
  {
    text += '-';
  }
  else if (point < 0x80)
  {
    text += static_cast<char>(point);
  }
  else if (point < 0x800)
  {
    text += { static_cast<char>(0xC0 | point >> 6), static_cast<char>(0x80 | (point & 0x3F)) };
  }
  else if (point < 0xD800 || (point >= 0xE000 && point < 0x10000))
  {
    text += { static_cast<char>(0xE0 | point >> 12), static_cast<char>(0x80 | (point >> 6 & 0x3F)),
      static_cast<char>(0x80 | (point & 0x3F)) };
  }
  else
  {
    text += '?';
  }
}

std::string FromUtf16(std::string_view bytes, bool bigEndian)
{
  std::string text;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2)
  {
    const CodePoint first = static_cast<unsigned char>(bytes[at]);
    const CodePoint second = static_cast<unsigned char>(bytes[at + 1]);
    Append(text, bigEndian ? first << 8 | second : second << 8 | first);
  }
  return text;
}

/// Bytes that are no UTF-8 sequence are taken as Latin-1.
std::string FromUtf8OrLatin1(std::string_view bytes)
{
  std::string text;
  text.reserve(bytes.size());
  for (std::size_t at = 0; at < bytes.size();)
  {
    const CodePoint lead = static_cast<unsigned char>(bytes[at++]);
    const std::size_t more = (lead >= 0xC2) + (lead >= 0xE0) + (lead >= 0xF0);
    CodePoint point = lead & (0x3FU >> more);
    std::size_t seen = 0;
    for (; seen < more && at + seen < bytes.size() && (bytes[at + seen] & 0xC0) == 0x80; ++seen)
    {
      point = point << 6 | (bytes[at + seen] & 0x3F);
    }
    const bool sequence = more > 0 && seen == more;
    Append(text, sequence ? point : lead);
    at += sequence ? more : 0;
  }
  return text;
}

std::string ToUtf8(std::string_view bytes)
{
  if (StartsWith(bytes, "\xFF\xFE") || StartsWith(bytes, "\xFE\xFF"))
  {
    return FromUtf16(bytes.substr(2), bytes[0] == '\xFE');
  }
  // UTF-16 without a mark shows in the zero half of every ASCII character.
  const std::size_t pairs = std::min(bytes.size(), EncodingSample) / 2;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < 2 * pairs; ++at)
  {
    zeros[at % 2] += bytes[at] == '\0';
  }
  if (std::min(zeros[0], zeros[1]) == 0 && 2 * std::max(zeros[0], zeros[1]) > pairs)
  {
    return FromUtf16(bytes, zeros[0] > 0);
  }
  return FromUtf8OrLatin1(bytes.substr(StartsWith(bytes, "\xEF\xBB\xBF") ? 3 : 0));
}

/// True if ToUtf8 would change nothing, and there is no zero byte.
bool IsPlainAscii(std::string_view bytes)
{
  unsigned char odd = 0;
  for (const char byte : bytes)
  {
    odd |= static_cast<unsigned char>((static_cast<signed char>(byte) <= 0) | (byte == 0x1A));
  }
  return odd == 0;
}

void RequireFewShortLines(const std::string& path, std::string_view text)
{
  const auto breaks = std::max(
    std::count(text.begin(), text.end(), '\n'), std::count(text.begin(), text.end(), '\r'));
  if (breaks > MostShortLines && 4 * breaks > Length(text))
  {
    Fail(path, ": has ", breaks, " lines that are empty or nearly so, too many for a data file.");
  }
}

std::string Contents(const InputFile& file, Index bytes)
{
  std::string contents(bytes, '\0');
  file.Read(0, bytes, contents.data());
  return contents;
}
}

TextFile TextFile::Decode(const std::string& path, const std::string& bytes)
{
  const bool plain = IsPlainAscii(bytes);
  const std::string converted = plain ? std::string() : ToUtf8(bytes);
  if (converted.find('\0') != Nowhere)
  {
    Fail(path, ": is not a text file: it holds zero bytes.");
  }

  const std::string_view text = plain ? bytes : converted;
  TextFile file{ path, {}, text.empty() || text.back() == '\n' || text.back() == '\r' };
  std::size_t feed = text.find('\n');
  std::size_t carriage = text.find('\r');
  for (std::size_t start = 0; start < text.size();)
  {
    if (Length(file.Lines) == MostShortLines)
    {
      RequireFewShortLines(path, text);
    }
    feed = feed < start ? text.find('\n', start) : feed;
    carriage = carriage < start ? text.find('\r', start) : carriage;
    const std::size_t end = std::min({ feed, carriage, text.size() });
    file.Lines.emplace_back(text.substr(start, end - start));
    start = end + (end == carriage && feed == end + 1 ? 2 : 1);
  }
  return file;
}

TextFile TextFile::Read(const std::string& path, Index limit)
{
  const InputFile file(path);
  if (file.Size() > limit)
  {
    Fail(path, ": has ", file.Size(), " bytes; a text file of this kind may have ", limit, ".");
  }
  // A large binary file is refused before all of it is read.
  if (file.Size() > BinarySample)
  {
    Decode(path, Contents(file, BinarySample));
  }
  return Decode(path, Contents(file, file.Size()));
}

TextFile TextFile::ReadStart(const std::string& path, Index bytes)
{
  const InputFile file(path);
  TextFile start = Decode(path, Contents(file, std::min(file.Size(), bytes)));
  if (file.Size() > bytes && !start.Lines.empty())
  {
    start.Lines.pop_back();
    start.EndsInLineBreak = true;
  }
  return start;
}

std::optional<double> ParseNumber(std::string_view text)
{
  if (text.empty() || text.size() > LongestNumber)
  {
    return std::nullopt;
  }
  std::string plain;
  for (const char letter : Lower(text))
  {
    const bool sign = letter == '+' || letter == '-';
    if (sign && !plain.empty() && plain.back() != 'e')
    {
      // Fortran drops the letter from an exponent of three digits, and only then: 1-2 is no number.
      if (plain.find('.') == std::string::npos || text.size() - plain.size() != 4)
      {
        return std::nullopt;
      }
      plain += 'e';
    }
    plain += letter == 'd' || letter == 'q' ? 'e' : letter;
  }
  static const locale_t plainLocale = newlocale(LC_ALL_MASK, "C", nullptr);
  char* end = nullptr;
  const double value = strtod_l(plain.c_str(), &end, plainLocale);
  if (end != plain.c_str() + plain.size() || plain.find_first_of("x( \t") != std::string::npos)
  {
    return std::nullopt;
  }
  return value;
}

Index ParseDigits(std::string_view word)
{
  Index value = -1; // which an overflow leaves
  std::from_chars(word.data(), word.data() + word.size(), value);
  return std::all_of(word.begin(), word.end(), IsDigit) ? value : -1;
}

bool IsShorterThanFormat(std::string_view last, const std::vector<std::string>& earlier)
{
  const auto fraction = [](std::string_view number)
  { return number.size() - std::min(number.find_first_of(".,"), number.size()); };
  const std::size_t usual = earlier.size() < 2 ? 0 : fraction(earlier[0]);
  return usual >= ShortestFixedFraction && fraction(last) < usual &&
    std::all_of(earlier.begin(), earlier.end(),
      [&](const std::string& number) { return fraction(number) == usual; });
}

std::string Lower(std::string_view text)
{
  std::string lower(text);
  for (char& letter : lower)
  {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return lower;
}

std::string_view Trim(std::string_view text)
{
  constexpr std::string_view blanks = " \t\f\v";
  const std::size_t first = text.find_first_not_of(blanks);
  return first == std::string_view::npos
    ? std::string_view()
    : text.substr(first, text.find_last_not_of(blanks) + 1 - first);
}

std::vector<std::string_view> Split(std::string_view text, std::string_view separators)
{
  std::vector<std::string_view> pieces;
  std::size_t start = text.find_first_not_of(separators);
  while (start != std::string_view::npos)
  {
    const std::size_t end = text.find_first_of(separators, start);
    pieces.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return pieces;
}

bool StartsWith(std::string_view text, std::string_view start)
{
  return text.substr(0, start.size()) == start;
}

bool Rewrite(std::string& text, std::string_view rules)
{
  const std::vector<std::string_view> list = Split(rules, "|");
  std::string result;
  bool found = false;
  for (std::string_view rest = text; !rest.empty();)
  {
    const auto rule = std::find_if(list.begin(), list.end(),
      [&](std::string_view one)
      { return one[0] == rest[0] && StartsWith(rest, one.substr(0, one.find('>'))); });
    const bool fits = rule != list.end();
    const std::size_t length = fits ? std::min(rule->find('>'), rule->size()) : 1;
    result += fits ? rule->substr(std::min(length + 1, rule->size())) : rest.substr(0, 1);
    rest.remove_prefix(length);
    found = found || fits;
  }
  text = result;
  return found;
}

std::string Quoted(std::string_view text)
{
  std::size_t length = std::min(text.size(), LongestQuotation);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80)
  {
    --length; // not in the middle of a character
  }
  return Concat("'", text.substr(0, length), length < text.size() ? "...'" : "'");
}
}
