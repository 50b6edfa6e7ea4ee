#pragma once

#include "Readers/IO/NumberTable.h"

namespace wallflow
{
/**
 * A table as people keep them in spreadsheets: with empty cells, and columns of text. The commonest
 * pattern of numbers, text and gaps in a line gives the columns. The gaps are then filled, so that
 * NumberTable judges the rest. It assumes that a row has at least two numbers.
 */
struct LooseTable : NumberTable
{
  std::vector<bool> HoldsText; ///< by column; such a column is NaN
  Index EmptyCells = 0;        ///< cells that are NaN because they are empty or in such a column
  /// Lines next to the rows that look like rows but hold a word, and are left out.
  std::vector<std::size_t> Strays;

  /// Throws where NumberTable would, once the gaps are filled.
  static LooseTable Parse(TextFile file);
};

}
