#pragma once

// How Sunfluidh names its files, and in which folders those of one run lie.

#include "Common/Core/Box.h"

#include <optional>
#include <string>
#include <vector>

namespace wallflow::sunfluidh
{
enum class FileKind
{
  Snapshot,
  Statistics,
  Slice
};

/// What the name of a res, rst or slice file says.
struct FieldFileName
{
  FileKind Kind = FileKind::Snapshot;
  std::string Family;   ///< shared by the files of a series: "res", "rst", "slice_1_3"
  Index Subdomain = -1; ///< -1 for a gathered slice
  Index Record = 0;

  static std::optional<FieldFileName> Parse(const std::string& path);
};

/// The axis of maill?.d or check_mesh_?.d, or -1 for another name.
int GridFileAxis(const std::string& path);
/// The two names that the grid file of an axis may have.
std::array<std::string, 2> GridFileNames(int axis);

/// The Q of Q_ins_RRRRR.d or Q_ins_RRRRR_full.d; empty for another name.
std::string ProbeQuantity(const std::string& path);

/// The paths of a folder's entries, sorted. `folder` is empty or ends in a slash.
std::vector<std::string> ListFolder(const std::string& folder);

/// Where the companions of a file may lie: its own folder, then the database's folder `sibling`.
/// Each is empty or ends in a slash.
std::vector<std::string> CompanionFolders(const std::string& path, const std::string& sibling);
/// The first file of that name in CompanionFolders; empty if there is none.
std::string FindCompanion(
  const std::string& path, const std::string& sibling, const std::string& name);
}
