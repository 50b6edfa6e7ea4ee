#pragma once

#include "Readers/ReferenceProfile/OwnTable.h"

namespace wallflow
{
/// In words, what each column of one of WallFlow's tables or maps holds. They are known by their
/// names, and by the columns beside them.
std::vector<std::string> MeaningsOf(const OwnTable& table);
}
