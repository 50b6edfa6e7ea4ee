#include "Testing/Fuzz/Targets.h"

#include "Filters/Saving/NumpyArchive.h"
#include "Readers/Couette/CouetteSource.h"
#include "Readers/Nek/NekSource.h"
#include "Readers/ReferenceProfile/OwnTable.h"
#include "Readers/ReferenceProfile/ReferenceProfile.h"
#include "Readers/Sunfluidh/SunfluidhGridFile.h"
#include "Readers/Sunfluidh/SunfluidhProbes.h"
#include "Readers/Sunfluidh/SunfluidhSource.h"
#include "Testing/Fuzz/AlteredSums.h"

#include <vtksys/SystemTools.hxx>

#include <cstdlib>
#include <fstream>
#include <functional>

namespace wallflow
{
namespace
{
/// A folder for the parsers that read files, removed afterwards.
class Scratch
{
public:
  Scratch()
  {
    const char* parent = std::getenv("TMPDIR");
    this->Folder = std::string(parent ? parent : "/tmp") + "/wallflow-fuzz-XXXXXX";
    if (!mkdtemp(this->Folder.data()))
    {
      throw std::runtime_error("No scratch folder.");
    }
    vtksys::SystemTools::MakeDirectory(this->Folder + "/run"); // readers look into sibling folders
  }
  ~Scratch() { vtksys::SystemTools::RemoveADirectory(this->Folder); }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string Write(const std::string& name, const std::string& bytes) const
  {
    std::string path = this->Folder + "/run/" + name;
    std::ofstream(path, std::ios::binary) << bytes;
    return path;
  }

private:
  std::string Folder;
};

void ReadAll(FieldSource&& source)
{
  Box cells{ {},
    { Length(source.Centres[0]), Length(source.Centres[1]), Length(source.Centres[2]) } };
  if (source.Elements)
  {
    cells.End = { Box{ {}, source.Elements->Nodes }.Count(), source.Elements->Count, 1 };
    source.Arrays.push_back(source.Elements->Points);
  }
  for (Index step = 0; step < std::min<Index>(2, Length(source.Times)); ++step)
  {
    source.Describe(step);
    for (const FieldSource::ArrayInfo& array : source.Arrays)
    {
      std::vector<char> values(cells.Count() * array.Components * SizeOf(array.Type));
      std::vector<FieldSource::Target> targets{ { array.Name,
        { values.data(), array.Type, array.Components } } };
      source.Read(step, cells, targets);
    }
  }
  if (source.HasSolids)
  {
    source.MarkFluid(cells, std::vector<unsigned char>(cells.Count()).data());
  }
}

/// The bytes are a text file, a zero, and a binary file.
std::string WritePair(const Scratch& scratch, const std::string& bytes, const std::string& textName,
  const std::string& binaryName)
{
  const std::size_t split = std::min(bytes.find('\0'), bytes.size());
  if (split > 0)
  {
    scratch.Write(textName, bytes.substr(0, split));
  }
  return scratch.Write(binaryName, bytes.substr(std::min(split + 1, bytes.size())));
}

/// The bytes are an index, a zero, and one or two field files. After a zero the second file is
/// another part of the step, and else the next step.
void ReadNek(const std::string& bytes)
{
  const Scratch scratch;
  const std::size_t second = bytes.find("#std", std::min(bytes.find("#std"), bytes.size()) + 1);
  const bool isPart = second != std::string::npos && bytes[second - 1] == 0;
  if (second != std::string::npos)
  {
    scratch.Write(isPart ? "run1.f00001" : "run0.f00002", bytes.substr(second));
  }
  const std::string first =
    WritePair(scratch, bytes.substr(0, second == std::string::npos ? second : second - 1),
      "run.nek5000", "run0.f00001");
  // A template may name any folder, and the test must stay in its own.
  const std::string text = bytes.substr(0, bytes.find('\0'));
  const bool byIndex = !text.empty() && text.find_first_of("/\\") == std::string::npos;
  ReadAll(
    nek::Source({ byIndex ? Beside(first, "run.nek5000") : first }, nek::GridKind::Automatic, {}));
}

using Target = std::function<void(const std::string&)>;

Target OnText(const std::function<void(const TextFile&)>& parse)
{
  return [parse](const std::string& bytes) { parse(TextFile::Decode("fuzzed", bytes)); };
}

const std::map<std::string, Target>& Targets()
{
  static const std::map<std::string, Target> targets{
    { "couette-header", OnText([](const TextFile& file) { CouetteParameters().Add(file); }) },
    { "couette-vel",
      [](const std::string& bytes)
      { ReadAll(CouetteSource({ WritePair(Scratch(), bytes, "header.1", "vel.1") }, {})); } },
    { "nek", ReadNek },
    { "profile",
      OnText(
        [](const TextFile& file)
        {
          Messages warnings;
          if (OwnTable::Claims(file))
          {
            OwnTable::Parse(file, warnings);
            return;
          }
          ReferenceProfile::Parse(file, {});
        }) },
    { "sunfluidh-setup", OnText(sunfluidh::Setup::Parse) },
    { "sunfluidh-grid", OnText(sunfluidh::GridFile::Parse) },
    { "sunfluidh-probes", OnText(sunfluidh::Probes::Parse) },
    { "sunfluidh-fields",
      [](const std::string& bytes)
      {
        // The first byte chooses the kind of file.
        const std::array<const char*, 3> names{ "res_0_1.d", "rst_0_1.d", "slice_1_3_0_1.d" };
        const char* name = names[static_cast<unsigned char>(bytes[0]) % names.size()];
        ReadAll(sunfluidh::Source(
          { WritePair(Scratch(), bytes.substr(bytes.empty() ? 0 : 1), "input3d.dat", name) },
          true));
      } },
    { "sums-contents", ResumeAlteredSums },
    { "sums-file", [](const std::string& bytes) { ReadArchive(bytes); } },
    { "z-faces", OnText([](const TextFile& file) { ParseZFaces(file, 3); }) }
  };
  return targets;
}
}

std::vector<std::string> FuzzTargets()
{
  std::vector<std::string> names;
  for (const auto& target : Targets())
  {
    names.push_back(target.first);
  }
  return names;
}

bool RunFuzzTarget(const std::string& name, const std::string& bytes)
{
  try
  {
    Targets().at(name)(bytes);
    return true;
  }
  catch (const Error&)
  {
    return false;
  }
}
}
