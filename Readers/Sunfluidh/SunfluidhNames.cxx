#include "Readers/Sunfluidh/SunfluidhNames.h"

#include "Readers/IO/InputFile.h"
#include "Readers/IO/TextFile.h"

#include <vtksys/Directory.hxx>
#include <vtksys/SystemTools.hxx>

namespace wallflow::sunfluidh
{
namespace
{
using Paths = vtksys::SystemTools;

/// The parts of NAME.d between its underscores; none for another ending or an empty part.
std::vector<std::string> WordsOf(const std::string& path)
{
  const std::string name = Lower(FileNameOf(path));
  if (name.size() < 3 || name.compare(name.size() - 2, 2, ".d") != 0)
  {
    return {};
  }
  const auto pieces = Split(std::string_view(name).substr(0, name.size() - 2), "_");
  if (Length(pieces) != std::count(name.begin(), name.end(), '_') + 1)
  {
    return {};
  }
  return { pieces.begin(), pieces.end() };
}

}

std::optional<FieldFileName> FieldFileName::Parse(const std::string& path)
{
  const std::vector<std::string> words = WordsOf(path);
  std::vector<Index> numbers;
  for (std::size_t n = 1; n < words.size(); ++n)
  {
    numbers.push_back(ParseDigits(words[n]));
  }
  if (numbers.empty() || std::count(numbers.begin(), numbers.end(), -1) > 0)
  {
    return std::nullopt;
  }
  if ((words[0] == "res" || words[0] == "rst") && numbers.size() == 2)
  {
    return FieldFileName{ words[0] == "res" ? FileKind::Snapshot : FileKind::Statistics, words[0],
      numbers[0], numbers[1] };
  }
  const bool gathered = numbers.size() == 3;
  if (words[0] == "slice" && (gathered || numbers.size() == 4) && numbers[1] >= 1 &&
    numbers[1] <= 3)
  {
    return FieldFileName{ FileKind::Slice,
      "slice_" + std::to_string(numbers[0]) + "_" + std::to_string(numbers[1]) +
        (gathered ? " gathered" : ""),
      gathered ? -1 : numbers[2], numbers.back() };
  }
  return std::nullopt;
}

std::array<std::string, 2> GridFileNames(int axis)
{
  return { Concat("maill", AxisName(axis), ".d"), Concat("check_mesh_", "IJK"[axis], ".d") };
}

int GridFileAxis(const std::string& path)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    for (const std::string& name : GridFileNames(axis))
    {
      if (Lower(name) == Lower(FileNameOf(path)))
      {
        return axis;
      }
    }
  }
  return -1;
}

std::string ProbeQuantity(const std::string& path)
{
  const std::vector<std::string> words = WordsOf(path);
  const bool matches = (words.size() == 3 || (words.size() == 4 && words[3] == "full")) &&
    words[0].size() == 1 && words[0].find_first_of("uvwptr") == 0 && words[1] == "ins" &&
    ParseDigits(words[2]) >= 0;
  return matches ? words[0] : "";
}

std::vector<std::string> ListFolder(const std::string& folder)
{
  std::vector<std::string> paths;
  vtksys::Directory entries;
  if (entries.Load(folder.empty() ? "." : folder))
  {
    for (unsigned long n = 0; n < entries.GetNumberOfFiles(); ++n)
    {
      paths.push_back(folder + entries.GetFile(n));
    }
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::vector<std::string> CompanionFolders(const std::string& path, const std::string& sibling)
{
  std::vector<std::string> folders;
  const auto add = [&](const std::string& folder)
  {
    if (std::find(folders.begin(), folders.end(), folder) == folders.end() &&
      Paths::FileIsDirectory(folder))
    {
      folders.push_back(folder);
    }
  };
  // A link may lie among its companions, or point to a file that does.
  for (const std::string& file : { Paths::CollapseFullPath(path), Paths::GetRealPath(path) })
  {
    add(Beside(file, ""));
    std::vector<std::string> roots{ Paths::GetFilenamePath(Paths::GetFilenamePath(file)) };
    if (Lower(FileNameOf(roots[0])) == "slices")
    {
      roots.push_back(Paths::GetFilenamePath(roots[0])); // a folder for each slice
    }
    for (const std::string& root : roots)
    {
      add(Concat(root, "/", sibling, "/"));
      add(Concat(root, "/", Lower(sibling), "/"));
    }
  }
  return folders;
}

std::string FindCompanion(
  const std::string& path, const std::string& sibling, const std::string& name)
{
  for (const std::string& folder : CompanionFolders(path, sibling))
  {
    for (const std::string& spelling : { name, Lower(name), Paths::UpperCase(name) })
    {
      if (IsRegularFile(folder + spelling))
      {
        return folder + spelling;
      }
    }
  }
  return "";
}
}
