#pragma once

// What the system tells of this node. Calls that only Linux has stand here, each with a fallback.

#include "Common/Core/Communicator.h"

namespace wallflow
{
/// The cores that this process may run on.
std::vector<Index> AllowedCores();

/// Whether an OpenMP library has tied this thread, and so all that it starts, to a part of the
/// cores that the process was given.
bool IsBoundByOpenMP();

/// Divides each node's cores among its ranks. Collective.
void ShareNode(Communicator& ranks);
/// This rank's cores, from the affinity masks of all on its node.
int CoreShare();
int RanksOnNode();

/// The bytes that may still be used before the system, or a control group such as a Slurm job's,
/// kills the process. `root` stands before /proc and /sys.
std::size_t AvailableMemory(const std::string& root = "");

/// Asks for huge pages, where there are any.
void AdviseHugePages(void* block, std::size_t bytes);
/// Whether the page at an aligned address has been used, and so counts in AvailableMemory.
bool IsResident(void* page);
}
