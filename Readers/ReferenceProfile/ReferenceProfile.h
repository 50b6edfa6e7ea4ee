#pragma once

#include "Common/Core/Metadata.h"
#include "Common/Core/Table.h"
#include "Readers/IO/TextFile.h"

namespace wallflow
{
/// A published table of wall statistics, with the columns of WallProfiles that it yields. A
/// column's name proposes a meaning (ProfileNames), and its numbers must bear that out
/// (ColumnChecks).
struct ReferenceProfile
{
  struct Options
  {
    std::string ColumnMapping; ///< see ApplyColumnMapping
    double ReTau = 0;          ///< 0 is automatic
    Index TableNumber = 0;     ///< from 1; 0 joins those that continue the first
  };

  /// Throws if the file holds no table or the options do not fit it. A column whose meaning is in
  /// doubt is no error: it stays unmapped.
  static ReferenceProfile Parse(const TextFile& file, const Options& options);

  Table Contents;   ///< the mapped columns, then the file's own
  Messages Mapping; ///< where each mapped column came from
  Messages Warnings;
  bool Recognised = false; ///< the file shows by itself that it is a wall profile
};

/// A cheap look at the start of a file. Never throws.
bool LooksLikeReferenceProfile(const std::string& path);
}
