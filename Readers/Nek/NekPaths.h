#pragma once

// The names of field files: case, file number, ".f", counter. A case's name may end in a digit, so
// only a header or an index can tell where the file number starts.

#include "Readers/Nek/NekHeader.h"

namespace wallflow::nek
{
/// The number after ".f"; -1 if the name has none.
Index CounterOf(const std::string& path);

bool IsIndex(const std::string& path);
/// One file of each step that fits the index's template. Its counts are not used, since they are
/// often stale. Throws if there is none.
std::vector<std::string> StepsOfIndex(const std::string& path);

/// The files of a header's step, by their numbers. The list ends with the first that is missing.
std::vector<std::string> PartsOf(const Header& header);

/// The files that may hold the mesh of a step, the likeliest first: the earlier ones of its series,
/// the later ones, and then those of the series whose name lacks a prefix such as avg.
std::vector<std::string> MeshCandidates(const std::string& path);
}
