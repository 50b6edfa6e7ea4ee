#pragma once

#include "Common/Core/Field.h"
#include "Readers/IO/InputFile.h"
#include "Readers/Sunfluidh/SunfluidhNames.h"

namespace wallflow::sunfluidh
{
/// Judgement: far beyond any real run.
constexpr Index MostCellsOnAnAxis = Index{ 1 } << 20;

/// All of a res, rst or slice file but its fields. The version gives the layout and the byte order,
/// and each count is checked against the file's size before it is used.
struct Header
{
  std::string Path;
  FileKind Kind = FileKind::Snapshot;
  int Version = 0;
  bool Swapped = false; ///< its byte order is not the host's
  Precision Type = Precision::Single;
  Index3 Stored{ 0, 0, 0 }; ///< with any ghosts
  Index CoordinateSystem = 0;
  bool Staggered = false;
  std::vector<std::string> Names;
  std::array<std::vector<double>, 3> Centres;
  int SliceNormal = -1;
  Index SpaceAverage = 0;
  Index Samples = 0;
  double WindowLength = 0;
  std::vector<double> Times; ///< one a snapshot; NaN where the layout has none
  Index FirstField = 0;      ///< a byte offset
  /// Why the fields cannot be read although the header could; empty for a sound file.
  std::string Damage;
  /// Says so if the file is cut short after some whole snapshots. Times then has only those.
  std::string Loss;

  /// Reads it as of the kind that the name says, else as of the one whose sizes add up. Throws
  /// unless
  /// the header is whole and makes sense. Reads no field.
  static Header Inspect(const std::string& path);

  Box StoredBox() const { return { {}, this->Stored }; }
  Index RealBytes() const { return static_cast<Index>(SizeOf(this->Type)); }
  /// The place of a field among Names. Throws if it is absent.
  Index FieldIndex(const std::string& name) const;
  Index FieldOffset(Index snapshot, Index field) const;
  /// The axis on whose upper faces a field lies, or -1 for one at the centres.
  int StaggeredAxis(Index field) const;
  double DecodeReal(const char* bytes) const;
  double RealAt(const InputFile& file, Index offset) const;
  /// One stored value of the first snapshot. `sample` counts from its first ghost.
  double Value(const InputFile& file, Index field, Index sample) const;
};
}
