#include "Filters/Saving/AtomicFile.h"

#include "Common/Core/Error.h"

#include <vtksys/SystemTools.hxx>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <random>
#include <utility>

namespace wallflow
{
namespace
{
constexpr const char* Unreadable = "cannot be read: ";
constexpr const char* Unwritable = "cannot be written: ";
constexpr const char* InUse = "is being written by another job or filter";
/// Fact: Linux follows no more links than this.
constexpr int MostLinks = 40;

template <typename Result>
Result Checked(Result result, const char* failure)
{
  if (result < 0)
  {
    Fail(failure, std::strerror(errno));
  }
  return result;
}

struct Descriptor
{
  explicit Descriptor(int number)
    : Number(number)
  {
  }
  ~Descriptor()
  {
    if (this->Number >= 0)
    {
      close(this->Number);
    }
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  int Number;
};

std::array<Index, 3> VersionOf(const struct stat& status)
{
  return { static_cast<Index>(status.st_ino), status.st_size, status.st_mtime };
}

/// Makes `part` an empty file that no other process writes.
void Claim(std::string& path, Descriptor& part)
{
  constexpr int flags = O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK;
  part.Number = Checked(open(path.c_str(), flags, 0666), Unwritable);
  if (flock(part.Number, LOCK_EX | LOCK_NB) != 0)
  {
    if (errno == EWOULDBLOCK)
    {
      Fail(InUse);
    }
    // Some parallel file systems have no locks. There each writer takes a name of its own.
    close(std::exchange(part.Number, -1));
    unlink(path.c_str());
    path += Concat(std::hex, std::random_device()());
    part.Number = Checked(open(path.c_str(), flags | O_EXCL, 0666), Unwritable);
  }
  // Whoever had the lock before may have renamed the file that was opened.
  struct stat opened = {};
  struct stat named = {};
  if (fstat(part.Number, &opened) != 0 || stat(path.c_str(), &named) != 0 ||
    opened.st_ino != named.st_ino)
  {
    Fail(InUse);
  }
  Checked(ftruncate(part.Number, 0), Unwritable);
}
}

AtomicFile::AtomicFile(const std::string& path)
  : Path(path)
{
  using Tools = vtksys::SystemTools;
  std::string target;
  for (int n = 0; n < MostLinks && Tools::ReadSymlink(this->Path, target); ++n)
  {
    this->Path = Tools::FileIsFullPath(target)
      ? target
      : this->Path.substr(0, this->Path.rfind('/') + 1).append(target);
  }
  this->Known = this->Look();
}

std::optional<AtomicFile::Version> AtomicFile::Look() const
{
  struct stat status = {};
  if (const int result = stat(this->Path.c_str(), &status); result != 0)
  {
    Checked(errno == ENOENT ? 0 : result, Unreadable);
    return {};
  }
  if (!S_ISREG(status.st_mode))
  {
    Fail("is ", S_ISDIR(status.st_mode) ? "a folder" : "no ordinary file");
  }
  return VersionOf(status);
}

Bytes AtomicFile::Read(Index most) const
{
  const Descriptor file(Checked(open(this->Path.c_str(), O_RDONLY | O_CLOEXEC), Unreadable));
  Bytes bytes(std::min<Index>(most, Checked(lseek(file.Number, 0, SEEK_END), Unreadable)));
  for (Index done = 0; done < Length(bytes);)
  {
    const ssize_t count = pread(file.Number, &bytes[done], bytes.size() - done, done);
    bytes.resize(count == 0 ? done : bytes.size());
    done += count < 0 && errno == EINTR ? 0 : Checked(count, Unreadable);
  }
  return bytes;
}

void AtomicFile::Replace(const std::function<void(const ByteSink&)>& writeAll)
{
  const auto requireUnchanged = [&]
  {
    if (const auto found = this->Look(); found && found != this->Known)
    {
      Fail(InUse);
    }
  };
  requireUnchanged(); // or this job would take the lock from the one that may go on
  std::string partPath = this->Path + ".part";
  Descriptor part(-1);
  Claim(partPath, part);
  struct stat status = {};
  try
  {
    if (stat(this->Path.c_str(), &status) == 0)
    {
      Checked(access(this->Path.c_str(), W_OK), Unwritable);
      fchmod(part.Number, status.st_mode & 0777); // which not every file system can
    }
    writeAll(
      [&](std::string_view bytes)
      {
        while (!bytes.empty())
        {
          const ssize_t count = write(part.Number, bytes.data(), bytes.size());
          bytes.remove_prefix(count < 0 && errno == EINTR ? 0 : Checked(count, Unwritable));
        }
      });
    Checked(fsync(part.Number), Unwritable);
    Checked(fstat(part.Number, &status), Unwritable);
    requireUnchanged();
    Checked(std::rename(partPath.c_str(), this->Path.c_str()), Unwritable);
  }
  catch (...)
  {
    unlink(partPath.c_str());
    throw;
  }
  this->Known = VersionOf(status);
}
}
