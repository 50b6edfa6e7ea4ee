#include "Readers/IO/ColumnNames.h"

namespace wallflow
{
namespace
{
constexpr std::size_t LongestHeaderLine = 4000; ///< judgement: bounds the work on any text
constexpr std::size_t LongestListLabel = 16;    ///< judgement: "Variables =" and the like fit

/// The length of a magnitude, as |U|, that is the first name of a text; 0 if there is none.
std::size_t LengthOfMagnitude(std::string_view text)
{
  const std::string_view name = text.substr(0, text.find_first_of(" \t,;"));
  const std::size_t close = name.find('|', 1);
  return StartsWith(name, "|") && close > 1 && close != Nowhere && close == name.rfind('|')
    ? close + 1
    : 0;
}

/// Splits at separators that stand outside quotes and brackets. A unit stays with its name.
std::vector<std::string> SplitNames(std::string_view text, std::string_view separators)
{
  std::vector<std::string> names(1);
  bool quoted = false;
  int depth = 0;
  std::size_t barred = 0; // the end of a magnitude
  for (std::size_t at = 0; at < text.size(); ++at)
  {
    const char letter = text[at];
    if (letter == '|' && at >= barred && Trim(names.back()).empty())
    {
      barred = at + LengthOfMagnitude(text.substr(at));
    }
    depth += (letter == '(' || letter == '[') - (depth > 0 && (letter == ')' || letter == ']'));
    if (letter == '"')
    {
      quoted = !quoted;
    }
    else if (quoted || depth > 0 || at < barred || separators.find(letter) == Nowhere)
    {
      if (letter == '[' && names.back().empty() && names.size() > 1)
      {
        names.pop_back();
      }
      names.back() += letter;
    }
    else if (!Trim(names.back()).empty())
    {
      names.emplace_back();
    }
  }
  if (Trim(names.back()).empty())
  {
    names.pop_back();
  }
  for (std::string& name : names)
  {
    // A column's number, as in 2:y+ or (2)y+.
    const std::string_view plain = Trim(name);
    const std::size_t mark = plain.find_first_not_of("(0123456789");
    const bool numbered = mark != Nowhere && mark > 0 && IsDigit(plain[mark - 1]) &&
      mark + 1 < plain.size() && (plain[mark] == ':' || plain[mark] == ')');
    name = std::string(Trim(plain.substr(numbered ? mark + 1 : 0)));
  }
  return names;
}
}

std::string HeaderText(std::string_view line)
{
  line = line.substr(0, LongestHeaderLine);
  const bool opensQuoted = line.find_first_of("#%!") == 1 && line[0] == '"';
  const std::size_t first = line.find_first_not_of("#%!*|;, \t", opensQuoted ? 1 : 0);
  if (first == Nowhere)
  {
    return "";
  }
  // A box of comment marks ends in one too. A name may end in *, but has no blank before it.
  line = line.substr(first, line.find_last_not_of(";, \t") + 1 - first);
  const std::size_t last = line.find_last_not_of("#%!*|");
  const bool boxed = (line.back() != '*' || line[last] == ' ' || line[last] == '\t') &&
    LengthOfMagnitude(line.substr(line.find_last_of(" \t,;") + 1)) == 0;
  std::string text(Trim(boxed ? line.substr(0, last + 1) : line));
  if (opensQuoted && text.find('"') != Nowhere)
  {
    text.erase(text.find('"'), 1);
  }
  return text;
}

std::vector<std::vector<std::string>> NameReadings(std::string text)
{
  const std::size_t mark = text.find_first_of("=:");
  if (mark < LongestListLabel && Has(Lower(text.substr(0, mark)), { "variables", "columns" }))
  {
    text.erase(0, mark + 1);
  }
  std::string wide = text;
  for (std::size_t at = 0; (at = wide.find("  ", at)) != Nowhere;)
  {
    wide[at] = '\t';
  }
  return { SplitNames(text, " \t,;|"), SplitNames(text, "\t,;|"), SplitNames(wide, "\t") };
}

bool IsProse(const std::vector<std::string>& names)
{
  return std::any_of(names.begin(), names.end(),
    [](const std::string& name)
    { return name.empty() || name.back() == ':' || name.back() == '=' || ParseNumber(name); });
}

std::vector<std::string> LegendNames(const std::vector<std::string>& lines, Index columns)
{
  std::vector<std::string> names(columns);
  for (std::string line : lines)
  {
    line.erase(std::remove(line.begin(), line.end(), '"'), line.end());
    const std::size_t digits = std::min(line.find_first_of("0123456789"), line.size());
    const std::size_t end = line.find_first_not_of("0123456789", digits);
    const std::string lead = Lower(line.substr(0, digits));
    const auto words = Split(lead, " \t.#([,;");
    if (end == Nowhere || words.size() > 1 ||
      (words.empty() ? !Has(line.substr(end, 1), { ":", ")", "]" })
                     : words[0] != "column" && words[0] != "col"))
    {
      continue;
    }
    const double number = ParseNumber(line.substr(digits, end - digits)).value_or(0);
    std::size_t start = line.find_first_not_of(" \t:=)].,;", end);
    if (start != Nowhere &&
      (line.compare(start, 2, "- ") == 0 || line.compare(start, 2, "->") == 0))
    {
      start += 2;
    }
    if (number >= 1 && number <= static_cast<double>(columns) && start != Nowhere)
    {
      names[static_cast<Index>(number) - 1] = Trim(line.substr(start));
    }
  }
  return names;
}
}
