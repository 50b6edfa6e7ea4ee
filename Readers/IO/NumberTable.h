#pragma once

#include "Readers/IO/TextFile.h"

namespace wallflow
{
/**
 * Rows of numbers under a free header. Blanks, commas or semicolons separate them, and decimal
 * commas are recognised where the file leaves no doubt. A row that does not fit, or a spelling that
 * could mean two things, is an error that names the line.
 */
struct NumberTable
{
  struct Options
  {
    bool OneColumnAllowed = false; ///< "0,5" alone on a line is then one number, not two
    bool MayBeGrowing = false;     ///< a short last row is dropped and noted in DroppedLastRow
  };

  std::vector<std::string> Header; ///< the non-blank lines above the first row
  char Separator = ' ';            ///< ' ' for any blanks, ',' or ';'
  Index Columns = 0;
  std::vector<double> Values;        ///< row by row
  std::vector<std::size_t> RowLines; ///< each row's index into the file's lines
  bool DroppedLastRow = false;

  /// Throws if the file holds no row.
  static NumberTable Parse(const TextFile& file, Options options);

  Index Rows() const { return Length(this->RowLines); }
  double At(Index row, Index column) const { return this->Values[row * this->Columns + column]; }
  std::vector<double> ColumnValues(Index column) const;
};

/// A line without its comment and outer blanks.
std::string_view WithoutComment(std::string_view line);
/// All cells of a line, also the empty ones, with their quotes. ' ' stands for runs of any blanks.
std::vector<std::string> SplitKeepingGaps(std::string_view line, char separator);
/// The cells of a line, without quotes and without empty cells at either end.
std::vector<std::string> SplitCells(std::string_view line, char separator);
}
