#pragma once

#include "Common/Core/Box.h"
#include "Common/Core/Error.h"

#include <optional>
#include <string_view>

namespace wallflow
{
/// What a search in a text gives if it finds nothing.
constexpr auto Nowhere = std::string::npos;
/// Judgement: the most that is read of a set-up, grid or profile file.
constexpr Index SmallTextLimit = Index{ 16 } << 20;

/// The lines of a text file as UTF-8, whatever its encoding and line ends. Every text input comes
/// through here.
struct TextFile
{
  std::string Path;
  std::vector<std::string> Lines;
  bool EndsInLineBreak = true; ///< false if the last line may be cut short

  /// Throws if the file is missing, binary or larger than `limit` bytes.
  static TextFile Read(const std::string& path, Index limit = SmallTextLimit);
  /// The whole lines within the first `bytes` of a file, for a cheap look at it.
  static TextFile ReadStart(const std::string& path, Index bytes);
  static TextFile Decode(const std::string& path, const std::string& bytes);

  /// "path, line n: " for the line of an index from 0.
  std::string Where(std::size_t line) const
  {
    return Concat(this->Path, ", line ", line + 1, ": ");
  }
};

/// A number as C or Fortran writes it (1.5D+02, 1.0-100, NaN), whatever the locale.
std::optional<double> ParseNumber(std::string_view text);

/// The value of a word that has only digits, else -1.
Index ParseDigits(std::string_view word);

/// True if `last` ends sooner than numbers that a program wrote in one fixed format. At the end of
/// a file without a line break, that is a number cut short: 2.5000E-0 would pass for 2.5.
bool IsShorterThanFormat(std::string_view last, const std::vector<std::string>& earlier);

/// These look at ASCII alone, whatever the locale.
std::string Lower(std::string_view text);
std::string_view Trim(std::string_view text);
inline bool IsDigit(char letter)
{
  return letter >= '0' && letter <= '9';
}
inline bool IsLetter(char letter)
{
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

bool StartsWith(std::string_view text, std::string_view start);

inline bool Has(std::string_view text, std::initializer_list<std::string_view> words)
{
  return std::any_of(words.begin(), words.end(),
    [&](std::string_view word) { return text.find(word) != std::string_view::npos; });
}

/// The non-empty pieces of a text between any of the separators.
std::vector<std::string_view> Split(std::string_view text, std::string_view separators);
/// Applies rules such as "omega>om|mean" in one pass from the left, at each place the first that
/// fits. A rule without > deletes. Returns true if any rule did fit.
bool Rewrite(std::string& text, std::string_view rules);
/// A text in quotes for a message, shortened if long.
std::string Quoted(std::string_view text);
}
