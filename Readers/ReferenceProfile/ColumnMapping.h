#pragma once

// The property ColumnMapping, by which the user says what a column is. No check overrules it.

#include "Readers/ReferenceProfile/ProfileDraft.h"

namespace wallflow
{
/// Lets entries such as "uuPlus=urms^2; WPlus=none" overrule the candidates. Throws on a bad one.
void ApplyColumnMapping(
  const std::string& text, const std::vector<Column>& columns, ProfileDraft& draft);
}
