#pragma once

// Named numbers and texts as a .npz file, which numpy.load reads: a ZIP64 archive of .npy files,
// without compression. Each has a CRC-32 and all else follows from them, so any damage shows.

#include "Common/Core/Metadata.h"

#include <string_view>

namespace wallflow
{
using ByteSink = std::function<void(std::string_view)>;

void WriteArchive(const Metadata& entries, const ByteSink& write);

/// Whether the first bytes of a file may be those of an archive.
bool StartsAsArchive(std::string_view bytes);
/// Takes only what WriteArchive gives. An Error says what else the file "is".
Metadata ReadArchive(std::string_view bytes);
}
