#include "Common/Core/Memory.h"

#include "Common/Core/Error.h"

#include <sys/mman.h>

#include <cstdlib>
#include <fstream>
#include <limits>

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
}

void* AllocateField(std::size_t bytes)
{
  const bool large = bytes >= HugePage;
  void* memory = nullptr;
  if ((bytes > 256 * MiB && bytes > AvailableBytes()) ||
    posix_memalign(&memory, large ? HugePage : 64, std::max<std::size_t>(bytes, 1)) != 0)
  {
    Fail("Out of memory for an array of ", bytes / MiB,
      " MiB. Select fewer arrays, or use more nodes.");
  }
#if defined(MADV_HUGEPAGE)
  if (large)
  {
    madvise(memory, bytes, MADV_HUGEPAGE);
  }
#endif
  return memory;
}
}
