#include "Readers/Sunfluidh/SunfluidhSeries.h"

#include "Readers/IO/StepTimes.h"

#include <vtksys/SystemTools.hxx>

#include <cmath>
#include <set>

namespace wallflow::sunfluidh
{
namespace
{
/// Judgement: a step of unknown time goes this share beyond the last, which a float still tells
/// apart.
constexpr double DistinctShareOfTime = 1e-3;

/// The times of a record, from its first sound file, else from a damaged one; else none.
std::vector<double> TimesOf(const Record& record, bool& damaged)
{
  std::vector<double> times;
  damaged = true;
  for (auto file = record.Paths.begin(); damaged && file != record.Paths.end(); ++file)
  {
    if (const auto header = IfSound([&] { return Header::Inspect(file->second); }))
    {
      times = header->Times;
      damaged = !header->Damage.empty();
    }
  }
  return times;
}

}

std::vector<Header> Record::ReadHeaders() const
{
  std::vector<Header> headers;
  for (const auto& file : this->Paths)
  {
    headers.push_back(Header::Inspect(file.second));
    const Header& first = headers.front();
    const Header& header = headers.back();
    if (!header.Damage.empty())
    {
      throw Error(header.Damage);
    }
    const Index shared = std::min(Length(first.Times), Length(header.Times));
    const bool cut = !first.Loss.empty() || !header.Loss.empty();
    if ((!cut && first.Times.size() != header.Times.size()) ||
      !std::equal(
        first.Times.begin(), first.Times.begin() + shared, header.Times.begin(), SameTime))
    {
      Fail(header.Path, ": its time ", header.Times.back(), " is not that of ", first.Path, ", ",
        first.Times.back(), ". The subdomains of a record must be of one moment.");
    }
    if (header.Type != first.Type || header.CoordinateSystem != first.CoordinateSystem ||
      header.SliceNormal != first.SliceNormal)
    {
      Fail(header.Path, ": its precision, coordinate system or direction is not that of ",
        first.Path, ".");
    }
  }
  return headers;
}

Series::Series(const std::vector<std::string>& paths, bool allSubdomains)
{
  this->Group(paths, allSubdomains);
  this->OrderInTime();
}

void Series::Group(const std::vector<std::string>& paths, bool allSubdomains)
{
  // By record number and folder. A file of another name is a record of its own.
  std::map<std::pair<Index, std::string>, Record> records;
  std::map<std::string, std::string> realFolders;
  std::map<std::string, std::string> families;
  for (const std::string& path : paths)
  {
    const auto name = FieldFileName::Parse(path);
    if (!name)
    {
      records[{ 0, path }].Paths[0] = path;
      continue;
    }
    families.emplace(name->Family, path);
    const auto [folder, isNew] = realFolders.emplace(Beside(path, ""), "");
    if (isNew)
    {
      folder->second = vtksys::SystemTools::GetRealPath(Beside(path, "."));
    }
    Record& record = records[{ name->Record, folder->second }];
    record.Number = name->Record;
    const std::string& kept = record.Paths.emplace(name->Subdomain, path).first->second;
    if (FileNameOf(kept) != FileNameOf(path))
    {
      Fail(path, ": has the subdomain and record of ", kept, ".");
    }
  }
  if (families.size() > 1)
  {
    Fail(families.begin()->second, " and ", families.rbegin()->second,
      " are not of one series. Open snapshots, statistics and each slice separately.");
  }

  for (auto folder = realFolders.begin(); allSubdomains && folder != realFolders.end(); ++folder)
  {
    for (const std::string& path : ListFolder(folder->first))
    {
      const auto name = FieldFileName::Parse(path);
      if (name && families.count(name->Family) > 0)
      {
        const auto record = records.find({ name->Record, folder->second });
        (record == records.end() ? this->UnlistedSubdomains : record->second.Paths)
          .emplace(name->Subdomain, path);
      }
    }
  }
  for (auto& [key, record] : records)
  {
    this->Examples.insert(record.Paths.begin(), record.Paths.end());
    this->Records.push_back(std::move(record));
  }
  for (const auto& example : this->Examples)
  {
    this->UnlistedSubdomains.erase(example.first);
  }
}

void Series::OrderInTime()
{
  std::map<double, double> timeOfNumber;
  std::set<double> taken;
  bool timed = true;
  for (std::size_t n = 0; n < this->Records.size(); ++n)
  {
    bool damaged = false;
    std::vector<double> times = TimesOf(this->Records[n], damaged);
    times.resize(std::max<std::size_t>(times.size(), 1), NotANumber);
    for (Index snapshot = 0; snapshot < Length(times); ++snapshot)
    {
      this->Steps.push_back({ times[snapshot], n, snapshot, damaged });
      timed = timed &&
        (damaged || (std::isfinite(times[snapshot]) && taken.insert(times[snapshot]).second));
    }
    if (!damaged)
    {
      timeOfNumber[static_cast<double>(this->Records[n].Number)] = times[0];
    }
  }

  if (timed && !timeOfNumber.empty())
  {
    this->TimesAreStored = true;
    this->Origins.Read.Add("time from the header");
    // A damaged file needs a time of its own, so that it spoils no other.
    for (Step& step : this->Steps)
    {
      if (step.Damaged && !(std::isfinite(step.Time) && taken.insert(step.Time).second))
      {
        step.Time =
          InterpolateTime(timeOfNumber, static_cast<double>(this->Records[step.Record].Number));
        if (!std::isfinite(step.Time) || taken.count(step.Time) > 0)
        {
          step.Time =
            *taken.rbegin() + std::max(1.0, DistinctShareOfTime * std::abs(*taken.rbegin()));
        }
        taken.insert(step.Time);
      }
    }
    std::sort(this->Steps.begin(), this->Steps.end(),
      [](const Step& a, const Step& b) { return a.Time < b.Time; });
    return;
  }

  std::set<Index> numbers;
  for (const Step& step : this->Steps)
  {
    numbers.insert(this->Records[step.Record].Number);
  }
  const bool numbered = numbers.size() == this->Steps.size();
  for (std::size_t n = 0; n < this->Steps.size(); ++n)
  {
    this->Steps[n].Time = numbered
      ? static_cast<double>(this->Records[this->Steps[n].Record].Number)
      : static_cast<double>(n);
  }
  (this->Steps.size() > 1 ? this->Origins.Assumed : this->Origins.Inferred)
    .Add("The time is the ", numbered ? "record number" : "place in the series",
      "; the headers do not give each step a time of its own.");
}

std::vector<Header> Series::ReadHeaders(std::size_t record) const
{
  const Record& files = this->Records[record];
  for (const auto& [subdomain, example] : this->Examples)
  {
    if (files.Paths.count(subdomain) == 0)
    {
      Fail(files.FirstPath(), ": subdomain ", subdomain, " is missing from record ", files.Number,
        ", although another time has it: ", FileNameOf(example), ".");
    }
  }
  return files.ReadHeaders();
}

std::vector<Header> FindSnapshot(const std::string& path)
{
  for (const std::string& folder : CompanionFolders(path, "SNAPSHOTS"))
  {
    std::map<Index, Record, std::greater<>> records; // the latest flow is the most developed
    std::size_t mostFiles = 0;
    for (const std::string& file : ListFolder(folder))
    {
      const auto name = FieldFileName::Parse(file);
      if (name && name->Kind == FileKind::Snapshot)
      {
        records[name->Record].Paths.emplace(name->Subdomain, file);
        mostFiles = std::max(mostFiles, records[name->Record].Paths.size());
      }
    }
    for (const auto& record : records)
    {
      const auto read = [&] { return record.second.ReadHeaders(); };
      if (auto headers = record.second.Paths.size() == mostFiles ? IfSound(read) : std::nullopt)
      {
        return std::move(*headers);
      }
    }
  }
  return {};
}
}
