#pragma once

// FlowSetup finds the roles as any stage does, and then writes what its user has said into the
// arrays' records, where the stages downstream find it. It also knows a velocity that is three
// scalars, and masks whose sense is open.

#include "Filters/Roles/Roles.h"

namespace wallflow
{
/// What FlowSetup's user says of the input's arrays, beyond what any stage's can.
struct RoleSettings
{
  enum Kinds
  {
    Snapshot = 1,
    Mean
  };
  enum ComputedUnitChoices
  {
    DataUnits = 1,
    WallUnits
  };
  enum MaskSenses
  {
    OneInFluid = 1,
    OneInSolids
  };

  std::array<ArrayChoice, 3> Components;
  ArrayChoice Valid;
  int VelocityKind = 0; ///< 0 for automatic, as are the next two
  int ComputedUnits = 0;
  int MaskSense = 0;
};

/// The arrays that FlowSetup has work to do on.
struct AssignedRoles
{
  ArrayEntry* Vector = nullptr; ///< the velocity, if it is one array
  /// Or else its scalars, of which one may be null. With a Density they are the momentum's, and all
  /// three may be one vector.
  std::array<const ArrayEntry*, 3> Components{};
  ArrayRecord VelocityRecord;
  Messages Rivalry;               ///< of the vector, for a stage that is about to replace it
  std::optional<ArrayEntry> Mask; ///< one that is not yet 1 in the fluid for certain
  bool OnCells = false;
  const ArrayEntry* Density = nullptr; ///< by which the Components are to be divided

  bool HasComponents() const { return this->Components != decltype(this->Components){}; }
};

/// `flow` is the input's description, and `reference` FlowSetup's own ReferenceVelocity.
AssignedRoles AssignRoles(ArrayEntries& arrays, ArrayChoices choices, const RoleSettings& settings,
  const FlowDescription& flow, double reference, Messages& warnings);
}
