#pragma once

#include "Readers/IO/TextFile.h"

#include <map>

namespace wallflow
{
/// One Fortran namelist, read as a Fortran READ would, but kept as text until a key is asked for.
/// Its name and keys are in lower case, and keys have no subscripts.
struct Namelist
{
  struct Entry
  {
    std::string Key;   ///< as written
    std::string Where; ///< "path, line n: "
    std::vector<std::string> Values;
    mutable bool Asked = false; ///< so that keys which nobody asks for can be reported
  };

  std::string Name;
  std::string Where;
  std::map<std::string, Entry> Entries; ///< as in Fortran, the last value of a key wins
  /// The first error of syntax. It matters only to those who use this namelist.
  std::string Fault;

  /// The namelists of a file, in order. Text between them is ignored.
  static std::vector<Namelist> ParseAll(const TextFile& file);

  ///@{
  /// The single value of a key in any letter case; none if it is omitted. Throws for another type.
  std::optional<std::string> Text(const std::string& key) const;
  std::optional<double> Number(const std::string& key) const;
  std::optional<Index> Integer(const std::string& key, Index least, Index most) const;
  std::optional<bool> Logical(const std::string& key) const;
  ///@}

  /// Throws, naming the line of a key that is present, its value and the complaint.
  [[noreturn]] void Reject(const std::string& key, const std::string& complaint) const;
};
}
