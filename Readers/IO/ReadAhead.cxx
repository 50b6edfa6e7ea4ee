#include "Readers/IO/ReadAhead.h"

#include <fcntl.h>
#include <unistd.h>

namespace wallflow
{
namespace
{
/// Judgement: more might be pushed out of the cache again before it is used.
constexpr Index MostBytes = Index{ 512 } << 20;
/// Judgement: Linux cuts a request short at the device's limit, which is seldom below this.
constexpr Index BytesPerRequest = Index{ 256 } << 10;

void Advise(
  [[maybe_unused]] int descriptor, [[maybe_unused]] Index offset, [[maybe_unused]] Index bytes)
{
#if defined(POSIX_FADV_WILLNEED)
  posix_fadvise(descriptor, offset, bytes, POSIX_FADV_WILLNEED);
#endif
}
}

ReadAhead::ReadAhead(std::vector<FileSpans> files)
{
  this->Threads[0] = std::thread([this, wanted = std::move(files)] { this->Fetch(wanted); });
}

ReadAhead::~ReadAhead()
{
  this->Abandoned = true;
  for (std::thread& thread : this->Threads)
  {
    if (thread.joinable())
    {
      thread.join();
    }
  }
}

void ReadAhead::Fetch(const std::vector<FileSpans>& files) const
{
  Index asked = 0;
  const auto goesOn = [&] { return asked < MostBytes && !this->Abandoned; };
  for (const FileSpans& file : files)
  {
    const int descriptor =
      goesOn() ? open(file.Path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;
    if (descriptor < 0)
    {
      continue;
    }
    for (const auto& [begin, end] : file.Spans)
    {
      for (Index offset = begin; offset < end && goesOn(); offset += BytesPerRequest)
      {
        const Index bytes = std::min(BytesPerRequest, end - offset);
        Advise(descriptor, offset, bytes);
        asked += bytes;
      }
    }
    close(descriptor);
  }
}

void ReadAhead::Rehearse(FieldSource& source, Index step)
{
  this->Threads[1] = std::thread(
    [&source, step]
    {
      try
      {
        source.Describe(step);
      }
      catch (const std::exception&) // NOLINT(bugprone-empty-catch): reported if the step is read
      {
      }
    });
}
}
