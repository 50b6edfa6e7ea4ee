#include "Readers/IO/NumberTable.h"

#include "Common/Core/ParallelFor.h"
#include "Readers/IO/PlainNumbers.h"

#include <cstring>
#include <map>
#include <numeric>

namespace wallflow
{
namespace
{
/// Judgement: so many rows at the end of a file show the format of its numbers.
constexpr Index RowsThatShowFormat = 9;
/// Judgements: the lines that a thread takes at a time, and the samples of a plain loop that are as
/// much work as one.
constexpr std::size_t LinesPerTask = 512;
constexpr Index SamplesPerLine = 8;

struct Dialect
{
  char Separator = ' ';
  bool DecimalComma = false;
};

/// What a spreadsheet leaves in place of a number that it could not compute.
bool StartsWithFailedCell(std::string_view line)
{
  const std::string first =
    Lower(line.substr(0, std::min<std::size_t>(line.find_first_of(" \t,;"), 8)));
  return first == "#n/a" || first == "#div/0!" || first == "#value!" || first == "#ref!" ||
    first == "#num!" || first == "#name?" || first == "n/a";
}

/// A row whose first number is lost must not pass for a title or a closing remark.
bool IsSpoiltRow(std::string_view line)
{
  const bool overflow =
    line.substr(0, 4) == "****" && line.find_first_not_of("*0123456789+-.,;eEdD \t") == Nowhere;
  return (overflow || StartsWithFailedCell(line)) && std::any_of(line.begin(), line.end(), IsDigit);
}

bool LooksNumeric(std::string_view line)
{
  return line.find_first_not_of("0123456789+-.,;eEdD \t\"") == Nowhere &&
    std::any_of(line.begin(), line.end(), IsDigit);
}

bool HasDecimalComma(std::string_view cell)
{
  const std::size_t comma = cell.find(',');
  return comma != Nowhere && comma == cell.rfind(',') && comma + 1 < cell.size() &&
    IsDigit(cell[comma + 1]);
}

Dialect DetectDialect(const TextFile& file, bool oneColumnAllowed)
{
  bool semicolons = false;
  bool separatingCommas = false;
  bool commas = false;
  bool quotedCommas = false;
  for (const std::string& whole : file.Lines)
  {
    // Most lines can tell nothing new.
    const auto has = [&](char letter) { return whole.find(letter) != Nowhere; };
    if (semicolons ? commas || !has(',') : !has(';') && !has(separatingCommas ? '"' : ','))
    {
      continue;
    }
    const std::string_view line = WithoutComment(whole);
    if (line.find_first_of(",;") == Nowhere || !LooksNumeric(line))
    {
      continue;
    }
    semicolons = semicolons || line.find(';') != Nowhere;
    commas = commas || line.find(',') != Nowhere;
    for (const std::string& cell : SplitCells(line, ','))
    {
      quotedCommas = quotedCommas || cell.find(',') != Nowhere;
    }
    const auto cells = Split(line, " \t");
    for (const std::string_view cell : cells)
    {
      const bool alone = cells.size() == 1;
      const bool decimal =
        HasDecimalComma(cell) && (!alone || (oneColumnAllowed && cell.find('.') == Nowhere));
      separatingCommas = separatingCommas || (cell.find(',') != Nowhere && !decimal);
    }
  }
  if (semicolons)
  {
    return { ';', commas };
  }
  return separatingCommas ? Dialect{ ',', quotedCommas } : Dialect{ ' ', commas };
}

/// The numbers of a line, up to the first cell that is none.
std::vector<double> LeadingNumbers(std::vector<std::string> cells, Dialect dialect)
{
  std::vector<double> numbers;
  for (std::string& cell : cells)
  {
    // Beside decimal commas, a point may group thousands.
    if (dialect.DecimalComma && cell.find('.') != Nowhere)
    {
      break;
    }
    std::replace(cell.begin(), cell.end(), ',', '.');
    const std::optional<double> number = ParseNumber(cell);
    if (!number)
    {
      break;
    }
    numbers.push_back(*number);
  }
  return numbers;
}

struct LineCounts
{
  std::size_t Number; ///< from 0
  Index Cells;
  Index Numbers;
};

/// The lines that hold anything, and their leading numbers one after another.
struct LinesRead
{
  std::vector<LineCounts> Lines;
  std::vector<double> Numbers;
};

LinesRead ReadLines(const TextFile& file, Dialect dialect, std::size_t begin, std::size_t end)
{
  LinesRead read;
  read.Lines.reserve(end - begin);
  for (std::size_t number = begin; number < end; ++number)
  {
    const std::string& line = file.Lines[number];
    if (const auto plain = static_cast<Index>(
          ReadPlainRow(line, dialect.Separator, dialect.DecimalComma ? ',' : '.', &read.Numbers)))
    {
      read.Lines.push_back({ number, plain, plain });
    }
    else if (auto cells = SplitCells(WithoutComment(line), dialect.Separator); !cells.empty())
    {
      const Index count = Length(cells);
      const std::vector<double> row = LeadingNumbers(std::move(cells), dialect);
      read.Lines.push_back({ number, count, Length(row) });
      read.Numbers.insert(read.Numbers.end(), row.begin(), row.end());
    }
  }
  return read;
}

LinesRead ReadLines(const TextFile& file, Dialect dialect)
{
  std::vector<LinesRead> parts((file.Lines.size() + LinesPerTask - 1) / LinesPerTask);
  ParallelFor(Length(parts), SamplesPerLine * Length(file.Lines),
    [&](std::size_t begin, std::size_t end)
    {
      for (std::size_t n = begin; n < end; ++n)
      {
        parts[n] = ReadLines(
          file, dialect, n * LinesPerTask, std::min((n + 1) * LinesPerTask, file.Lines.size()));
      }
    });
  LinesRead all;
  all.Lines.reserve(file.Lines.size());
  all.Numbers.reserve(std::accumulate(parts.begin(), parts.end(), std::size_t{ 0 },
    [](std::size_t sum, const LinesRead& part) { return sum + part.Numbers.size(); }));
  for (const LinesRead& part : parts)
  {
    all.Lines.insert(all.Lines.end(), part.Lines.begin(), part.Lines.end());
    all.Numbers.insert(all.Numbers.end(), part.Numbers.begin(), part.Numbers.end());
  }
  return all;
}

[[noreturn]] void FailAt(
  const TextFile& file, const LineCounts& line, Dialect dialect, Index columns)
{
  if (line.Numbers == line.Cells)
  {
    Fail(
      file.Where(line.Number), "has ", line.Cells, " values; the other rows have ", columns, ".");
  }
  const std::string cell =
    SplitCells(WithoutComment(file.Lines[line.Number]), dialect.Separator)[line.Numbers];
  Fail(file.Where(line.Number), Quoted(cell), " in column ", line.Numbers + 1,
    dialect.DecimalComma && cell.find('.') != Nowhere
      ? " is ambiguous: the file uses both points and commas within numbers. Save it without digit "
        "grouping."
      : " is not a number.");
}

/// Says why no line is a row.
[[noreturn]] void FailWithoutRows(
  const TextFile& file, const std::vector<LineCounts>& lines, Dialect dialect)
{
  const auto numeric = std::find_if(lines.begin(), lines.end(),
    [&](const LineCounts& line) { return LooksNumeric(WithoutComment(file.Lines[line.Number])); });
  if (numeric != lines.end())
  {
    FailAt(file, *numeric, dialect, 0);
  }
  // Rows that hold a column of text.
  const auto startsWithDigit = [&](const LineCounts& line)
  { return IsDigit(Trim(file.Lines[line.Number])[0]); };
  if (lines.size() > 1 && std::all_of(lines.end() - 2, lines.end(), startsWithDigit))
  {
    Fail(file.Where(lines.back().Number), Quoted(file.Lines[lines.back().Number]),
      " holds more than numbers, as every row does. Remove the columns of text.");
  }
  const bool blank = std::all_of(file.Lines.begin(), file.Lines.end(),
    [](const std::string& line) { return Trim(line).empty(); });
  Fail(file.Path, blank ? ": is empty." : ": holds no rows of numbers.");
}

/// True if the file ends inside the last number of its last row.
bool EndsInsideNumber(const TextFile& file, const NumberTable& table)
{
  if (file.EndsInLineBreak || table.RowLines.back() + 1 != file.Lines.size())
  {
    return false;
  }
  std::vector<std::string> ends;
  for (Index row = std::max<Index>(table.Rows() - RowsThatShowFormat, 0); row < table.Rows(); ++row)
  {
    ends.push_back(
      SplitCells(WithoutComment(file.Lines[table.RowLines[row]]), table.Separator).back());
  }
  const std::string last = ends.back();
  ends.pop_back();
  return file.Lines.back().back() == last.back() && IsShorterThanFormat(last, ends);
}
}

std::string_view WithoutComment(std::string_view line)
{
  if (StartsWithFailedCell(Trim(line)))
  {
    return Trim(line);
  }
  // Spreadsheets write failed cells as #N/A and the like; those must not hide the rest of a row.
  std::size_t mark = line.find_first_of("#%!");
  if (mark != Nowhere && mark > 0 && line[mark - 1] != ' ' && line[mark - 1] != '\t')
  {
    mark = line.find_first_not_of("\",;") == mark ? 0 : Nowhere;
  }
  return Trim(line.substr(0, mark));
}

std::vector<std::string> SplitKeepingGaps(std::string_view line, char separator)
{
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char letter : line)
  {
    quoted = quoted != (letter == '"');
    if (quoted || (letter != separator && (separator != ' ' || letter != '\t')))
    {
      cells.back() += letter;
    }
    else if (separator != ' ' || !cells.back().empty())
    {
      cells.emplace_back();
    }
  }
  return cells;
}

