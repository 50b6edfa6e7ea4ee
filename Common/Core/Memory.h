#pragma once

#include <cstddef>

namespace wallflow
{
class Communicator;

/// Gives each rank of a node an equal share of the memory that is free now, however late it comes
/// to use it. Collective.
void ShareMemory(Communicator& ranks);

/**
 * Uninitialised memory for a field. Throws if the machine lacks it.
 *
 * Touching fresh pages costs more than most kernels. So large blocks ask for huge pages, and a
 * released one waits for the next request of its size, which is what a changed setting or the next
 * time step makes. A request that finds none gives them all back first, so they never raise the
 * plugin's peak. At most WALLFLOW_SPARE_MIB (512) wait at a time.
 */
void* AllocateField(std::size_t bytes);
void ReleaseField(void* memory);
}
