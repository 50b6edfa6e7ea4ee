#include "Readers/IO/LooseTable.h"

#include "Readers/IO/PlainNumbers.h"

#include <map>

namespace wallflow
{
namespace
{
/// Judgement: bounds the memory that filling the gaps of a sparse table takes.
constexpr std::size_t MostCells = 10000000;
/// Judgement: blanks also find the numbers in remarks, so they must win by one part in so many.
constexpr Index HandicapOfBlanks = 8;

/// What a cell holds. A line's cells are spelled as a string of these.
constexpr char Number = 'n';
constexpr char Empty = 'e';
constexpr char Missing = 'm'; ///< a dash or the like in place of a number
constexpr char Text = 't';

char KindOf(std::string cell)
{
  cell.erase(std::remove(cell.begin(), cell.end(), '"'), cell.end());
  cell = Lower(Trim(cell));
  std::replace(cell.begin(), cell.end(), ',', '.');
  const bool dashes = cell.size() < 4 && cell.find_first_not_of('-') == Nowhere;
  return cell.empty()                                           ? Empty
    : ParseNumber(cell)                                         ? Number
    : dashes || cell == "na" || cell == "n/a" || cell == "#n/a" ? Missing
                                                                : Text;
}

/// Between blanks there are no empty cells.
std::vector<std::string> CellsOf(std::string_view line, char separator)
{
  return separator == ' ' ? SplitCells(line, ' ') : SplitKeepingGaps(line, separator);
}

std::vector<std::string> CellsOfRow(const std::string& line, char separator)
{
  // Tabs at the ends of a line stand for cells, so only a comment is taken off.
  const bool comment = line.find_first_of("#%!") != Nowhere;
  return CellsOf(comment ? WithoutComment(line) : line, separator);
}

std::string KindsOf(const std::string& line, char separator)
{
  std::string kinds(ReadPlainRow(line, separator, '.', nullptr), Number);
  if (!kinds.empty())
  {
    return kinds;
  }
  for (const std::string& cell : CellsOfRow(line, separator))
  {
    kinds += KindOf(cell);
  }
  return kinds;
}

Index Count(const std::string& kinds, char kind)
{
  return std::count(kinds.begin(), kinds.end(), kind);
}

/// The separator that gives the most numbers and the least text.
char FindSeparator(const TextFile& file)
{
  char best = ' ';
  Index most = 0;
  for (const char separator : { ';', ',', '\t', ' ' })
  {
    Index score = 0;
    std::map<std::size_t, Index> widths;
    for (const std::string& line : file.Lines)
    {
      const bool splits = separator == ' ' || line.find(separator) != Nowhere;
      const std::string kinds = splits ? KindsOf(line, separator) : "";
      if (Count(kinds, Number) > 1)
      {
        score += 2 * Count(kinds, Number) - std::min<Index>(Count(kinds, Text), 1);
        ++widths[kinds.size()];
      }
    }
    // Tabs that only align come in varying numbers.
    if (score > most + (separator == ' ' ? most / HandicapOfBlanks : 0) &&
      (separator != '\t' || widths.size() == 1))
    {
      best = separator;
      most = score;
    }
  }
  return best;
}

/// The lines of a file by the kinds of their cells, and what each column holds.
struct CellKinds
{
  explicit CellKinds(const TextFile& file);
  void FindColumns();
  bool Fits(const std::string& kinds) const;

