#pragma once

#include "Filters/Input/FlowInput.h"
#include "Filters/Statistics/Snapshot.h"

namespace wallflow
{
/// Which of a snapshot's fields a stage has use for, beside the velocity.
struct SnapshotNeeds
{
  Need Velocity = Need::WholeFlow;
  bool Pressure = false;
  bool Temperature = false;
  bool StoredMoments = false;
};

/// The arrays of one time step in their roles. The velocity must have been taken. Collective.
Snapshot ReadSnapshot(
  FlowInput& input, const Roles& roles, const SnapshotNeeds& needs, Request& request);
}
