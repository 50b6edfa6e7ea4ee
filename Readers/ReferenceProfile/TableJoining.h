#pragma once

// Some files continue their first table in further ones, with more statistics of the same case.

#include "Readers/ReferenceProfile/ProfileDraft.h"

namespace wallflow
{
/// Adds the statistics of a later table that stands at the first's heights, or between them, and
/// returns their number; or -1 if it gives one of the first's again with other values.
Index JoinTable(const ProfileDraft& later, std::size_t number, ProfileDraft& first);
}