  char Separator;
  std::vector<std::string> Kinds;
  std::string Columns; ///< Number, Text or Empty; none if no line has two numbers
  std::vector<std::size_t> Rows;
};

CellKinds::CellKinds(const TextFile& file)
  : Separator(FindSeparator(file))
{
  for (const std::string& line : file.Lines)
  {
    this->Kinds.push_back(KindsOf(line, this->Separator));
  }
  this->FindColumns();
  for (std::size_t line = 0; line < this->Kinds.size() && !this->Columns.empty(); ++line)
  {
    // A single number above the rows may be their count.
    if (this->Fits(this->Kinds[line]) && Count(this->Kinds[line], Number) > this->Rows.empty())
    {
      this->Rows.push_back(line);
    }
  }
}

void CellKinds::FindColumns()
{
  std::map<std::string, Index> patterns;
  Index most = 0;
  for (std::string kinds : this->Kinds)
  {
    if (this->Separator == ' ' && Count(kinds, Number) > 1)
    {
      kinds.resize(std::min(kinds.size(), kinds.rfind(Number) + 2)); // a remark is one cell
    }
    if (Count(kinds, Number) > 1 && ++patterns[kinds] >= most)
    {
      most = patterns[kinds];
      this->Columns = kinds;
    }
  }
  // A column that is mostly empty holds whatever the other rows put there.
  const std::size_t first = this->Columns.find(Number);
  for (const auto& [kinds, count] : patterns)
  {
    if (this->Separator != ' ' && kinds.find(Number, first) == first)
    {
      this->Columns.resize(std::max(this->Columns.size(), count > 1 ? kinds.size() : 0), Empty);
      for (std::size_t column = 0; column < std::min(kinds.size(), this->Columns.size()); ++column)
      {
        char& known = this->Columns[column];
        const bool sparseText = known == Text && kinds[column] == Number && count > 1;
        known = known == Empty || sparseText ? kinds[column] : known;
      }
    }
  }
  std::replace(this->Columns.begin(), this->Columns.end(), Missing, Number);
}

bool CellKinds::Fits(const std::string& kinds) const
{
  for (std::size_t column = 0; column < kinds.size(); ++column)
  {
    const bool beyond = column >= this->Columns.size();
    const bool remark = beyond && this->Separator == ' ' && kinds[this->Columns.size() - 1] == Text;
    if (beyond ? kinds[column] == Number && !remark
               : kinds[column] == Text && this->Columns[column] == Number)
    {
      return false;
    }
  }
  // Between blanks, nothing tells which cell a short row lacks.
  return this->Separator != ' ' || kinds.size() > this->Columns.find_last_of(Number);
}

/// Leaves out the columns that have neither a name nor a value, as the margins of a spreadsheet.
std::vector<std::size_t> ColumnsInUse(const TextFile& file, const CellKinds& layout)
{
  std::vector<std::string> names;
  for (std::size_t line = layout.Rows[0]; line-- > 0 && names.empty();)
  {
    names = CellsOf(file.Lines[line], layout.Separator);
    const auto named = [](const std::string& name) { return KindOf(name) == Text; };
    const bool heading =
      std::count_if(names.begin(), names.end(), named) > 1 && Count(layout.Kinds[line], Number) < 2;
    names.resize(heading ? names.size() : 0);
  }
  const bool aligned = layout.Separator != '\t' || names.size() == layout.Columns.size();
  std::vector<std::size_t> used;
  for (std::size_t column = 0; column < layout.Columns.size(); ++column)
  {
    if (layout.Columns[column] != Empty ||
      (aligned && column < names.size() && KindOf(names[column]) == Text && names[column] != "#"))
    {
      used.push_back(column);
    }
  }
  return used;
}

/// Whether a row's last cells are absent because its columns have ended, not because of damage.
bool EndsEarly(const TextFile& file, const CellKinds& layout, std::size_t row)
{
  const auto width = [&](std::size_t n) { return layout.Kinds[layout.Rows[n]].size(); };
  const std::size_t last = layout.Rows.size() - 1;
  return width(row) > layout.Columns.find_last_of(Number) ||
    (row < last ? width(row + 1) <= width(row) || (row > 0 && width(row - 1) <= width(row))
                : file.EndsInLineBreak && row > 0 && width(row - 1) < layout.Columns.size());
}

/// Takes a comma or a semicolon off the end of a row whose numbers stand between blanks.
void DropClosingMark(std::string& line)
{
  const std::size_t end = line.find_last_not_of(" \t");
  if (end == Nowhere || (line[end] != ',' && line[end] != ';'))
  {
    return;
  }
  const auto cells = Split(std::string_view(line).substr(0, end), " \t");
  const auto isNumber = [](std::string_view cell)
  { return cell.front() != ',' && cell.back() != ',' && KindOf(std::string(cell)) == Number; };
  if (cells.size() > 1 && std::all_of(cells.begin(), cells.end(), isNumber))
  {
    line[end] = ' ';
  }
}

void FindStrays(const TextFile& file, LooseTable& table)
{
  const Index columns = std::count(table.HoldsText.begin(), table.HoldsText.end(), false);
  for (const Index step : { -1, 1 })
  {
    const auto edge = static_cast<Index>(step < 0 ? table.RowLines.front() : table.RowLines.back());
    for (Index line = edge + step; line >= 0 && line < Length(file.Lines); line += step)
    {
      const std::string_view text = WithoutComment(file.Lines[line]);
      const auto cells = Split(text, Concat(" \t\"", table.Separator));
      const Index numbers = std::count_if(cells.begin(), cells.end(),
        [](std::string_view cell) { return KindOf(std::string(cell)) == Number; });
      // Of two columns one number is left, and only a header above tells that from a title.
      const bool half = columns == 2 && cells.size() == 2 && numbers == 1 && line > 0 &&
        (step > 0 || Split(file.Lines[line - 1], " \t,;#%").size() == 2);
      if (text.find_first_of("=:") == Nowhere && (half || (numbers > 1 && 2 * numbers >= columns)))
      {
        table.Strays.push_back(line);
      }
      else if (!cells.empty())
      {
        break;
      }
    }
  }
}
}

LooseTable LooseTable::Parse(TextFile file)
{
  std::for_each(file.Lines.begin(), file.Lines.end(), DropClosingMark);
  // Every gap gets a 0, so that NumberTable can judge the rest, and is made NaN afterwards.
  const CellKinds layout(file);
  const std::vector<std::size_t> used =
    layout.Rows.empty() ? std::vector<std::size_t>() : ColumnsInUse(file, layout);
  std::map<std::size_t, std::string> gaps; // by line, the kinds of the columns in use
  if (used.size() * layout.Rows.size() > MostCells)
  {
    Fail(file.Path, ": its table has more than ", MostCells, " cells.");
  }
  for (std::size_t row = 0; row < layout.Rows.size(); ++row)
  {
    const std::size_t line = layout.Rows[row];
    const std::string& kinds = layout.Kinds[line];
    if ((Count(kinds, Number) == Length(kinds) && kinds == layout.Columns) ||
      !EndsEarly(file, layout, row))
    {
      continue;
    }
    const std::vector<std::string> cells = CellsOfRow(file.Lines[line], layout.Separator);
    std::vector<std::string> filled;
    for (const std::size_t column : used)
    {
      const bool numeric = layout.Columns[column] != Text && column < kinds.size();
      gaps[line] += numeric ? kinds[column] : Empty;
      filled.push_back(gaps[line].back() == Number ? cells[column] : "0");
    }
    file.Lines[line] = Join(filled, std::string(1, layout.Separator));
    // A last cell that is no number cannot be cut short.
    file.EndsInLineBreak =
      file.EndsInLineBreak || (line + 1 == file.Lines.size() && gaps[line].back() != Number);
  }

  LooseTable table{ NumberTable::Parse(file, {}), {}, 0, {} };
  table.HoldsText.resize(table.Columns);
  for (Index row = 0; row < table.Rows(); ++row)
  {
    const auto found = gaps.find(table.RowLines[row]);
    for (Index column = 0;
         found != gaps.end() && column < std::min(table.Columns, Length(found->second)); ++column)
    {
      const char kind = found->second[column];
      table.Values[row * table.Columns + column] =
        kind == Number ? table.At(row, column) : NotANumber;
      table.EmptyCells += kind == Empty ? 1 : 0;
      table.HoldsText[column] = layout.Columns[used[column]] == Text;
    }
  }
  FindStrays(file, table);
  return table;
}
}
