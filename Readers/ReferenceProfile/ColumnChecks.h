#pragma once

// The numbers of a column must bear out its name. They are held against what every turbulent flow
// along a smooth wall has in common: the law of the wall, the powers of y+ by which statistics grow
// from the wall, and the sizes of their peaks. The functions are called in this order.

#include "Readers/ReferenceProfile/ProfileDraft.h"

namespace wallflow
{
/// Adds candidates for y+, U+ and y/h among columns without names, by the law of the wall.
void GuessUnnamedColumns(const std::vector<Column>& columns, ProfileDraft& draft);
/// Maps YPlus and Distance, and finds ReTau: from the columns, or else among the header's values.
void MapCoordinates(const std::vector<double>& stated, ProfileDraft& draft);
/// Maps the candidates whose numbers bear out their names.
void MapStatistics(ProfileDraft& draft);
/// Maps the terms of budgets, whose sizes tell whether they are those of k or of one stress.
void MapBudgets(ProfileDraft& draft);
}
