#pragma once

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// Whether two snapshots have the same grid, periods and viscosity. Wall units differ from one to
/// the next, for example.
bool AreAlike(const FlowGrid& first, const FlowGrid& second);
/// Advice for two that are not alike.
std::string HowToMakeAlike(const FlowGrid& first, const FlowGrid& second);
}
