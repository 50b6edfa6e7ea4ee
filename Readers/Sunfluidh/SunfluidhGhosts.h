#pragma once

// The solver fills a snapshot's ghosts to meet the boundary conditions, so they show what each end
// is.

#include "Readers/Sunfluidh/SunfluidhRun.h"

namespace wallflow::sunfluidh
{
/// What the ghosts at the two ends of an axis show.
struct GhostEvidence
{
  bool Periodic = false;
  std::array<std::optional<Vector3>, 2> WallVelocities;
};

/// "The lower x end is no wall", and the like, for messages.
std::string EndText(int axis, int side, const std::optional<Vector3>& wallVelocity);

/**
 * Looks at a sample of a snapshot's ghosts. An axis is periodic if they copy the far end. An end is
 * a wall if nothing flows through it, the velocity along it is uniform, and the flow beside it is
 * sheared.
 */
GhostEvidence ExamineGhosts(const std::vector<Header>& headers, const Mesh& mesh, int axis);

/// Adds a line for each end of an axis at which the ghosts clearly show something else than the
/// set-up states. `openings` tells that an inlet or outlet lies across the axis.
void ContradictByGhosts(const std::vector<Header>& headers, const Mesh& mesh, int axis,
  const GhostEvidence& stated, bool openings, Messages& doubts);
}
