#pragma once

#include "Common/Core/Table.h"
#include "Readers/IO/TextFile.h"

#include <functional>

namespace wallflow
{
/**
 * The table of a .prof file that WallFlow writes: rows of numbers with all their digits, under a
 * header of comments that holds the single values and says what each column is.
 *
 * A column of words stands as a comment at the end of each row, so that any program that reads
 * numbers reads the file. A vector has a column for each component, NAME:0, NAME:1 and so on.
 */
struct OwnTable
{
  struct Texts
  {
    std::string Name;
    std::vector<std::string> Lines;
  };

  /// Whether the first line is that of such a file.
  static bool Claims(const TextFile& start);
  /// Throws, naming the line, if the rows are not those that the header announces.
  static OwnTable Parse(const TextFile& file, Messages& warnings);
  /// There is one of the `meanings` for each of the Columns, of which there is at least one.
  void Write(const std::vector<std::string>& meanings,
    const std::function<void(std::string_view)>& write) const;

  const Column* Find(const std::string& name) const;
  Index Rows() const { return Length(this->Columns[0].Values) / this->Columns[0].Components; }

  std::string Version;
  std::vector<Column> Columns;
  std::vector<Texts> Words;   ///< the columns that are no numbers
  std::vector<Column> Values; ///< single values, and short lists
  std::vector<Texts> Notes;
  std::vector<Index> Shape; ///< of the grid whose samples the rows are, the slowest index first
};
}
