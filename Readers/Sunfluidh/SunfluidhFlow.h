#pragma once

// From what a run's files state or show to the FlowDescription of the part that is read.

#include "Readers/Sunfluidh/SunfluidhRun.h"

namespace wallflow::sunfluidh
{
/// Describes a run from its set-up, else from ghosts: those of the borrowed snapshot, or else of
/// `wholeSnapshot`, which is the step itself if that is all subdomains of a snapshot, or null.
FlowDescription DescribeFlow(const Run& run, const std::vector<Header>* wholeSnapshot,
  bool allSubdomains, Provenance& origins);

/// Where the periodic axes and walls of the set-up disagree with the ghosts of a snapshot.
Messages CompareSetupWithGhosts(const Run& run);
}
