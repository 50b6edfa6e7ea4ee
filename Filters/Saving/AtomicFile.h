#pragma once

#include "Filters/Saving/NumpyArchive.h"

#include <array>
#include <optional>

namespace wallflow
{
/**
 * A file that is only ever replaced whole, so a kill or a full disk leaves its last contents.
 *
 * New contents go to PATH.part, reach the disk, and take the file's name. That part is locked
 * meanwhile. A file that another process has replaced since this object was made is not replaced,
 * since that would lose the other's work. An Error says what the file "is" or "cannot" be.
 */
class AtomicFile
{
public:
  explicit AtomicFile(const std::string& path);

  bool Exists() const { return this->Known.has_value(); }
  /// The first bytes, or all.
  Bytes Read(Index most = std::numeric_limits<Index>::max()) const;
  void Replace(const std::function<void(const ByteSink&)>& writeAll);

private:
  using Version = std::array<Index, 3>; ///< inode, size and time
  std::optional<Version> Look() const;

  std::string Path; ///< where any links lead
  std::optional<Version> Known;
};
}
