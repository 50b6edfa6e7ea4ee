#pragma once

#include <string_view>
#include <vector>

namespace wallflow
{
/**
 * The quick way through the lines that fill nearly all of a table: those with nothing but decimal
 * numbers, such as -1.5D+02, between single separators. ' ' stands for runs of any blanks, and
 * `point` is the decimal mark. The values are correctly rounded, whatever the locale.
 *
 * Returns how many numbers it has appended, if there is a list for them. For any other line it
 * returns 0 and appends nothing: that line is left to the slow code, which knows all spellings.
 */
std::size_t ReadPlainRow(
  std::string_view line, char separator, char point, std::vector<double>* numbers);
}
