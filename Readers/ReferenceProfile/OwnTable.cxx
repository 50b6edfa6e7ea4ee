#include "Readers/ReferenceProfile/OwnTable.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <limits>
#include <sstream>

namespace wallflow
{
namespace
{
constexpr std::string_view FirstWords = "# Table written by WallFlow ";
constexpr std::string_view RowsHeading = "# Rows: ";
constexpr std::string_view ValuesHeading = "# Values";
constexpr std::string_view NotesHeading = "# Notes";
constexpr std::string_view ColumnsHeading = "# Columns";
constexpr std::string_view WordsHeading = "# Words at the end of each row";
constexpr std::string_view Indent = "#   ";
constexpr std::string_view Equals = " = ";
constexpr std::string_view Means = " -- ";
constexpr std::string_view WordGap = " | ";
/// Fact: so many digits tell every double from its neighbours.
constexpr int AllDigits = std::numeric_limits<double>::max_digits10;
/// Fact: those, the sign, the point and the exponent.
constexpr int NumberWidth = AllDigits + 7;
/// Judgement: text goes to the file in parts of about this size.
constexpr Index PartBytes = 1 << 20;

std::string Without(std::string text, std::string_view letters, char replacement)
{
  std::replace_if(
    text.begin(), text.end(), [&](char letter) { return letters.find(letter) != Nowhere; },
    replacement);
  return text;
}

std::string OneLine(const std::string& text)
{
  return Without(text, "\r\n", ' ');
}

/// With no more digits than bring it back.
std::string Shortest(double value)
{
  for (int digits = AllDigits - 2;; ++digits)
  {
    std::string text = std::isnan(value) ? "nan" : Concat(std::setprecision(digits), value);
    if (digits == AllDigits || ParseNumber(text) == value)
    {
      return text;
    }
  }
}

std::string ComponentName(const Column& column, int component)
{
  return OneLine(column.Components > 1 ? Concat(column.Name, ":", component) : column.Name);
}

/// The two sides of the first `gap`; the second is empty without one.
std::pair<std::string, std::string_view> Halves(std::string_view text, std::string_view gap)
{
  const std::size_t at = text.find(gap);
  return { std::string(text.substr(0, at)),
    at == Nowhere ? std::string_view() : text.substr(at + gap.size()) };
}

std::vector<double> Numbers(const TextFile& file, std::size_t line, std::string_view text)
{
  std::vector<double> numbers;
  for (const std::string_view word : Split(text, " \t"))
  {
    const std::optional<double> number = ParseNumber(word);
    if (!number)
    {
      Fail(file.Where(line), Quoted(word), " is no number.");
    }
    numbers.push_back(*number);
  }
  return numbers;
}

void WriteHeader(const OwnTable& table, const std::vector<std::string>& meanings, std::ostream& out)
{
  out << FirstWords << table.Version << "\n" << RowsHeading << table.Rows();
  for (std::size_t n = 0; n < table.Shape.size(); ++n)
  {
    out << (n == 0 ? ", the samples of a grid of the shape (" : ", ") << table.Shape[n]
        << (n + 1 == table.Shape.size() ? "), the last index fastest" : "");
  }
  out << "\n#\n" << ValuesHeading << "\n";
  for (const bool single : { true, false })
  {
    for (const Column& value : table.Values)
    {
      std::vector<std::string> numbers(value.Values.size());
      std::transform(value.Values.begin(), value.Values.end(), numbers.begin(), Shortest);
      if ((numbers.size() == 1) == single)
      {
        out << Indent << OneLine(value.Name) << Equals << Join(numbers, " ") << "\n";
      }
    }
  }
  out << (table.Notes.empty() ? "" : Concat("#\n", NotesHeading, "\n"));
  for (const auto& [name, texts] : table.Notes)
  {
    const std::string text = Join(texts, "\n");
    for (const std::string_view line : Split(text, "\r\n"))
    {
      out << Indent << OneLine(name) << Equals << line << "\n";
    }
  }
  out << "#\n" << ColumnsHeading << "\n";
  std::vector<std::string> names;
  for (std::size_t n = 0; n < table.Columns.size(); ++n)
  {
    for (int component = 0; component < table.Columns[n].Components; ++component)
    {
      const std::string name = ComponentName(table.Columns[n], component);
      names.push_back(Without(name, " \t#", '_'));
      out << Indent << names.size() << ": " << name << Means << meanings[n] << "\n";
    }
  }
  out << (table.Words.empty() ? "" : Concat("#\n", WordsHeading, "\n"));
  for (const OwnTable::Texts& words : table.Words)
  {
    out << Indent << OneLine(words.Name) << "\n";
  }
  out << "#\n#";
  for (std::size_t n = 0; n < names.size(); ++n)
  {
    out << " " << std::setw(NumberWidth - (n == 0 ? 1 : 0)) << names[n];
  }
  out << "\n";
}

void ParseHeaderLine(const TextFile& file, std::size_t n, std::string_view heading, OwnTable& table)
{
  const std::string_view entry = std::string_view(file.Lines[n]).substr(Indent.size());
  const auto [name, value] = Halves(entry, Equals);
  if (heading == ValuesHeading)
  {
    table.Values.push_back({ name, Numbers(file, n, value) });
  }
  else if (heading == NotesHeading)
  {
    if (table.Notes.empty() || table.Notes.back().Name != name)
    {
      table.Notes.push_back({ name, {} });
    }
    table.Notes.back().Lines.emplace_back(value);
  }
  else if (heading == WordsHeading)
  {
    table.Words.push_back({ std::string(entry), {} });
  }
  else if (heading == ColumnsHeading)
  {
    const std::string column = Halves(Halves(entry, ": ").second, Means).first;
    Column* last = table.Columns.empty() ? nullptr : &table.Columns.back();
    const std::string stem = last ? last->Name.substr(0, last->Name.rfind(':')) : "";
    if (last && last->Components == 1 && last->Name == stem + ":0" && column == stem + ":1")
    {
      *last = { stem, {}, 2, true };
    }
    else if (last && last->Components > 1 && column == Concat(last->Name, ":", last->Components))
    {
      ++last->Components;
    }
    else
    {
      table.Columns.push_back({ column, {}, 1, true });
    }
  }
}

void ParseRow(const TextFile& file, std::size_t n, OwnTable& table)
{
  const auto [row, comment] = Halves(file.Lines[n], "#");
  const std::vector<std::string_view> cells = Split(row, " \t");
  const std::vector<double> numbers = Numbers(file, n, row);
  Index expected = 0;
  for (const Column& column : table.Columns)
  {
    expected += column.Components;
  }
  if (Length(numbers) != expected)
  {
    Fail(file.Where(n), "has ", numbers.size(), " numbers, but the header lists ", expected,
      " columns.");
  }
  if (n + 1 == file.Lines.size() && !file.EndsInLineBreak)
  {
    Fail(file.Where(n), "has no end, so the file seems to be cut short.");
  }
  std::size_t next = 0;
  for (Column& column : table.Columns)
  {
    for (int component = 0; component < column.Components; ++component, ++next)
    {
      column.Values.push_back(numbers[next]);
      column.Integral = column.Integral &&
        cells[next].find_first_not_of("-0123456789") == Nowhere && cells[next].size() < AllDigits;
    }
  }
  std::string_view rest = comment;
  for (OwnTable::Texts& words : table.Words)
  {
    const auto [word, later] = Halves(rest, "|");
    words.Lines.emplace_back(Trim(word));
    rest = later;
  }
}
}

bool OwnTable::Claims(const TextFile& start)
{
  return !start.Lines.empty() && StartsWith(start.Lines[0], FirstWords);
}

const Column* OwnTable::Find(const std::string& name) const
{
  const auto found = std::find_if(this->Columns.begin(), this->Columns.end(),
    [&](const Column& column) { return column.Name == name; });
  return found == this->Columns.end() ? nullptr : &*found;
}

void OwnTable::Write(const std::vector<std::string>& meanings,
  const std::function<void(std::string_view)>& write) const
{
  std::ostringstream out;
  out.imbue(std::locale::classic());
  WriteHeader(*this, meanings, out);
  for (Index row = 0; row < this->Rows(); ++row)
  {
    for (const Column& column : this->Columns)
    {
      out << (column.Integral ? std::fixed : std::scientific)
          << std::setprecision(column.Integral ? 0 : AllDigits - 1);
      for (int component = 0; component < column.Components; ++component)
      {
        const double value = column.Values[row * column.Components + component];
        out << " " << std::setw(NumberWidth) << (std::isnan(value) ? std::abs(value) : value);
      }
    }
    for (std::size_t n = 0; n < this->Words.size(); ++n)
    {
      out << (n == 0 ? "  # " : WordGap)
          << Without(OneLine(this->Words[n].Lines.at(row)), "|", '/');
    }
    out << "\n";
    if (out.tellp() > PartBytes)
    {
      write(out.str());
      out.str("");
    }
  }
  write(out.str());
}

OwnTable OwnTable::Parse(const TextFile& file, Messages& warnings)
{
  OwnTable table;
  table.Version = Trim(std::string_view(file.Lines[0]).substr(FirstWords.size()));
  std::string_view heading;
  Index announced = -1;
  Index rows = 0;
  for (std::size_t n = 1; n < file.Lines.size(); ++n)
  {
    const std::string_view line = Trim(file.Lines[n]);
    if (!line.empty() && line[0] != '#')
    {
      ParseRow(file, n, table);
      ++rows;
    }
    else if (rows > 0 && StartsWith(line, FirstWords))
    {
      Fail(file.Where(n), "begins a second table. Keep each in a file of its own.");
    }
    else if (rows == 0 && StartsWith(file.Lines[n], Indent))
    {
      ParseHeaderLine(file, n, heading, table);
    }
    else if (StartsWith(line, RowsHeading))
    {
      announced = ParseDigits(Halves(line.substr(RowsHeading.size()), ",").first);
    }
    else
    {
      heading = line;
    }
  }
  if (table.Columns.empty())
  {
    Fail(file.Path, ": its header lists no columns, so the file seems to be cut short.");
  }
  if (announced > rows)
  {
    warnings.Add(file.Path, ": The header announces ", announced, " rows, but there are ", rows,
      ". The file may be cut short.");
  }
  return table;
}
}