std::vector<std::string> SplitCells(std::string_view line, char separator)
{
  std::vector<std::string> cells;
  for (std::string& cell : SplitKeepingGaps(line, separator))
  {
    cell.erase(std::remove(cell.begin(), cell.end(), '"'), cell.end());
    if (!Trim(cell).empty() || (separator != ' ' && !cells.empty()))
    {
      cells.emplace_back(Trim(cell));
    }
  }
  while (!cells.empty() && cells.back().empty())
  {
    cells.pop_back();
  }
  return cells;
}

NumberTable NumberTable::Parse(const TextFile& file, Options options)
{
  const Dialect dialect = DetectDialect(file, options.OneColumnAllowed);
  LinesRead read = ReadLines(file, dialect);
  const std::vector<LineCounts>& lines = read.Lines;
  std::vector<double>& numbers = read.Numbers;
  std::map<Index, Index> rowsOfWidth;
  for (const LineCounts& line : lines)
  {
    rowsOfWidth[line.Cells] += line.Numbers == line.Cells ? 1 : 0;
  }

  NumberTable table;
  table.Separator = dialect.Separator;
  Index mostRows = 1;
  for (const auto& [width, rows] : rowsOfWidth)
  {
    table.Columns = rows >= mostRows ? width : table.Columns;
    mostRows = std::max(mostRows, rows);
  }
  const auto isRow = [&](const LineCounts& line)
  { return line.Cells == table.Columns && line.Numbers == line.Cells; };
  const auto lastRow = std::find_if(lines.rbegin(), lines.rend(), isRow);
  if (lastRow == lines.rend())
  {
    FailWithoutRows(file, lines, dialect);
  }

  auto next = numbers.begin();
  for (const LineCounts& line : lines)
  {
    if (isRow(line))
    {
      // The rows close up over the numbers of the lines that are none.
      std::memmove(&numbers[table.Rows() * table.Columns], &*next, table.Columns * sizeof(double));
      table.RowLines.push_back(line.Number);
      next += line.Numbers;
      continue;
    }
    const bool above = table.RowLines.empty();
    const std::string_view text = WithoutComment(file.Lines[line.Number]);
    const bool numeric = LooksNumeric(text);
    // "0.5," is a row with an empty cell, unless the number counts the rows.
    const bool emptyCells = numeric && line.Numbers == 1 && dialect.Separator != ' ' &&
      text.back() == dialect.Separator && *next != static_cast<double>(mostRows);
    if (options.MayBeGrowing && &line == &lines.back() && numeric && line.Cells <= table.Columns)
    {
      table.DroppedLastRow = true;
    }
    // Above the rows, a line may start with a number (a title, a count) unless it is as wide as a
    // row, or nearly. Below them it may hold text.
    else if (emptyCells || IsSpoiltRow(text) ||
      (above ? (line.Numbers > 0 && line.Cells == table.Columns) ||
            (numeric && line.Cells > 1 && 2 * line.Cells > table.Columns)
             : line.Numbers > 0 || numeric || line.Number < lastRow->Number))
    {
      FailAt(file, line, dialect, table.Columns);
    }
    next += line.Numbers;
  }
  if (EndsInsideNumber(file, table))
  {
    if (!options.MayBeGrowing)
    {
      Fail(file.Where(table.RowLines.back()),
        "the file seems cut short inside its last number. If it is whole, end it with a line "
        "break.");
    }
    table.RowLines.pop_back();
    table.DroppedLastRow = true;
  }
  numbers.resize(table.Rows() * table.Columns);
  table.Values = std::move(numbers);
  for (std::size_t number = 0; number < table.RowLines.front(); ++number)
  {
    if (!Trim(file.Lines[number]).empty())
    {
      table.Header.push_back(file.Lines[number]);
    }
  }
  return table;
}

std::vector<double> NumberTable::ColumnValues(Index column) const
{
  std::vector<double> values(this->Rows());
  for (Index row = 0; row < this->Rows(); ++row)
  {
    values[row] = this->At(row, column);
  }
  return values;
}
}
