#pragma once

#include "Filters/Input/FlowInput.h"
#include "Filters/Statistics/Snapshot.h"

namespace wallflow
{
/// Which of a snapshot's fields a stage has use for, beside the velocity.
struct SnapshotNeeds
{
  std::optional<Need> Velocity = Need::WholeFlow; ///< none for a stage that works on Scalars alone
  bool Pressure = false;
  bool Temperature = false;
  bool StoredMoments = false;
  ///@{
  /// For the snapshot's Others: every array whose mean has a meaning, the velocity first; or those
  /// that the user has chosen, each with its property.
  bool Everything = false;
  std::vector<std::pair<const char*, ArrayChoice>> Scalars{};
  ///@}
  bool Cavitating = false;
  bool Fluid = false; ///< for the grid's Material
};

/// The arrays of one time step in their roles. The velocity must have been taken. Collective.
Snapshot ReadSnapshot(
  FlowInput& input, const Roles& roles, const SnapshotNeeds& needs, Request& request);
}
