#include "Readers/Sunfluidh/Namelist.h"

#include <cmath>

namespace wallflow
{
namespace
{
// Judgements, far beyond any real set-up. They bound the work on a file that is none.
constexpr std::size_t MostEntries = 200000;
constexpr int MostSubscripts = 4;
constexpr std::size_t LookAhead = 80;   ///< characters, for a closing bracket or a divisor
constexpr double LargestNumber = 1e100; ///< so that a product or quotient of two is finite

/// A place in the text. A copy looks ahead.
struct Cursor
{
  std::string_view Rest;
  std::size_t Line = 0;

  char Peek(std::size_t ahead = 0) const
  {
    return ahead < this->Rest.size() ? this->Rest[ahead] : '\0';
  }

  std::string_view Take(std::size_t count)
  {
    const std::string_view taken = this->Rest.substr(0, count);
    this->Line += std::count(taken.begin(), taken.end(), '\n');
    this->Rest.remove_prefix(taken.size());
    return taken;
  }

  /// Skips comments, and any of these characters.
  void Skip(std::string_view characters)
  {
    while (this->Peek() == '!' || characters.find(this->Peek()) != Nowhere)
    {
      this->Take(this->Peek() == '!' ? this->Rest.find('\n') : 1);
    }
  }
  void SkipBlanks() { this->Skip(" \t\f\v\n"); }
  void SkipSeparators() { this->Skip(" \t\f\v\n,;"); }

  std::string_view TakeName()
  {
    std::size_t length = 0;
    for (char next = this->Peek();
         IsLetter(next) || (length > 0 && (IsDigit(next) || next == '_' || next == '%'));
         next = this->Peek(length))
    {
      ++length;
    }
    return this->Take(length);
  }

  /// Takes "key =" or "key(...) =" and returns the key. Takes nothing if that does not follow.
  std::string_view TakeKey()
  {
    Cursor ahead = *this;
    const std::string_view key = ahead.TakeName();
    ahead.SkipBlanks();
    for (int subscripts = 0; subscripts < MostSubscripts && ahead.Peek() == '(' &&
         ahead.Rest.substr(0, LookAhead).find(')') != Nowhere;
         ++subscripts)
    {
      ahead.Take(ahead.Rest.find(')') + 1);
      if (ahead.Peek() == '%')
      {
        ahead.Take(1);
        ahead.TakeName();
      }
      ahead.SkipBlanks();
    }
    if (key.empty() || ahead.Peek() != '=')
    {
      return {};
    }
    ahead.Take(1);
    *this = ahead;
    return key;
  }

  bool AtMarker() const
  {
    return (this->Peek() == '&' || this->Peek() == '$') && IsLetter(this->Peek(1));
  }

