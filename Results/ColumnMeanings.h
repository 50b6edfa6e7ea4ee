#pragma once

#include "Common/Core/ArrayRecord.h"
#include "Readers/ReferenceProfile/OwnTable.h"

namespace wallflow
{
/// In words, what each column holds. Those of WallFlow's tables and maps are known by their names,
/// and by the columns beside them. Any other array may have such a name by chance, so only its
/// record counts.
std::vector<std::string> MeaningsOf(const OwnTable& table, bool isTable,
  const std::function<std::optional<ArrayRecord>(const std::string&)>& recordOf);
}
