#pragma once

#include "Filters/Grid/FlowGrid.h"

#include <cmath>

namespace wallflow
{
/// A sum of cell volumes that has the same bits in any order, so that sites of equal size are
/// numbered alike on any number of ranks. Each volume is split in two parts whose sums are exact.
struct ExactVolume
{
  double High = 0;
  double Low = 0;

  /// `bound` is a power of two, at least the grid's volume.
  void Add(double volume, double bound)
  {
    const double high = (volume + bound) - bound;
    const double smallBound = bound * 0x1.8p-18;
    this->High += high;
    this->Low += ((volume - high) + smallBound) - smallBound;
  }
  double Value() const { return this->High + this->Low; }
};

/// Where some cells lie.
struct Whereabouts
{
  Vector3 Moment{}; ///< volume times position
  Vector3 Lower{ Infinity, Infinity, Infinity };
  Vector3 Upper{ -Infinity, -Infinity, -Infinity };

  void Reach(const Vector3& place);
  void Absorb(const Whereabouts& other, double volume, const Vector3& shift = {});
};

/// Connected cells within one rank's piece, or several such parts joined.
struct Fragment
{
  ExactVolume Volume;
  Index Cells = 0;
  Index FirstCell = std::numeric_limits<Index>::max(); ///< in the whole grid's order
  double Minimum = Infinity;
  Whereabouts Own;     ///< in the grid's own coordinates
  Whereabouts InSpace; ///< on a curved grid

  void Absorb(const Fragment& other, const Vector3& shift = {});
};

/// Two fragments that share a face. To lies one period on along WrappedAxis, unless that is -1.
struct Contact
{
  std::int32_t From;
  std::int32_t To;
  std::int32_t WrappedAxis;
};

struct Site
{
  Fragment Whole;
  Vector3 Centroid{};    ///< of the unwrapped site, brought back into the box; in space
  Vector3 OwnCentroid{}; ///< the same in the grid's own coordinates
  Vector3 Extent{};
  std::array<bool, 3> Closed{}; ///< it meets itself around that axis
};

/// Joins fragments into sites of at least `minimumCells`, largest first. `siteOf` receives the site
/// of each fragment, or -1.
std::vector<Site> MergeFragments(const std::vector<Fragment>& fragments,
  const std::vector<Contact>& contacts, const FlowGrid& grid, Index minimumCells,
  std::vector<std::int32_t>& siteOf);
}
