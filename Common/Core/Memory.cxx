#include "Common/Core/Memory.h"

#include "Common/Core/Error.h"

#include <sys/mman.h>

#include <cstdlib>
#include <fstream>
#include <limits>
#include <map>
#include <mutex>
#include <utility>

namespace wallflow
{
namespace
{
constexpr std::size_t MiB = std::size_t{ 1 } << 20;
constexpr std::size_t HugePage = 2 * MiB;

/// Linux grants more than it has and kills the process on use, so large requests are checked.
std::size_t AvailableBytes()
{
  std::ifstream table("/proc/meminfo");
  table.imbue(std::locale::classic());
  std::size_t available = 0;
  std::string name;
  std::size_t kibibytes = 0;
  while (table >> name >> kibibytes)
  {
    available += name == "MemAvailable:" || name == "SwapFree:" ? kibibytes * 1024 : 0;
    table.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
  }
  return available > 0 ? available : std::numeric_limits<std::size_t>::max();
}

[[noreturn]] void FailToAllocate(std::size_t bytes)
{
  Fail(
    "Out of memory for an array of ", bytes / MiB, " MiB. Select fewer arrays, or use more nodes.");
}

/// Maps a block that starts on a huge page.
void* MapBlock(std::size_t bytes)
{
  void* mapped = bytes > 256 * MiB && bytes > AvailableBytes()
    ? MAP_FAILED
    : mmap(nullptr, bytes + HugePage, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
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
#if defined(MADV_HUGEPAGE)
  madvise(block, bytes, MADV_HUGEPAGE);
#endif
  return block;
}

struct Blocks
{
  std::mutex Lock;
  std::map<void*, std::size_t> InUse;
  std::multimap<std::size_t, void*> Spare;
  std::size_t SpareBytes = 0;
  std::size_t MostSpareBytes = 512 * MiB;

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
