#pragma once

#include "Filters/Cavitation/Sites.h"

namespace wallflow
{
/// The volume of an earlier site that lands in a later one.
struct Overlap
{
  std::int32_t From;
  std::int32_t To;
  double Volume;
};

/**
 * Moves each site of an earlier snapshot by its shift, and looks up the later snapshot's label at
 * the centre of each of its cells, across periodic ends and ranks. Rank 0 gets each pair of sites
 * once, the largest overlap first. The volumes do not depend on threads or ranks. Collective.
 */
std::vector<Overlap> FindOverlaps(const FlowGrid& grid, const std::vector<SiteRun>& earlier,
  const std::vector<Vector3>& shifts, const std::int32_t* labels);

/// How a site stands to the ends of the grid that are neither periodic nor walls.
enum class EndContact : unsigned char
{
  None,
  WhenCarried,
  Touches
};

/// For each site, whether it touches such an end or an opening, or does so once it is moved by its
/// shift. An axis of one sample has no ends. Collective.
std::vector<EndContact> FindEndContacts(
  const FlowGrid& grid, const std::vector<SiteRun>& runs, const std::vector<Vector3>& shifts);
}
