#pragma once

// A few of a grid's samples, for checks that must cost little. They are spread evenly but not
// regularly, so that no wave hides between them, and are the same on any number of ranks.

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// Calls visit(n) for one number out of each `step` of those below `count`.
template <typename Visit>
void ForOneOfEach(Index step, Index count, Visit&& visit)
{
  for (Index first = 0; first < count; first += step)
  {
    // Fibonacci hashing.
    const auto scattered = static_cast<Index>((first + 1ULL) * 0x9E3779B97F4A7C15ULL >> 33U);
    visit(first + scattered % std::min(step, count - first));
  }
}

/// Calls visit(at, sample) for this rank's fluid among at most `samples` of those at hand.
template <typename Visit>
void ForSomeSamples(const FlowGrid& grid, Index samples, Visit&& visit)
{
  const Box all = grid.AtHand();
  ForOneOfEach(1 + (all.Count() - 1) / samples, all.Count(),
    [&](Index n)
    {
      const Index row = n / all.Size(0);
      const Index3 at{ all.Begin[0] + n % all.Size(0), all.Begin[1] + row % all.Size(1),
        all.Begin[2] + row / all.Size(1) };
      if (grid.Owned().Contains(at) && grid.IsFluid(grid.Held().Offset(at)))
      {
        visit(at, grid.Held().Offset(at));
      }
    });
}

/// Calls visit(start, count) for this rank's part of as many rows as hold about `samples`.
template <typename Visit>
void ForSomeRows(const FlowGrid& grid, Index samples, Visit&& visit)
{
  const Box all = grid.AtHand();
  const Box& owned = grid.Owned();
  ForOneOfEach(1 + (all.Count() - 1) / samples, all.Size(1) * all.Size(2),
    [&](Index row)
    {
      const Index3 start{ owned.Begin[0], all.Begin[1] + row % all.Size(1),
        all.Begin[2] + row / all.Size(1) };
      if (owned.Contains(start))
      {
        visit(start, owned.Size(0));
      }
    });
}
}
