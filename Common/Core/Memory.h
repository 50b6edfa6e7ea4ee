#pragma once

#include <cstddef>
#include <optional>

namespace wallflow
{
class Communicator;

constexpr std::size_t MiB = std::size_t{ 1 } << 20;
/// Judgement: asking the system takes as long as filling about 1 MiB.
constexpr std::size_t LeastCheckedBytes = 32 * MiB;

/// Gives each rank of a node an equal share of the memory that is free now, however late it comes
/// to use it. Collective.
void ShareMemory(Communicator& ranks);

/// The bytes that WALLFLOW_MEMORY_MIB lets a rank fill with fields, if it is set. Throws unless it
/// is a positive number.
std::optional<std::size_t> StatedBudget();
/// That, or else this rank's share of what the system or the job has left.
std::size_t FieldBudget();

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