  /// A string without its quotes; none if its line does not close it.
  std::optional<std::string> TakeString()
  {
    const char quote = this->Take(1)[0];
    std::string text;
    while (this->Peek() != '\n' && !this->Rest.empty())
    {
      const char letter = this->Take(1)[0];
      if (letter == quote && this->Peek() != quote)
      {
        return text;
      }
      text += letter == quote ? this->Take(1)[0] : letter;
    }
    return std::nullopt;
  }
};

/// Reads up to and including the end of a namelist.
void ReadEntries(const TextFile& file, Cursor& at, Namelist& list, std::size_t& entries)
{
  const auto fault = [&](const std::string& where, const std::string& cause)
  { list.Fault = list.Fault.empty() ? where + cause : list.Fault; };
  Namelist::Entry* entry = nullptr;
  std::size_t lineOfNumber = Nowhere;
  for (at.SkipSeparators(); at.Peek() != '/' && entries <= MostEntries; at.SkipSeparators())
  {
    ++entries;
    const std::size_t line = at.Line;
    if (at.Rest.empty() || at.AtMarker() || at.Peek() == '$')
    {
      Cursor ahead = at;
      ahead.Take(1);
      const std::string name = Lower(ahead.TakeName());
      if (name == "end" || (name.empty() && at.Peek() == '$'))
      {
        at = ahead;
        return;
      }
      return fault(list.Where, "the namelist has no closing '/'. The file may be cut short.");
    }
    if (const std::string_view key = at.TakeKey(); !key.empty())
    {
      entry = &(list.Entries[Lower(key)] = { std::string(key), file.Where(line), {} });
      continue;
    }
    const std::optional<std::string> value = at.Peek() == '"' || at.Peek() == '\''
      ? at.TakeString()
      : std::string(at.Take(at.Rest.find_first_of(" \t\f\v\n,;/!&$", 1)));
    if (!value)
    {
      fault(file.Where(line), "a quote is not closed.");
    }
    else if (!entry)
    {
      fault(file.Where(line), "expected 'key = value', found " + Quoted(*value) + ".");
    }
    else if (*value == "=")
    {
      fault(file.Where(line), "a '=' has no key before it.");
    }
    else
    {
      entry->Values.push_back(*value);
      lineOfNumber = ParseNumber(*value) ? line : Nowhere;
    }
  }
  at.Take(1);
  const std::string_view after = Trim(at.Rest.substr(0, at.Rest.substr(0, LookAhead).find('\n')));
  const std::size_t divisor = after.find_first_not_of("(.");
  if (at.Line == lineOfNumber && divisor != Nowhere && IsDigit(after[divisor]))
  {
    fault(file.Where(at.Line), "'/' ends a namelist and cannot divide. Write the quotient.");
  }
}
}

std::vector<Namelist> Namelist::ParseAll(const TextFile& file)
{
  const std::string text = Join(file.Lines, "\n");
  std::vector<Namelist> lists;
  std::size_t entries = 0;
  bool startsLine = true;
  for (Cursor at{ text }; at.Skip(" \t\f\v"), !at.Rest.empty();)
  {
    if (!at.AtMarker())
    {
      startsLine = at.Take(1) == "\n";
      continue;
    }
    at.Take(1);
    Namelist list{ Lower(at.TakeName()), file.Where(at.Line), {}, {} };
    // Within a line of prose, only a key tells a namelist from a mention of one.
    Cursor ahead = at;
    ahead.SkipSeparators();
    if (list.Name != "end" && (startsLine || !ahead.TakeKey().empty()))
    {
      ++entries;
      ReadEntries(file, at, list, entries);
      lists.push_back(std::move(list));
      startsLine = true;
    }
    if (entries > MostEntries)
    {
      Fail(file.Path, ": has more than ", MostEntries, " namelists, keys and values.");
    }
  }
  return lists;
}

void Namelist::Reject(const std::string& key, const std::string& complaint) const
{
  const Entry& entry = this->Entries.at(Lower(key));
  Fail(entry.Where, entry.Key, " = ", Quoted(Join(entry.Values, ", ")), " ", complaint);
}

std::optional<std::string> Namelist::Text(const std::string& key) const
{
  const auto found = this->Entries.find(Lower(key));
  if (found == this->Entries.end() || found->second.Values.empty())
  {
    return std::nullopt;
  }
  found->second.Asked = true;
  if (found->second.Values.size() > 1)
  {
    this->Reject(key,
      "is ambiguous: it has several values where one is expected. Decimals need a point, and "
      "comments a '!'.");
  }
  const std::string_view value = Trim(found->second.Values[0]);
  return std::string(value.substr(value.substr(0, 2) == "1*" ? 2 : 0)); // a repeat count
}

std::optional<double> Namelist::Number(const std::string& key) const
{
  const std::optional<std::string> text = this->Text(key);
  const std::optional<double> number = text ? ParseNumber(*text) : std::nullopt;
  if (text && !(number && std::abs(*number) < LargestNumber))
  {
    this->Reject(key, "is not a finite number.");
  }
  return number;
}

std::optional<Index> Namelist::Integer(const std::string& key, Index least, Index most) const
{
  const std::optional<double> number = this->Number(key);
  if (!number)
  {
    return std::nullopt;
  }
  if (*number != std::floor(*number) || *number < static_cast<double>(least) ||
    *number > static_cast<double>(most))
  {
    this->Reject(key, Concat("is not a whole number from ", least, " to ", most, "."));
  }
  return static_cast<Index>(*number);
}

std::optional<bool> Namelist::Logical(const std::string& key) const
{
  const std::optional<std::string> text = this->Text(key);
  if (!text)
  {
    return std::nullopt;
  }
  const std::string word = Lower(*text) + "  ";
  const char initial = word[word[0] == '.' ? 1 : 0];
  if (initial != 't' && initial != 'f')
  {
    this->Reject(key, "is neither .true. nor .false.");
  }
  return initial == 't';
}
}
