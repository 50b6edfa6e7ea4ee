#include "Readers/Nek/NekSeries.h"

#include "Readers/IO/StepTimes.h"
#include "Readers/Nek/NekPaths.h"

#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace wallflow::nek
{
namespace
{
std::vector<std::string> FieldFilesOf(const std::vector<std::string>& paths)
{
  std::vector<std::string> files;
  for (const std::string& path : paths)
  {
    const std::vector<std::string> named = IsIndex(path) ? StepsOfIndex(path) : std::vector{ path };
    files.insert(files.end(), named.begin(), named.end());
  }
  std::sort(files.begin(), files.end(),
    [](const std::string& a, const std::string& b)
    { return CounterOf(a) != CounterOf(b) ? CounterOf(a) < CounterOf(b) : a < b; });
  return files;
}

std::string SeriesOf(const std::string& path)
{
  const std::string name = FileNameOf(path);
  return name.substr(0, name.rfind(".f"));
}

bool HasOnlyMesh(const Header& header)
{
  return header.Blocks.size() == 1 && header.Find(Coordinates);
}
}

Series::Series(const std::vector<std::string>& paths)
{
  const std::vector<std::string> files = FieldFilesOf(paths);
  std::map<std::string, Header> sound;
  std::set<std::string> seen;
  for (const std::string& path : files)
  {
    const auto header =
      seen.count(path) == 0 ? IfSound([&] { return Header::Read(path); }) : std::nullopt;
    if (header)
    {
      sound[path] = *header;
      const auto parts = IfSound([&] { return PartsOf(*header); }).value_or(std::vector{ path });
      seen.insert(parts.begin(), parts.end());
      seen.insert(path);
    }
  }
  if (sound.empty())
  {
    Header::Read(files[0]);
  }
  const bool hasFields = std::any_of(
    sound.begin(), sound.end(), [](const auto& entry) { return !HasOnlyMesh(entry.second); });
  std::vector<std::string> steps;
  std::vector<double> times;
  std::map<std::string, std::vector<std::string>> bare; // by series, the steps without a mesh
  for (const std::string& path : files)
  {
    const auto found = sound.find(path);
    const Header* header = found == sound.end() ? nullptr : &found->second;
    if ((!header && seen.count(path) > 0) || (!steps.empty() && steps.back() == path))
    {
      continue;
    }
    if (header && header->Find(Coordinates))
    {
      this->WithMesh.push_back(path);
    }
    else if (header)
    {
      bare[SeriesOf(path)].push_back(path);
    }
    if (!header || !hasFields || !HasOnlyMesh(*header))
    {
      steps.push_back(path);
      times.push_back(header ? header->Time : NotANumber);
    }
    if (header)
    {
      this->OfferArrays(*header);
    }
  }
  this->OrderInTime(steps, times);
  for (const auto& entry : bare)
  {
    this->NoteMeshes(entry.second, sound);
  }
  const std::string prefix = FileNameOf(steps[0]).substr(0, 3);
  if (prefix == "avg" || prefix == "rms" || prefix == "rm2")
  {
    this->Origins.Assumed.Add("The arrays are a snapshot's, although a name that starts with ",
      prefix, " suggests ", prefix == "avg" ? "means" : "mean products",
      " over time. If they are such, the filters' fluctuations are not those of the flow.");
  }
}

void Series::NoteMeshes(
  const std::vector<std::string>& bare, const std::map<std::string, Header>& known)
{
  const std::string series = SeriesOf(bare.back());
  for (const std::string& path : MeshCandidates(bare.back()))
  {
    if (SeriesOf(path) != series || CounterOf(path) > CounterOf(bare.back()))
    {
      return;
    }
    const auto found = known.find(path);
    const auto header = found != known.end() ? std::optional(found->second)
                                             : IfSound([&] { return Header::Read(path); });
    if (header && header->Find(Coordinates))
    {
      this->Meshes[series][CounterOf(path)] = path;
      if (CounterOf(path) < CounterOf(bare.front()))
      {
        return;
      }
    }
  }
}

std::string Series::MeshBefore(const std::string& path) const
{
  const auto series = this->Meshes.find(SeriesOf(path));
  if (series == this->Meshes.end())
  {
    return {};
  }
  const auto after = series->second.lower_bound(CounterOf(path));
  return after == series->second.begin() ? std::string() : std::prev(after)->second;
}

void Series::OfferArrays(const Header& header)
{
  for (const Block& block : header.Blocks)
  {
    const auto known = std::find_if(this->Arrays.begin(), this->Arrays.end(),
      [&](const FieldSource::ArrayInfo& array) { return array.Name == block.Name; });
    if (known == this->Arrays.end() && block.Name != Coordinates)
    {
      this->Arrays.push_back({ block.Name, block.Components > 1 ? 3 : 1, header.Type });
    }
    else if (known != this->Arrays.end() && header.Type == Precision::Double)
    {
      known->Type = Precision::Double;
    }
  }
}

void Series::OrderInTime(const std::vector<std::string>& paths, std::vector<double> times)
{
  std::map<double, double> known;
  for (Index n = 0; n < Length(paths); ++n)
  {
    if (!std::isnan(times[n]))
    {
      known[static_cast<double>(n)] = times[n];
    }
  }
  std::map<double, std::string> order;
  for (Index n = 0; n < Length(paths); ++n)
  {
    times[n] = std::isnan(times[n]) ? InterpolateTime(known, static_cast<double>(n)) : times[n];
    order[times[n]] = paths[n];
  }
  if (order.size() < paths.size())
  {
    order.clear();
    for (const std::string& path : paths)
    {
      order.emplace(static_cast<double>(order.size()), path);
    }
    this->Origins.Assumed.Add("The time is the place in the series, from 0; the headers do not "
                              "give each step a time of its own.");
  }
  for (Index n = 1; n < Length(paths); ++n)
  {
    const auto series = [](const std::string& path) { return path.substr(0, path.rfind(".f")); };
    if (times[n] < times[n - 1] && series(paths[n]) == series(paths[n - 1]))
    {
      this->Origins.Assumed.Add("The files are of one run, although ", FileNameOf(paths[n]),
        " has an earlier time than ", FileNameOf(paths[n - 1]),
        ". If some are left from another run, open the right field files in place of the index.");
      break;
    }
  }
  for (const auto& [time, path] : order)
  {
    this->Times.push_back(time);
    this->Paths.push_back(path);
  }
}

Step Series::FindMesh() const
{
  const std::string first =
    IfSound([&] { return PartsOf(Header::Read(this->Paths[0]))[0]; }).value_or(this->Paths[0]);
  std::string firstFailure;
  for (const bool beside : { false, true })
  {
    for (const std::string& path : beside ? MeshCandidates(first) : this->WithMesh)
    {
      try
      {
        if (Header::Read(path).Find(Coordinates))
        {
          return Step(path);
        }
      }
      catch (const Error& error)
      {
        firstFailure = firstFailure.empty() ? error.what() : firstFailure;
      }
    }
  }
  if (!firstFailure.empty())
  {
    Fail(firstFailure, " No other file of the series holds a sound mesh.");
  }
  Fail(this->Paths[0], " holds no mesh, and no other file of its series does. Put the run's first ",
    "field file beside it.");
}
}
