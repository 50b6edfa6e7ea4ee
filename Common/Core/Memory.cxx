#include "Common/Core/Memory.h"

#include "Common/Core/Error.h"
#include "Common/Core/Machine.h"

#include <sys/mman.h>

#include <cstdlib>
#include <map>
#include <mutex>
#include <utility>

namespace wallflow
{
namespace
{
constexpr std::size_t HugePage = 2 * MiB;

[[noreturn]] void FailToAllocate(std::size_t bytes, const std::string& reason = "")
{
  Fail("Out of memory for an array of ", bytes / MiB, " MiB", reason,
    ". Select fewer arrays, or use more nodes.");
}

/// Maps a block that starts on a huge page.
void* MapBlock(std::size_t bytes)
{
  void* mapped =
    mmap(nullptr, bytes + HugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED)
  {
    FailToAllocate(bytes);
  }
  const std::size_t before =
    (HugePage - reinterpret_cast<std::uintptr_t>(mapped) % HugePage) % HugePage;
  char* block = static_cast<char*>(mapped) + before;
  if (before > 0)
  {
    munmap(mapped, before);
  }
  munmap(block + bytes, HugePage - before);
  AdviseHugePages(block, bytes);
  return block;
}

struct Blocks
{
  std::mutex Lock;
  std::map<void*, std::size_t> InUse;
  std::multimap<std::size_t, void*> Spare;
  std::size_t SpareBytes = 0;
  std::size_t MostSpareBytes = 512 * MiB;
  std::size_t Allowance = 0; ///< what this rank's blocks may add up to without asking for more

  Blocks()
  {
    if (const char* setting = std::getenv("WALLFLOW_SPARE_MIB"))
    {
      this->MostSpareBytes = std::strtoul(setting, nullptr, 10) * MiB;
    }
  }
};

Blocks& AllBlocks()
{
  static auto* blocks = new Blocks; // never destroyed, since arrays may outlive any static
  return *blocks;
}

/// Of the blocks in use, or of those alone that have yet to be filled.
std::size_t BytesOf(const Blocks& blocks, bool unfilled)
{
  std::size_t bytes = 0;
  for (const auto& [block, size] : blocks.InUse)
  {
    bytes += unfilled && IsResident(block) ? 0 : size;
  }
  return bytes;
}

/// Linux grants more than it has and kills the process on use, so large requests are checked.
/// Blocks that have yet to be filled count too, and the node's other ranks want as much.
void RequireRoom(std::size_t bytes, const Blocks& blocks)
{
  if (bytes < LeastCheckedBytes)
  {
    return;
  }
  const auto less = [](std::size_t a, std::size_t b) { return a - std::min(a, b); };
  const std::size_t available = AvailableMemory();
  const std::size_t promised = BytesOf(blocks, true);
  // Ranks that came first have taken their shares out of what is available.
  const std::size_t share = std::max(
    less(available / RanksOnNode(), promised), less(blocks.Allowance, BytesOf(blocks, false)));
  if (const std::size_t room = std::min(share, less(available, promised)); bytes > room)
  {
    FailToAllocate(bytes,
      Concat(": ", room / MiB, " MiB are left",
        RanksOnNode() > 1 ? Concat(" for each of the node's ", RanksOnNode(), " ranks") : ""));
  }
}
}

void ShareMemory(Communicator& ranks)
{
  if (ranks.Size() > 1)
  {
    Blocks& blocks = AllBlocks();
    const std::lock_guard<std::mutex> lock(blocks.Lock);
    blocks.Allowance =
      AvailableMemory() / RanksOnNode() + BytesOf(blocks, false) + blocks.SpareBytes;
  }
  ranks.Barrier();
}

std::optional<std::size_t> StatedBudget()
{
  const char* setting = std::getenv("WALLFLOW_MEMORY_MIB");
  if (!setting || !*setting)
  {
    return std::nullopt;
  }
  char* end = nullptr;
  const long long mebibytes = std::strtoll(setting, &end, 10);
  if (*end != 0 || mebibytes <= 0 || mebibytes > std::numeric_limits<int>::max())
  {
    Fail("WALLFLOW_MEMORY_MIB must be a positive whole number of MiB; it is '", setting, "'.");
  }
  return mebibytes * MiB;
}

std::size_t FieldBudget()
{
  if (const auto stated = StatedBudget())
  {
    return *stated;
  }
  Blocks& blocks = AllBlocks();
  const std::lock_guard<std::mutex> lock(blocks.Lock);
  return AvailableMemory() / RanksOnNode() + blocks.SpareBytes;
}

void* AllocateField(std::size_t bytes)
{
  void* memory = nullptr;
  if (bytes < MiB)
  {
    if (posix_memalign(&memory, 64, std::max<std::size_t>(bytes, 1)) != 0)
    {
      FailToAllocate(bytes);
    }
    return memory;
  }
  constexpr std::size_t largestPage = 65536;
  bytes = (bytes + largestPage - 1) / largestPage * largestPage;
  Blocks& blocks = AllBlocks();
  const std::lock_guard<std::mutex> lock(blocks.Lock);
  if (const auto spare = blocks.Spare.find(bytes); spare != blocks.Spare.end())
  {
    memory = spare->second;
    blocks.Spare.erase(spare);
    blocks.SpareBytes -= bytes;
  }
  else
  {
    for (const auto& [size, block] : std::exchange(blocks.Spare, {}))
    {
      munmap(block, size);
    }
    blocks.SpareBytes = 0;
    RequireRoom(bytes, blocks);
    memory = MapBlock(bytes);
  }
  blocks.InUse[memory] = bytes;
  return memory;
}

void ReleaseField(void* memory)
{
  Blocks& blocks = AllBlocks();
  const std::lock_guard<std::mutex> lock(blocks.Lock);
  const auto block = blocks.InUse.extract(memory);
  if (!block)
  {
    std::free(memory);
  }
  else if (blocks.SpareBytes + block.mapped() > blocks.MostSpareBytes)
  {
    munmap(memory, block.mapped());
  }
  else
  {
    blocks.Spare.emplace(block.mapped(), memory);
    blocks.SpareBytes += block.mapped();
  }
}
}
