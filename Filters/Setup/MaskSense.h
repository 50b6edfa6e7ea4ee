#pragma once

// Solvers mark either the fluid or the solids with 1. A solid is assumed to move as one, if at all.

#include "Common/Core/Provenance.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// What some parts of a grid have shown of its mask. One part alone may be all fluid, or all solid.
struct MaskFinding
{
  Vector3 Counts{};                 ///< of negative values, zeros and positive values
  std::optional<double> FluidValue; ///< none for an array that marks something else
  bool Judged = false;
  Provenance Origins;
};

/// The values of a mask, and which of them count as its 1.
class MaskValues
{
public:
  /// Adds the grid's values to those that have been `seen`. Collective.
  MaskValues(const FlowGrid& grid, const Field& values, MaskFinding& seen);
  bool CountsAsOne(double value) const;
  bool IsSet(Index sample) const { return this->CountsAsOne(this->Values.Get(sample)); }
  /// A value that counts as 1, or one that does not.
  double Example(bool one) const;
  bool Varies() const { return this->Differ; }
  /// Whether its values differ, and yet all count alike.
  bool IsUnreadable() const { return this->Unreadable; }

private:
  Field Values;
  Vector3 Counts{};
  bool Differ = false;
  bool Unreadable = false;
  bool Signed = false; ///< its two sides are positive and negative, and not 0 and any other number
};

/// Whether a mask is 1 in the fluid, judged by the side on which the velocity does not vary;
/// nothing if it varies on both. Collective.
std::optional<bool> IsOneInFluid(
  const FlowGrid& grid, const MaskValues& mask, const Field& velocity);

/// Writes 1 for the samples that are fluid both in the grid and by the mask, and 0 for the others.
void ApplyMask(const FlowGrid& grid, const MaskValues& mask, bool oneInFluid, unsigned char* fluid);
}
