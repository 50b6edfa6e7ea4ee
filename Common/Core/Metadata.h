#pragma once

#include "Common/Core/Communicator.h"

#include <map>
#include <string>
#include <vector>

namespace wallflow
{
/// Named numbers and texts: field data, without VTK.
struct Metadata
{
  std::map<std::string, std::vector<double>> Numbers;
  std::map<std::string, std::string> Texts;

  /// The first value under a name, or the fallback.
  double Number(const std::string& name, double fallback) const;
  /// The values under a name; none if it is absent.
  std::vector<double> List(const std::string& name) const;
  std::string Text(const std::string& name) const;

  /// Replaces the contents with those of one rank. Collective.
  void Broadcast(Communicator& ranks, int source);
};

/// One column of a table.
struct Column
{
  std::string Name;
  std::vector<double> Values;
  int Components = 1;
  bool Integral = false;
};

/// Named single values, in the order in which they are shown to the user.
using Results = std::vector<std::pair<std::string, double>>;

/// A table and the single values that go with it.
struct Table
{
  std::vector<Column> Columns;
  Results Values;

  /// Null if there is no such column.
  const Column* Find(const std::string& name) const;
  /// Appends a value to a column, which is created on first use.
  void Append(const std::string& name, double value);
};
}
