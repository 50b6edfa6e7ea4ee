#include "Filters/Saving/SavedSeries.h"

#include "Common/Core/Positions.h"
#include "Filters/Grid/Section.h"

#include <iomanip>
#include <numeric>
#include <random>

namespace wallflow
{
namespace
{
/// Judgement: enough samples that a large solid, or a quiet region, does not hold them all.
constexpr int FingerprintSamples = 64;
/// Rounding bound: a snapshot may have been converted to floats since.
constexpr double FingerprintRounding = 1e-6;
/// Judgements: a kill costs at most a minute, and a short job at most a tenth of its work, while
/// saving takes no more than a twentieth of the time.
constexpr std::chrono::seconds LongestUnsaved{ 60 };
constexpr int RunPerUnsaved = 10;
constexpr int UnsavedPerSaving = 20;
/// Rounding bound: a time that was printed with six digits.
constexpr double PrintedTimeError = 1e-5;
constexpr Index SignatureBytes = 16;

constexpr const char* VersionEntry = "WallFlowSumsVersion";
constexpr const char* MemoryLabel = "AverageOverTime: the average of the earlier steps";
constexpr const char* HowToGiveTimes =
  " It belongs to another run, a filter upstream has changed, or the files have no times of their "
  "own and count from 0 in each job. Choose another file, or give the snapshots their times, for "
  "example in a .pvd file.";

/// Runs work whose errors continue a sentence about a file.
void About(const std::string& label, const char* advice, const std::function<void()>& work)
{
  try
  {
    work();
  }
  catch (const Error& error)
  {
    Fail(label, " ", error.what(), ". ", advice);
  }
}

void AboutSaved(const std::string& label, const std::function<void()>& work)
{
  About(label,
    label == MemoryLabel ? "Make a new filter to start again."
                         : "It is left as it is. Choose another file.",
    work);
}

double LeastSpacing(const std::vector<double>& times, double least)
{
  for (std::size_t n = 1; n < times.size(); ++n)
  {
    least = std::min(least, times[n] - times[n - 1]);
  }
  return least;
}

/// A time may have been stored as a float since.
double TimeTolerance(double time, double spacing)
{
  return std::min(RoundingOf(time, Precision::Single), DistinctShareOfCell * spacing);
}

bool SameFingerprint(double first, double second)
{
  return std::abs(first - second) <= FingerprintRounding * std::abs(first);
}
}

double FingerprintOf(const FlowGrid& grid, const std::vector<Field>& fields, const Box& region)
{
  // The standard fixes this generator's numbers, which saved files rely on.
  std::minstd_rand random;
  std::vector<double> sum{ 0 };
  for (int n = 0; n < FingerprintSamples; ++n)
  {
    Index3 at{};
    for (int axis = 0; axis < 3; ++axis)
    {
      at[axis] = region.Begin[axis] + static_cast<Index>(random()) % region.Size(axis);
    }
    const Index sample = grid.Held().Offset(at);
    int weight = 1 + n;
    for (const Field& field : fields)
    {
      for (int c = 0;
           field && c < field.Components && grid.Owned().Contains(at) && grid.IsFluid(sample); ++c)
      {
        // The root lets small fields show beside large ones, and the factor tells the sign.
        const double root = std::cbrt(field.Get(sample, c));
        sum[0] += std::isfinite(root) ? weight * (root < 0 ? -root : 2 * root) : 0;
        ++weight;
      }
    }
  }
  grid.Ranks->Sum(sum);
  return sum[0];
}

SavedSeries::SavedSeries(
  std::string stage, const SumsPlaces& places, std::vector<double> offered, Communicator& ranks)
  : Stage(std::move(stage))
  , Label(places.File.empty() ? MemoryLabel : "SumsFile: '" + places.File + "'")
  , InSitu(places.InSitu)
  , Offered(std::move(offered))
  , Spacing(LeastSpacing(this->Offered, Infinity))
{
  std::vector<Part> parts;
  const auto take = [&](const std::string& label, bool isOwn, Metadata entries)
  {
    Part part{ label, isOwn, std::move(entries), {} };
    if (!part.Entries.Numbers.empty())
    {
      AboutSaved(label, [&] { this->ReadSteps(part); });
      this->Spacing = LeastSpacing(part.Entries.List("Times"), this->Spacing);
      parts.push_back(std::move(part));
    }
  };
  if (!places.File.empty())
  {
    take(this->Label, true, Load(this->Label, places.File, &this->File, ranks));
  }
  else if (places.Memory)
  {
    take(this->Label, true, *places.Memory);
  }
  for (const std::string& path : places.Merged)
  {
    const std::string label = "MergeSums: '" + path + "'";
    take(label, false, Load(label, path, nullptr, ranks));
  }

  std::stable_sort(parts.begin(), parts.end(),
    [](const Part& a, const Part& b) { return a.Steps.size() > b.Steps.size(); });
  // Parts that have grown since they were merged into the stage's own file take its place.
  std::vector<bool> chosen;
  if (const std::string failure = this->Choose(parts, true, chosen);
      !failure.empty() && !this->Choose(parts, false, chosen).empty())
  {
    throw Error(failure);
  }
  for (std::size_t n = 0; n < parts.size(); ++n)
  {
    if (chosen[n])
    {
      this->HasChanged = this->HasChanged || !parts[n].IsOwn;
      this->Parts.push_back(std::move(parts[n]));
    }
  }
  std::sort(this->Parts.begin(), this->Parts.end(),
    [](const Part& a, const Part& b) { return a.Steps[0].Time < b.Steps[0].Time; });
}

Metadata SavedSeries::Load(const std::string& label, const std::string& path,
  std::optional<AtomicFile>* own, Communicator& ranks)
{
  constexpr const char* foreign = "is no file of WallFlow's sums";
  Bytes bytes;
  const auto readBytes = [&]
  {
    const AtomicFile file = own ? own->emplace(path) : AtomicFile(path);
    if (own && !file.Exists())
    {
      return;
    }
    bytes = file.Read(SignatureBytes);
    if (!StartsAsArchive({ bytes.data(), bytes.size() }))
    {
      Fail(bytes.empty() ? "is empty" : foreign);
    }
    bytes = file.Read();
  };
  if (ranks.Rank() == 0)
  {
    AboutSaved(label, readBytes);
  }
  ranks.Broadcast(bytes, 0);
  Metadata entries;
  const auto parse = [&]
  {
    entries = ReadArchive({ bytes.data(), bytes.size() });
    const double version = entries.Number(VersionEntry, 0);
    if (version != FormatVersion)
    {
      Fail(version > FormatVersion ? Concat("is of a later version of WallFlow: its format is ",
                                       version, ", and this version reads ", FormatVersion)
                                   : foreign);
    }
  };
  if (!bytes.empty())
  {
    AboutSaved(label, parse);
  }
  return entries;
}

void SavedSeries::ReadSteps(Part& part) const
{
  if (const std::string stage = part.Entries.Text("Stage"); stage != this->Stage)
  {
    Fail("has the sums of ", stage, ", and not those of ", this->Stage);
  }
  const std::vector<double> times = part.Entries.List("Times");
  const std::vector<double> fingerprints = part.Entries.List("Fingerprints");
  const std::vector<double> weights = part.Entries.List("Weights");
  bool sound = !times.empty() && fingerprints.size() == times.size() &&
    weights.size() == times.size() &&
    std::accumulate(weights.begin(), weights.end(), 0.0) <= std::numeric_limits<int>::max();
  sound = sound && std::all_of(weights.begin(), weights.end(), [](double w) { return w >= 1; });
  for (std::size_t n = 0; sound && n < times.size(); ++n)
  {
    sound = std::isfinite(times[n]) && (n == 0 || times[n] > times[n - 1]);
    part.Steps.push_back({ times[n], fingerprints[n], static_cast<Index>(weights[n]) });
  }
  if (!sound)
  {
    Fail("has a damaged list of times");
  }
}

std::string SavedSeries::Choose(
  const std::vector<Part>& parts, bool withOwn, std::vector<bool>& chosen)
{
  this->Held.clear();
  chosen.assign(parts.size(), false);
  for (std::size_t n = 0; n < parts.size(); ++n)
  {
    const Part& part = parts[n];
    if (part.IsOwn && !withOwn)
    {
      continue;
    }
    std::vector<double> shared;
    for (const Step& step : part.Steps)
    {
      const Step* known = this->Find(step.Time);
      if (known && !SameFingerprint(known->Fingerprint, step.Fingerprint))
      {
        Fail(part.Label, " has another snapshot at time ", step.Time, " than the other files.",
          HowToGiveTimes);
      }
      shared.insert(shared.end(), known ? 1 : 0, step.Time);
    }
    if (!shared.empty() && shared.size() < part.Steps.size())
    {
      return Concat(part.Label, " shares ", shared.size(), " of its ", part.Steps.size(),
        " times with the other files, from ", shared.front(), " to ", shared.back(),
        ", and those would count twice. Leave it out, or gather it again with a TimeRange of its "
        "own.");
    }
    chosen[n] = shared.empty();
    for (std::size_t step = 0; chosen[n] && step < part.Steps.size(); ++step)
    {
      this->Insert(part.Steps[step]);
    }
  }
  const auto isLost = [&](const Step& step)
  { return !this->Holds(step.Time) && !this->OfferedFor(step.Time); };
  const auto loses = [&](const Part& part)
  { return std::any_of(part.Steps.begin(), part.Steps.end(), isLost); };
  return std::any_of(parts.begin(), parts.end(), loses) ? "Snapshots would be lost." : "";
}

const SavedSeries::Step* SavedSeries::Find(double time) const
{
  const double tolerance = TimeTolerance(time, this->Spacing);
  const auto found = std::partition_point(this->Held.begin(), this->Held.end(),
    [&](const Step& step) { return step.Time < time - tolerance; });
  return found != this->Held.end() && found->Time <= time + tolerance ? &*found : nullptr;
}

void SavedSeries::Insert(const Step& step)
{
  this->Held.insert(std::partition_point(this->Held.begin(), this->Held.end(),
                      [&](const Step& other) { return other.Time < step.Time; }),
    step);
}

std::optional<double> SavedSeries::OfferedFor(double time) const
{
  const double tolerance = TimeTolerance(time, this->Spacing);
  const auto found = std::lower_bound(this->Offered.begin(), this->Offered.end(), time - tolerance);
  return found != this->Offered.end() && *found <= time + tolerance ? std::optional(*found)
                                                                    : std::nullopt;
}

std::vector<double> SavedSeries::Times() const
{
  std::vector<double> times(this->Held.size());
  std::transform(this->Held.begin(), this->Held.end(), times.begin(),
    [](const Step& step) { return step.Time; });
  return times;
}

std::vector<double> SavedSeries::Lacking() const
{
  std::vector<double> times;
  std::copy_if(this->Offered.begin(), this->Offered.end(), std::back_inserter(times),
    [&](double time) { return !this->Holds(time); });
  return times;
}

Index SavedSeries::Snapshots() const
{
  return std::accumulate(this->Held.begin(), this->Held.end(), Index{ 0 },
    [](Index sum, const Step& step) { return sum + step.Weight; });
}

void SavedSeries::KeepAll(const Ledger& ledger) const
{
  for (int axis = 0; axis < 3; ++axis)
  {
    ledger["Grid"].Same(Concat("grid along ", AxisName(axis)), this->Grid->Axes[axis].Centres);
  }
  if (const Section* section = this->Grid->Plane.get())
  {
    // The parameters are mere means, which two shapes may share. Its rim tells a section.
    std::vector<double> rim;
    for (int end = 0; end < 4; ++end)
    {
      const int index = end / 2;
      Index2 at{};
      at[index] = end % 2 * (section->Along(index).Count() - 1);
      for (; at[1 - index] < section->Along(1 - index).Count(); ++at[1 - index])
      {
        rim.insert(rim.end(), { section->Centre(at).real(), section->Centre(at).imag() });
      }
    }
    ledger["Grid"].Same("shape of the body-fitted grid", rim);
  }
  const Metadata flow = this->Grid->ToMetadata();
  const std::vector<double> typical{ this->Grid->Fluid.Viscosity };
  if (const std::vector<double> saved = ledger["Flow"].Carry("Viscosity", typical);
      this->Grid->Material.Viscosity && saved.size() == 1 &&
      std::abs(saved[0] - typical[0]) > FingerprintRounding * typical[0])
  {
    Fail("is in units of another typical value of the viscosity, which varies. To go on with it, "
         "set FlowSetup's Viscosity to ",
      std::setprecision(9), saved[0]);
  }
  // Where the walls change from step to step, the stage adds up their changes.
  const bool wallsChange = !ledger.Carry("WallChanges", {}).empty();
  for (const auto& [name, values] : flow.Numbers)
  {
    if (!wallsChange || (name != "WallVelocities" && name != "WallTemperatures"))
    {
      ledger["Flow"].Same(name, values);
    }
  }
  for (const auto& [name, text] : flow.Texts)
  {
    ledger["Flow"].SameText(name, text);
  }
  this->Keep(ledger);
}

void SavedSeries::Begin(const FlowGrid& grid, Keeper keep, int passes)
{
  this->Grid = &grid;
  this->Keep = std::move(keep);
  this->IsOpen = true;
  const bool complete = this->Parts.size() == 1 && this->Lacking().empty();
  for (Part& part : this->Parts)
  {
    AboutSaved(part.Label,
      [&]
      {
        std::set<std::string> used;
        const Ledger ledger = Ledger::Adding(part.Entries, grid, used);
        this->KeepAll(ledger);
        for (const auto& [name, values] : part.Entries.Numbers)
        {
          if (name.rfind("Sums/", 0) == 0 && used.count(name) == 0)
          {
            ledger.Refuse(name);
          }
        }
        this->Recounted = complete && passes > 1
          ? ledger.IndexFrom(part.Entries.Number("Recounted", 0), Length(this->Held) + 1)
          : 0;
      });
    part.Entries = this->Recounted > 0 ? std::move(part.Entries) : Metadata();
  }
  if (passes > 1)
  {
    this->RequireAllOffered();
  }
  this->IsOpen = false;
}

void SavedSeries::RequireAllOffered() const
{
  std::vector<double> gone;
  for (auto step = this->Held.begin() + this->Recounted; step != this->Held.end(); ++step)
  {
    gone.insert(gone.end(), this->OfferedFor(step->Time) ? 0 : 1, step->Time);
  }
  if (!gone.empty())
  {
    Fail("AverageOverTime: ", this->Stage,
      " judges each sample against the mean of all snapshots, so when that changes it must read "
      "them all again. The input, within TimeRange, lacks ",
      gone.size() == 1
        ? Concat("the time ", gone[0])
        : Concat(gone.size(), " of their times, from ", gone.front(), " to ", gone.back()),
      ". Give it the files of all snapshots, or average the new ones by themselves.");
  }
}

void SavedSeries::Compare(double time, double fingerprint) const
{
  if (const Step* known = this->Find(time);
      known && !this->InSitu && !SameFingerprint(known->Fingerprint, fingerprint))
  {
    const auto holds = [&](const Part& part)
    {
      return std::any_of(part.Steps.begin(), part.Steps.end(),
        [&](const Step& step) { return step.Time == known->Time; });
    };
    const auto part = std::find_if(this->Parts.begin(), this->Parts.end(), holds);
    if (part == this->Parts.end())
    {
      Fail("AverageOverTime: the snapshot at time ", time, " has changed since it was first read.");
    }
    Fail(part->Label, " has another snapshot at time ", time, " than the input.", HowToGiveTimes);
  }
  const auto isTwin = [&](const Step& step)
  {
    return std::abs(step.Time - time) <= PrintedTimeError * std::abs(time) &&
      !this->OfferedFor(step.Time) && SameFingerprint(step.Fingerprint, fingerprint);
  };
  if (const auto twin = std::find_if(this->Held.begin(), this->Held.end(), isTwin);
      twin != this->Held.end() && !this->Holds(time) && !this->InSitu)
  {
    Fail("AverageOverTime: the snapshot at time ", std::setprecision(12), time,
      " is the one that the sums hold at time ", twin->Time,
      ", and would count twice. Give the times with the same digits in every job.");
  }
}

void SavedSeries::Close(double time, double fingerprint, Index weight)
{
  if (this->KeepSecondPass)
  {
    ++this->Recounted;
  }
  else
  {
    this->Insert({ time, fingerprint, weight });
  }
  this->IsOpen = false;
  this->HasChanged = true;

  // The next chance comes after one more snapshot, which may take as long as this one.
  const Clock::time_point now = Clock::now();
  const Clock::duration unsaved = now - this->LastSaved;
  if (unsaved + (now - this->LastClosed) + this->SavingTakes >= LongestUnsaved ||
    unsaved >=
      std::max(UnsavedPerSaving * this->SavingTakes, (now - this->Started) / RunPerUnsaved))
  {
    this->Save();
  }
  this->LastClosed = Clock::now();
}

std::vector<double> SavedSeries::BeginSecondPass(const std::function<void()>& start, Keeper keep)
{
  this->FirstPass = this->Entries();
  this->IsOpen = true;
  start();
  this->KeepSecondPass = std::move(keep);
  if (this->Recounted > 0)
  {
    std::set<std::string> used;
    const Ledger ledger = Ledger::Adding(this->Parts[0].Entries, *this->Grid, used);
    AboutSaved(this->Parts[0].Label, [&] { this->KeepSecondPass(ledger["SecondPass"]); });
  }
  this->IsOpen = false;
  std::vector<double> times;
  for (auto step = this->Held.begin() + this->Recounted; step != this->Held.end(); ++step)
  {
    times.push_back(this->OfferedFor(step->Time).value());
  }
  return times;
}

Metadata SavedSeries::Entries() const
{
  Metadata entries = this->FirstPass;
  const Ledger ledger = Ledger::Saving(entries, *this->Grid);
  if (this->KeepSecondPass)
  {
    entries.Numbers["Recounted"] = { static_cast<double>(this->Recounted) };
    this->KeepSecondPass(ledger["SecondPass"]);
    return entries;
  }
  entries.Numbers[VersionEntry] = { FormatVersion };
  entries.Texts["Stage"] = this->Stage;
  for (const Step& step : this->Held)
  {
    entries.Numbers["Times"].push_back(step.Time);
    entries.Numbers["Fingerprints"].push_back(step.Fingerprint);
    entries.Numbers["Weights"].push_back(static_cast<double>(step.Weight));
  }
  this->KeepAll(ledger);
  return entries;
}

void SavedSeries::Report(
  const std::function<bool(double)>& isWanted, Messages& summary, Messages& warnings) const
{
  for (const Part& part : this->Parts)
  {
    summary.Add(part.Label, " gave ", part.Steps.size(), " of the times, from ",
      part.Steps.front().Time, " to ", part.Steps.back().Time, ".");
    const auto unwanted = std::count_if(
      part.Steps.begin(), part.Steps.end(), [&](const Step& step) { return !isWanted(step.Time); });
    if (unwanted > 0 && part.IsOwn)
    {
      warnings.Add(part.Label, " has ", unwanted,
        " of its times outside TimeRange. They count, since sums cannot give a snapshot back. To "
        "leave them out, begin a new file.");
    }
  }
}

void SavedSeries::Save()
{
  if (!this->File || !this->Grid || this->IsOpen || !this->HasChanged)
  {
    return;
  }
  this->HasChanged = false;
  const Clock::time_point start = Clock::now();
  const Metadata entries = this->Entries();
  About(this->Label, "What it held is kept, and a new run goes on from there.",
    [&] { this->File->Replace([&](const ByteSink& write) { WriteArchive(entries, write); }); });
  this->LastSaved = Clock::now();
  this->SavingTakes = this->LastSaved - start;
}
}
