#pragma once

#include "Filters/Grid/Accumulator.h"
#include "Filters/Grid/Ledger.h"
#include "Filters/Walls/WallReference.h"

namespace wallflow
{
/// What the planes of a profile hold: how much of them is fluid, and how many samples counted. A
/// sample that is missing is still fluid. A grid without solids or missing samples takes no pass.
class Census
{
public:
  explicit Census(const Bins& planes);

  /// A sample counts if all `fields` are finite at it, as all do unless `anyMissing` on this rank.
  /// Collective.
  void Add(const FlowGrid& grid, const std::vector<Field>& fields, bool anyMissing);
  void Keep(const Ledger& ledger) { ledger.Sum("Census", this->Sums); }

  ///@{
  /// On the rows of a table. Folded halves add their samples.
  Profile FluidFractions(const WallRows& rows) const;
  Profile Samples(const WallRows& rows) const;
  ///@}
  /// The solid's volume over the plan area, in the half or halves that are in use: the mean height
  /// of a rough wall above its troughs.
  double MeanHeight(const WallRows& rows, const Axis& normal) const;

private:
  Bins Places;
  Accumulator Sums; ///< the weight is the volume of the cells; then the fluid's, and the count
};
}
