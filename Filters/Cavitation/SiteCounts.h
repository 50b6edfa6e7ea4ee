#pragma once

#include "Common/Core/Memory.h"
#include "Filters/Grid/FlowGrid.h"

#include <memory>

namespace wallflow
{
/**
 * Counts the sites for many thresholds at once. Each cell has a level, that of the first threshold
 * at which it belongs to a site.
 *
 * A row of cells falls into basins, each around a local minimum, at whose level it begins a site.
 * Two basins join at the lowest pass between them, and Kruskal's algorithm finds the passes that
 * join two sites. Between two rows, a pass lies only where the higher of their levels has a local
 * minimum: any other face is reached from there without going higher. So most cells are only
 * compared with their neighbours, many at a time.
 */
class SiteCounter
{
public:
  using Level = std::int32_t;

  /// The level `never` is that of cells which belong to no site.
  SiteCounter(const FlowGrid& grid, Level never);

  /// Every cell that the rank owns must be set, some of a row at a time. Threads may do so at once.
  void Set(const Index3& start, Index count, const Level* levels);
  /// The change in the number of sites at each level, on rank 0. Collective.
  std::vector<double> Changes() const;

private:
  class Basins;

  Index Offset(const Index3& at) const
  {
    return at[0] - this->Owned.Begin[0] + this->Row * (at[1] - this->Owned.Begin[1]) +
      this->Plane * (at[2] - this->Owned.Begin[2]);
  }

  const FlowGrid& Grid;
  Box Owned;
  Level Never;
  ///@{
  /// Each row, each plane and the whole are bordered by Never, so the cells form one long line.
  Index Row;
  Index Plane;
  Index Words;
  std::unique_ptr<void, void (*)(void*)> Memory{ nullptr, ReleaseField };
  Level* Levels;
  ///@}
};
}
