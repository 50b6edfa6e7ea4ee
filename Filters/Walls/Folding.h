#pragma once

#include "Filters/Walls/Gap.h"

namespace wallflow
{
enum class Half
{
  Folded,
  Lower,
  Upper,
  WholeGap
};

/// Turns profiles over a gap's rows into profiles over the distance from a wall. Halves with
/// different grids are interpolated by cubics.
class Folding
{
public:
  /// Throws if the half has no wall.
  Folding(const Gap& gap, const Axis& normal, Half half);

  /// Increasing.
  const Profile& Distances() const { return this->Distance; }
  bool JoinsHalves() const { return this->Joins; }
  /// The wall from which a row of the gap, counted from its first, is seen; -1 if it is not in use.
  /// Where halves are joined, the middle goes to the lower wall.
  int SideOf(Index row) const { return this->Sides[row]; }

  /// Each of the `sides` is a profile from the gap's first row on, in that wall's own frame.
  Profile Apply(const std::array<Profile, 2>& sides) const;

private:
  struct Share
  {
    Index Target;
    Index Row;
    int Side;
    double Weight;
  };

  bool Joins;
  Profile Distance;
  std::vector<Share> Shares;
  std::vector<int> Sides;
};
}
