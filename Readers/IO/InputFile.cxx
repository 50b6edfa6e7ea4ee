#include "Readers/IO/InputFile.h"

#include <vtksys/SystemTools.hxx>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

namespace wallflow
{
InputFile::InputFile(std::string path)
  : Name(std::move(path))
  // Without O_NONBLOCK, opening a pipe would wait for a writer.
  , Descriptor(open(this->Name.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC))
{
  if (this->Descriptor < 0)
  {
    Fail(this->Name, ": cannot be opened: ", std::generic_category().message(errno), ".");
  }
  struct stat status = {};
  if (fstat(this->Descriptor, &status) != 0 || !S_ISREG(status.st_mode))
  {
    close(this->Descriptor);
    Fail(this->Name, ": is not a regular file.");
  }
  this->ByteCount = status.st_size;
}

InputFile::~InputFile()
{
  close(this->Descriptor);
}

void InputFile::Read(Index offset, Index bytes, void* target) const
{
  for (Index done = 0; done < bytes;)
  {
    const Index got =
      pread(this->Descriptor, static_cast<char*>(target) + done, bytes - done, offset + done);
    if (got == 0)
    {
      Fail(this->Name, ": is cut short: expected at least ", offset + bytes, " bytes.");
    }
    if (got < 0 && errno != EINTR)
    {
      Fail(this->Name, ": cannot be read: ", std::generic_category().message(errno), ".");
    }
    done += std::max<Index>(got, 0);
  }
}

bool IsRegularFile(const std::string& path)
{
  struct stat status = {};
  return stat(path.c_str(), &status) == 0 && S_ISREG(status.st_mode);
}

std::string FileNameOf(const std::string& path)
{
  return vtksys::SystemTools::GetFilenameName(path);
}

std::string Beside(const std::string& path, const std::string& name)
{
  return path.substr(0, path.size() - FileNameOf(path).size()) + name;
}
}
