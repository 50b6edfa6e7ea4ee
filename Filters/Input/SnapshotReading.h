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
  bool Tested = false;

  /// For a stage that repeats the test of a CavitationThreshold upstream.
  static SnapshotNeeds OfCavitationTest()
  {
    SnapshotNeeds needs{ std::nullopt };
    needs.Tested = true;
    return needs;
  }
};

/// The array on whose samples a stage works, if it needs no velocity.
ArrayEntry LeadingScalar(const InputCatalogue& catalogue, const SnapshotNeeds& needs);

/// The arrays of one time step in their roles. The velocity must have been taken. Collective.
Snapshot ReadSnapshot(
  FlowInput& input, const Roles& roles, const SnapshotNeeds& needs, Request& request);
}
