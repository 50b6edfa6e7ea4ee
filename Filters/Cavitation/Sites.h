#pragma once

#include "Common/Core/Table.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// The cells of one site from Begin to End along x, in the row J, K.
struct SiteRun
{
  std::int32_t Site;
  std::int32_t Begin;
  std::int32_t End;
  std::int32_t J;
  std::int32_t K;
};

struct SiteReport
{
  Table Sites;         ///< a row a site on rank 0; the single values on every rank
  Index NonFinite = 0; ///< fluid samples that belong to no site because they have no value
  Index Count = 0;
  std::vector<SiteRun> Runs;               ///< of this rank's own cells
  std::vector<std::array<bool, 3>> Closed; ///< on rank 0: the axes around which a site meets itself
  std::vector<Vector3> OwnCentroids;       ///< likewise, in the grid's own coordinates
};

/**
 * Labels the regions of fluid cells, joined by faces, where a field is below a value: 0 for the
 * largest, -1 for none. Each rank joins runs of cells along x within its piece; rank 0 then joins
 * those parts across pieces and periodic ends, so no rank holds more than its own cells.
 * Collective.
 */
SiteReport LabelSites(
  const FlowGrid& grid, const Field& field, double below, Index minimumCells, std::int32_t* labels);

/// For each field, its mean in each site by volume, with the components interleaved. A sample that
/// is not finite is left out of that field's mean. Collective.
std::vector<std::vector<double>> MeansInSites(
  const FlowGrid& grid, const SiteReport& sites, const std::vector<Field>& fields);

/// By axis, the plane of cells that follows a rank's own, which may lie a period on. It is empty at
/// an end that does not wrap.
std::vector<Box> PlanesBeyond(const FlowGrid& grid, int rank);

/// A power of two that is at least the grid's volume, for ExactVolume.
double VolumeBound(const FlowGrid& grid);
}
