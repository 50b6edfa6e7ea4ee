#include "Common/Core/Machine.h"

#include <dlfcn.h>
#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include <fstream>
#include <map>
#include <numeric>
#include <sstream>
#include <thread>

namespace wallflow
{
namespace
{
constexpr std::size_t Unlimited = std::numeric_limits<std::size_t>::max();

int coreShare = 0;
int ranksOnNode = 1;

/// The lines of a file that are a name and a number.
std::map<std::string, std::size_t> NamedNumbers(const std::string& path)
{
  std::ifstream table(path);
  table.imbue(std::locale::classic());
  std::map<std::string, std::size_t> numbers;
  std::string name;
  for (std::size_t number = 0; table >> name >> number;)
  {
    numbers[name] = number;
    table.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
  }
  return numbers;
}

std::size_t NumberIn(const std::string& path, std::size_t fallback)
{
  std::ifstream file(path);
  file.imbue(std::locale::classic());
  std::size_t number = 0;
  return file >> number ? number : fallback;
}

/// The least room in a control group and in those above it. Cached files give way, so they are
/// room.
std::size_t RoomInGroups(const std::string& mount, std::string group, bool unified)
{
  std::size_t room = Unlimited;
  for (group += "/"; !group.empty(); group.erase(group.rfind('/')))
  {
    const std::string folder = mount + group.substr(0, group.rfind('/')) + "/memory.";
    const std::size_t limit = NumberIn(folder + (unified ? "max" : "limit_in_bytes"), Unlimited);
    if (limit < Unlimited / 4)
    {
      auto statistics = NamedNumbers(folder + "stat");
      const std::string all = unified ? "" : "total_";
      const std::size_t cached =
        statistics[all + "inactive_file"] + statistics[all + "active_file"];
      const std::size_t used = NumberIn(folder + (unified ? "current" : "usage_in_bytes"), 0);
      room = std::min(room, limit + cached - std::min(used, limit + cached));
    }
  }
  return room;
}
}

std::vector<Index> AllowedCores()
{
  std::vector<Index> cores;
#if defined(__linux__)
  cpu_set_t mask;
  if (sched_getaffinity(0, sizeof(mask), &mask) == 0)
  {
    for (int core = 0; core < CPU_SETSIZE; ++core)
    {
      if (CPU_ISSET(core, &mask))
      {
        cores.push_back(core);
      }
    }
  }
#endif
  if (cores.empty())
  {
    cores.resize(std::max(1U, std::thread::hardware_concurrency()));
    std::iota(cores.begin(), cores.end(), 0);
  }
  return cores;
}

bool IsBoundByOpenMP()
{
  const auto given = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "omp_get_num_procs"));
  return given && given() > Length(AllowedCores());
}

void ShareNode(Communicator& ranks)
{
  if (coreShare > 0 || ranks.Size() == 1)
  {
    return;
  }
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  const auto host = static_cast<Index>(std::hash<std::string>()(name.data()));
  using Claim = std::array<Index, 2>;
  std::vector<Claim> mine;
  for (const Index core : AllowedCores())
  {
    mine.push_back({ host, core });
  }
  const std::vector<Claim> all = ranks.AllGather(mine);
  const std::vector<Index> hosts = ranks.AllGather(std::vector<Index>{ host });
  double share = 0;
  for (const Claim& claim : mine)
  {
    share += 1.0 / static_cast<double>(std::count(all.begin(), all.end(), claim));
  }
  coreShare = std::max(1, static_cast<int>(share + 1e-6));
  ranksOnNode = static_cast<int>(std::count(hosts.begin(), hosts.end(), host));
}

int CoreShare()
{
  return coreShare > 0 ? coreShare : static_cast<int>(AllowedCores().size());
}

int RanksOnNode()
{
  return ranksOnNode;
}

std::size_t AvailableMemory(const std::string& root)
{
  auto system = NamedNumbers(root + "/proc/meminfo");
  std::size_t available = 1024 * (system["MemAvailable:"] + system["SwapFree:"]);
  available = available > 0 ? available : Unlimited;

  // Each line is number:controllers:path. The one hierarchy of version 2 names no controllers.
  std::ifstream groups(root + "/proc/self/cgroup");
  for (std::string number, controllers, path; std::getline(groups, number, ':') &&
       std::getline(groups, controllers, ':') && std::getline(groups, path);)
  {
    const bool unified = controllers.empty();
    if ((unified || controllers.find("memory") != std::string::npos) && path.rfind('/', 0) == 0)
    {
      const std::string mount = root + (unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory");
      available = std::min(available, RoomInGroups(mount, path, unified));
    }
  }
  return available;
}

void AdviseHugePages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes)
{
#if defined(MADV_HUGEPAGE)
  madvise(block, bytes, MADV_HUGEPAGE);
#endif
}

bool IsResident([[maybe_unused]] void* page)
{
#if defined(__linux__)
  unsigned char state = 1;
  return mincore(page, 1, &state) != 0 || (state & 1) != 0;
#else
  return true;
#endif
}
}
