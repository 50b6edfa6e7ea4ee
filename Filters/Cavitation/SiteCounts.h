#pragma once

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/**
 * Counts the sites for many thresholds at once. Each cell has a level, that of the first threshold
 * at which it belongs to a site; `count` means never. The result has the change in the number of
 * sites at each level, on rank 0.
 *
 * Every cell drains to a local minimum through cells that are no higher, so each minimum begins a
 * site. Two such basins join at the lowest pass between them, and Kruskal's algorithm finds the
 * passes that join two sites. Only the passes are sorted, so the time is linear in the cells.
 *
 * `levels` is laid out over the held cells, and read at the owned ones. Collective.
 */
std::vector<double> CountSites(const FlowGrid& grid, const std::int32_t* levels, Index count);
}
