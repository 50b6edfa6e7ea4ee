#pragma once

// The words and values in a line of a Couette header, as people and Fortran programs write them.

#include "Readers/IO/TextFile.h"

namespace wallflow
{
/// A word of a Couette header, or a value with all its operators.
struct HeaderToken
{
  std::string Text;
  bool IsValue = false;  ///< it starts as a number does, although it may not be one
  bool Assigned = false; ///< = or : stands before it
};

/// The tokens of a line without its comment. Brackets that hold words, such as units, are dropped.
/// A comma between digits stays in its value, since it may be a decimal one.
std::vector<HeaderToken> Tokenise(std::string_view line);

/// The number that all of a value spells: 1,5D-3, 1.2k, 1.0 / 3000, 4 pi/3.
std::optional<double> EvaluateValue(const std::string& text);
}
