#include "Testing/Fuzz/AlteredSums.h"

#include "Filters/Saving/SavedSeries.h"
#include "Filters/Statistics/Averages.h"
#include "Filters/Statistics/JointDensity.h"
#include "Filters/Statistics/Quadrants.h"
#include "Filters/Statistics/RunReport.h"
#include "Testing/Units/GridFixture.h"

#include <cstdlib>
#include <numeric>

namespace wallflow
{
namespace
{
constexpr int Statistics = 6;
constexpr int SavedSteps = 9;
constexpr Index MostValues = 1 << 16;

GridFixture& Channel()
{
  static GridFixture channel(
    { UniformFaces(0, 2 * Pi, 4), UniformFaces(0, 2, 8), UniformFaces(0, 2 * Pi, 4) },
    []
    {
      FlowDescription flow;
      flow.Fluid.Viscosity = 0.01;
      flow.Boundaries.Ends[1] = { DomainEnd{ true, 0, {} }, DomainEnd{ true, 2, {} } };
      flow.SetPeriod(0, 2 * Pi);
      flow.SetPeriod(2, 2 * Pi);
      return flow;
    }(),
    [](const Vector3& x)
    {
      const double mean = x[1] * (2 - x[1]);
      const double wave = 0.1 * mean * std::sin(x[0] + x[2]);
      return Vector3{ mean + wave, wave * (x[1] - 1), wave / 2 };
    });
  return channel;
}

/// Goes through both passes, as a stage does, and returns the sums.
template <typename Statistic, typename Finish>
Metadata Average(Statistic sums, const Metadata& saved, int steps, Snapshot snapshot, Finish finish)
{
  const FlowGrid& grid = Channel().Grid;
  std::vector<double> times(steps);
  std::iota(times.begin(), times.end(), 0);
  SavedSeries series("Fuzzed", { "", {}, &saved, false }, times, *grid.Ranks);
  const auto addAll = [&](const std::vector<double>& lacking)
  {
    for (const double time : lacking)
    {
      snapshot.Time = time;
      sums.Add(grid, snapshot);
      series.Close(time, 0, 1);
    }
  };
  Messages said;
  series.Begin(
    grid, [&](const Ledger& ledger) { sums.Keep(ledger["Sums"]); }, sums.Passes());
  addAll(series.Lacking());
  if (sums.Passes() > 1)
  {
    addAll(series.BeginSecondPass([&] { sums.StartNextPass(grid, said); },
      [&](const Ledger& ledger) { sums.KeepSecondPass(ledger); }));
  }
  finish(sums);
  return series.Entries();
}

Metadata Average(int statistic, const Metadata& saved, int steps)
{
  const FlowGrid& grid = Channel().Grid;
  Snapshot snapshot;
  snapshot.Velocity = Channel().Velocity;
  snapshot.VelocityName = "U";
  snapshot.VelocityRecord = ArrayRecord::Of(Quantity::Velocity);
  snapshot.Time = 0;
  Messages said;
  ProfileOptions options;
  options.Errors = true;
  const auto finish = [&](auto& sums) { sums.Finish(grid, said); };
  const auto finishWithSummary = [&](auto& sums) { sums.Finish(grid, said, said); };
  switch (statistic)
  {
    case 0:
      return Average(
        Profiles(grid, snapshot, options, said, said), saved, steps, snapshot, finishWithSummary);
    case 1:
      options.Selection.Part = Half::WholeGap;
      return Average(RunReport(grid, snapshot, options, true, said, said), saved, steps, snapshot,
        finishWithSummary);
    case 2:
      return Average(
        Spectra(grid, snapshot, false, Half::Folded, said), saved, steps, snapshot, finish);
    case 3:
      return Average(Quadrants(grid, snapshot, 0, {}, said), saved, steps, snapshot, finish);
    case 4:
    {
      DensityOptions density;
      density.Variables = DensityOptions::UAndV;
      density.Bins = 4;
      return Average(JointDensity(grid, snapshot, density, said), saved, steps, snapshot, finish);
    }
    default:
      snapshot.Others = { { "U", snapshot.Velocity, snapshot.VelocityRecord } };
      return Average(Averages(grid, snapshot, 1 | ArrayRecord::OverTime, {}), saved, steps,
        snapshot, finishWithSummary);
  }
}
}

void ResumeAlteredSums(const std::string& text)
{
  std::istringstream words(text);
  int statistic = -1;
  if (!(words >> statistic) || statistic < 0 || statistic >= Statistics)
  {
    Fail("No such statistic.");
  }
  static std::array<Metadata, Statistics> sound;
  if (sound[statistic].Numbers.empty())
  {
    sound[statistic] = Average(statistic, {}, SavedSteps);
  }
  Metadata altered = sound[statistic];
  const auto wrapped = [](Index n, Index count) { return (n % count + count) % count; };
  Index entry = 0;
  Index place = 0;
  char sign = 0;
  for (std::string word; words >> entry >> sign >> place >> word;)
  {
    std::vector<double>& values =
      std::next(altered.Numbers.begin(), wrapped(entry, Length(altered.Numbers)))->second;
    const double value = std::strtod(word.c_str(), nullptr); // which takes nan and inf too
    if (sign == '#')
    {
      values.resize(wrapped(place, MostValues), value);
    }
    else if (!values.empty())
    {
      values[wrapped(place, Length(values))] = value;
    }
  }
  // With the same times, a second pass is resumed; with one more, it is taken again.
  Average(statistic, altered, SavedSteps);
  Average(statistic, altered, SavedSteps + 1);
}
}
