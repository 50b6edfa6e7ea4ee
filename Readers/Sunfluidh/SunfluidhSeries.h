#pragma once

#include "Readers/IO/FieldSource.h"
#include "Readers/Sunfluidh/SunfluidhHeader.h"

#include <map>

namespace wallflow::sunfluidh
{
/// The files that share a record number.
struct Record
{
  Index Number = 0;
  std::map<Index, std::string> Paths; ///< by subdomain

  const std::string& FirstPath() const { return this->Paths.begin()->second; }
  /// Throws if a file is damaged, or if the files do not belong together.
  std::vector<Header> ReadHeaders() const;
};

/// A list of files, sorted into records by their names and into time steps by their headers. Where
/// those give no distinct times, the record numbers stand in, or else the places in the list.
struct Series
{
  struct Step
  {
    double Time = 0;
    std::size_t Record = 0;
    Index Snapshot = 0; ///< within the record's files
    bool Damaged = false;
  };

  std::vector<Record> Records;
  std::vector<Step> Steps;               ///< in time
  std::map<Index, std::string> Examples; ///< a file for each subdomain that any record has
  std::map<Index, std::string>
    UnlistedSubdomains; ///< subdomains that only records outside the list have
  bool TimesAreStored = false;
  Provenance Origins;

  /// Reads one header a record. With `allSubdomains`, adds each record's other files.
  Series(const std::vector<std::string>& paths, bool allSubdomains);

  /// The headers of a record, in the order of Examples. Throws if it lacks a subdomain.
  std::vector<Header> ReadHeaders(std::size_t record) const;

private:
  void Group(const std::vector<std::string>& paths, bool allSubdomains);
  void OrderInTime();
};

/// The headers of all subdomains of a sound snapshot near a file; none if there is no such.
std::vector<Header> FindSnapshot(const std::string& path);
}
