#pragma once

#include "Readers/IO/TextFile.h"

#include <map>

namespace wallflow
{
/// The values that WallFlow uses from a Couette header or input.dat. The layout of those is not
/// documented, so a label is paired with the value after it, before it, or on a line beside it.
class CouetteParameters
{
public:
  struct Entry
  {
    double Value = 0;
    std::string Origin;  ///< the file or property that gave it
    std::string Doubt{}; ///< why it may not be the label's value; empty if it surely is
  };

  /// Adds the labels of a file that are not yet set. Throws on a value that cannot be right.
  void Add(const TextFile& file);
  void Set(const std::string& label, const Entry& entry)
  {
    this->Entries.emplace(Lower(label), entry);
  }
  /// Null if nothing gave the label.
  const Entry* Find(const std::string& label) const;
  /// 0 if nothing gave the label.
  double Value(const std::string& label) const;

private:
  std::map<std::string, Entry> Entries;
};

constexpr std::array<const char*, 3> CountLabels{ "Nx", "Ny", "Nz" };
constexpr std::array<const char*, 3> LengthLabels{ "xL", "yL", "zL" };
constexpr Index MostCellsPerAxis = 1000000; ///< judgement: far beyond any real run
}
