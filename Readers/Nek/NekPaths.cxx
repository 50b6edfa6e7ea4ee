#include "Readers/Nek/NekPaths.h"

#include "Readers/IO/InputFile.h"
#include "Readers/IO/TextFile.h"

#include <vtksys/Directory.hxx>

#include <map>
#include <tuple>

namespace wallflow::nek
{
namespace
{
// Facts of the format.
constexpr std::size_t MostDigits = 6; ///< of a file number
constexpr std::size_t PrefixLetters = 3;

bool EndsWith(std::string_view text, std::string_view end)
{
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

/// With its last slash; empty for a bare name.
std::string FolderOf(const std::string& path)
{
  return path.substr(0, path.rfind('/') + 1);
}

/// A name without its folder and its counter.
std::string StemOf(const std::string& path)
{
  const std::string name = FileNameOf(path);
  return name.substr(0, name.rfind(".f"));
}

std::string Padded(Index number, std::size_t digits)
{
  const std::string text = std::to_string(number);
  return std::string(digits - std::min(digits, text.size()), '0') + text;
}

/// The paths of a folder's field files, sorted.
std::vector<std::string> FieldFilesIn(const std::string& folder)
{
  std::vector<std::string> paths;
  vtksys::Directory listing;
  listing.Load(folder.empty() ? "." : folder);
  for (unsigned long n = 0; n < listing.GetNumberOfFiles(); ++n)
  {
    if (CounterOf(listing.GetFile(n)) >= 0)
    {
      paths.push_back(folder + listing.GetFile(n));
    }
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

std::string TemplateOf(const std::string& path)
{
  const TextFile file = TextFile::Read(path);
  std::string found;
  for (std::size_t n = 0; n < file.Lines.size(); ++n)
  {
    const std::string_view line = file.Lines[n];
    const std::size_t colon = line.find(':');
    if (colon == Nowhere || Lower(Trim(line.substr(0, colon))) != "filetemplate")
    {
      continue;
    }
    std::string_view value = Trim(line.substr(colon + 1));
    value = Trim(value.substr(0, value.find('#', value.rfind('%'))));
    if (value.size() > 2 && value.front() == value.back() && Has(value.substr(0, 1), { "\"", "'" }))
    {
      value = value.substr(1, value.size() - 2);
    }
    if (!found.empty() && found != value)
    {
      Fail(file.Where(n), "this is a second filetemplate. An index has one.");
    }
    found = value;
  }
  if (found.empty())
  {
    Fail(path,
      " has no line such as 'filetemplate: case%01d.f%05d'. Add it, or open the field "
      "files themselves.");
  }
  return found;
}

/// The texts around the numbers of a template.
std::vector<std::string> SplitTemplate(const std::string& pattern, const std::string& path)
{
  std::vector<std::string> texts(1);
  bool sound = true;
  for (std::size_t at = 0; at < pattern.size() && sound; ++at)
  {
    if (pattern[at] != '%')
    {
      texts.back() += pattern[at] == '\\' ? '/' : pattern[at];
      continue;
    }
    at = pattern.find_first_not_of("0123456789.", at + 1);
    sound = at != Nowhere && (pattern[at] == 'd' || pattern[at] == 'i');
    texts.emplace_back();
  }
  if (!sound || texts.size() < 2 || !texts.back().empty() ||
    !EndsWith(texts[texts.size() - 2], ".f"))
  {
    Fail(path, ": its filetemplate is ", Quoted(pattern), "; expected one like case%01d.f%05d.");
  }
  texts.pop_back();
  return texts;
}
}

Index CounterOf(const std::string& path)
{
  const std::size_t mark = path.rfind(".f");
  return mark == Nowhere ? -1 : ParseDigits(std::string_view(path).substr(mark + 2));
}

bool IsIndex(const std::string& path)
{
  return EndsWith(Lower(path), ".nek5000");
}

std::vector<std::string> StepsOfIndex(const std::string& path)
{
  const std::string pattern = TemplateOf(path);
  const std::vector<std::string> texts = SplitTemplate(pattern, path);
  const bool numbered = texts.size() > 1 && texts.back() == ".f";
  // The template may have too few digits. They are right where a file has the number 0.
  std::map<Index, std::string> steps;
  std::map<Index, std::string> withoutFirstPart;
  for (std::size_t digits = 1; digits <= MostDigits && steps.empty(); ++digits)
  {
    const std::string first =
      (pattern[0] == '/' ? "" : FolderOf(path)) + Join(texts, std::string(digits, '0')) + "0";
    const std::string stem = StemOf(first);
    const std::size_t fixed = stem.size() - (numbered ? digits : 0);
    bool hasFirstPart = false;
    for (const std::string& file : FieldFilesIn(FolderOf(first)))
    {
      const std::string other = StemOf(file);
      if (other.size() == stem.size() && other.compare(0, fixed, stem, 0, fixed) == 0 &&
        (!numbered || ParseDigits(other.substr(fixed)) >= 0))
      {
        steps.emplace(CounterOf(file), file);
        hasFirstPart = hasFirstPart || other == stem;
      }
    }
    if (!hasFirstPart)
    {
      withoutFirstPart = digits == 1 ? steps : withoutFirstPart;
      steps.clear();
    }
  }
  std::vector<std::string> paths;
  for (const auto& step : steps.empty() ? withoutFirstPart : steps)
  {
    paths.push_back(step.second);
  }
  if (paths.empty())
  {
    Fail(path, ": no file fits its filetemplate, ", Quoted(pattern),
      ". Correct that line, or open the field files themselves.");
  }
  return paths;
}

std::vector<std::string> PartsOf(const Header& header)
{
  if (header.Parts == 1)
  {
    return { header.Path };
  }
  const std::string folder = FolderOf(header.Path);
  const std::string stem = StemOf(header.Path);
  const std::string counter = FileNameOf(header.Path).substr(stem.size());
  std::vector<std::string> likeliest;
  // Nek5000 pads to the digits of the number of files. Other writers may not.
  const std::size_t usual = std::to_string(header.Parts).size();
  for (std::size_t attempt = 0; attempt <= MostDigits; ++attempt)
  {
    const std::size_t digits = attempt == 0 ? usual : attempt;
    const std::string own = Padded(header.Part, digits);
    if (!EndsWith(stem, own))
    {
      continue;
    }
    const std::string ownFolder = "A" + own + "/";
    const bool inFolders = folder == ownFolder || EndsWith(folder, "/" + ownFolder);
    std::vector<std::string> paths;
    for (Index part = 0; part < header.Parts; ++part)
    {
      const std::string number = Padded(part, digits);
      paths.push_back(
        inFolders ? folder.substr(0, folder.size() - own.size() - 1).append(number + "/") : folder);
      paths.back().append(stem, 0, stem.size() - own.size()).append(number).append(counter);
      if (part != header.Part && !IsRegularFile(paths.back()))
      {
        break;
      }
    }
    if (Length(paths) == header.Parts && IsRegularFile(paths.back()))
    {
      return paths;
    }
    likeliest = paths.size() > likeliest.size() ? paths : likeliest;
  }
  if (likeliest.empty())
  {
    Fail(header.Path, " is file ", header.Part, " of the ", header.Parts,
      " of its step, but its name lacks that number before '.f', so the others cannot be found.");
  }
  return likeliest;
}

std::vector<std::string> MeshCandidates(const std::string& path)
{
  const std::string stem = StemOf(path);
  const std::string unprefixed = stem.substr(std::min(PrefixLetters, stem.size()));
  const Index counter = CounterOf(path);
  std::map<std::tuple<bool, bool, Index>, std::string> ranked;
  for (const std::string& file : FieldFilesIn(FolderOf(path)))
  {
    if (const std::string other = StemOf(file); other == stem || other == unprefixed)
    {
      const Index ahead = CounterOf(file) - counter;
      ranked.emplace(std::tuple(other != stem, ahead > 0, std::abs(ahead)), file);
    }
  }
  std::vector<std::string> paths;
  paths.reserve(ranked.size());
  for (const auto& entry : ranked)
  {
    paths.push_back(entry.second);
  }
  return paths;
}
}
