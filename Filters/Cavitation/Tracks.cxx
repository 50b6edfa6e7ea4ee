#include "Filters/Cavitation/Tracks.h"

#include "Filters/Grid/Metric.h"

#include <iomanip>
#include <numeric>
#include <tuple>

namespace wallflow
{
namespace
{
/// Judgement: where less than this share of the sites' volume is found again, lifetimes tell of the
/// sampling rather than of the flow. In the sample's series, even the longest are then wrong.
constexpr double LeastOverlap = 0.5;
/// Judgement: a step this many times as long as the shortest is a gap, and is checked on its own.
constexpr double GapRatio = 1.5;
/// Judgement: a site that stays shares more than this with its next self, of what the two fill
/// together, even as it pulsates. Another site that passes by seldom does.
constexpr double LeastLikeness = 0.25;

/// How far each site goes with its own velocity.
std::vector<Vector3> ShiftsOf(
  const FlowGrid& grid, const std::vector<double>& velocities, double duration)
{
  std::vector<Vector3> shifts(velocities.size() / 3);
  for (Index n = 0; n < Length(velocities); ++n)
  {
    const double shift = velocities[n] * duration;
    shifts[n / 3][n % 3] = std::isfinite(shift) && grid.Axes[n % 3].Count() > 1 ? shift : 0;
  }
  return shifts;
}

/// How fast the own coordinates of a curved grid change with the flow, within the sites.
std::vector<Vector3> RatesOnGrid(
  const FlowGrid& grid, const SiteReport& sites, const Field& velocity)
{
  const Metric metric(grid);
  std::vector<Vector3> rates(grid.Held().Count());
  for (const SiteRun& run : sites.Runs)
  {
    for (Index3 at{ run.Begin, run.J, run.K }; at[0] < run.End; ++at[0])
    {
      const Index n = grid.Held().Offset(at);
      const Vector3 own = grid.Centre(at);
      const Vector3 flow =
        metric.FrameAt(own)({ velocity.Get(n, 0), velocity.Get(n, 1), velocity.Get(n, 2) });
      for (int axis = 0; axis < 3; ++axis)
      {
        Vector3 unit{};
        unit[axis] = 1;
        const Vector3 gradient = metric.GradientAt(own, unit);
        rates[n][axis] = std::inner_product(flow.begin(), flow.end(), gradient.begin(), 0.0);
      }
    }
  }
  return rates;
}
}

void Tracks::Add(const FlowGrid& grid, double time, SiteReport sites, const std::int32_t* labels,
  const Field& velocity)
{
  const Index step = Length(this->Times);
  this->Times.push_back(time);
  this->StepStarts.push_back(Length(this->Sightings));
  const auto column = [&](const char* name) { return sites.Sites.Find(name)->Values.data(); };
  const double* centroids = column("Centroid");
  const double* volumes = column("Volume");
  const Index count = Length(sites.Closed);
  for (Index site = 0; site < count; ++site)
  {
    const double* at = centroids + 3 * site;
    this->Sightings.push_back({ -1, static_cast<std::int32_t>(step), { at[0], at[1], at[2] },
      volumes[site], sites.Closed[site], false });
  }

  const double volume = std::accumulate(volumes, volumes + count, 0.0);
  this->TimeUnit = grid.Scales.GridUnit.Length / grid.Scales.GridUnit.Velocity;
  const double duration = step > 0 ? (time - this->Times[step - 1]) / this->TimeUnit : 0;
  if (step > 0)
  {
    std::vector<Vector3> shifts = ShiftsOf(grid, this->Velocities, duration);
    const std::vector<EndContact> leaving = FindEndContacts(grid, this->Runs, shifts);
    for (Index n = this->StepStarts[step - 1]; n < this->StepStarts[step]; ++n)
    {
      this->All[this->Sightings[n].Track].AtDeath = leaving[n - this->StepStarts[step - 1]];
    }
    std::vector<Overlap> overlaps = FindOverlaps(grid, this->Runs, shifts, labels);
    this->KeepInPlace(FindOverlaps(grid, this->Runs, std::vector<Vector3>(shifts.size()), labels),
      overlaps, shifts);
    this->Continue(grid, overlaps, shifts, sites.OwnCentroids, duration);

    const double chance = volume * this->SiteVolume / Metric(grid).Volume(grid.Whole());
    const double possible = std::min(volume, this->SiteVolume);
    const double found = std::accumulate(overlaps.begin(), overlaps.end(), 0.0,
      [](double sum, const Overlap& overlap) { return sum + overlap.Volume; });
    // Sites that fill the box are linked whatever the step.
    this->Links.push_back(possible > TieBreak * chance
        ? Link{ std::min(found, possible) - chance, possible - chance }
        : Link());
  }

  std::vector<Vector3> rates =
    grid.IsCurved() ? RatesOnGrid(grid, sites, velocity) : std::vector<Vector3>();
  this->Velocities = MeansInSites(
    grid, sites, { grid.IsCurved() ? Field{ rates.data(), Precision::Double, 3 } : velocity })[0];
  const std::vector<EndContact> arriving =
    FindEndContacts(grid, sites.Runs, ShiftsOf(grid, this->Velocities, -duration));
  const double* margins = column("MinimumMargin");
  const double* distances = column("WallDistance");
  for (Index site = 0; site < count; ++site)
  {
    std::int32_t& number = this->Sightings[this->StepStarts.back() + site].Track;
    if (number < 0)
    {
      number = static_cast<std::int32_t>(this->All.size());
      this->All.push_back({ step, step });
      this->All.back().AtBirth = arriving[site];
    }
    Track& track = this->All[number];
    track.LastStep = step;
    track.MaximumVolume = std::max(track.MaximumVolume, volumes[site]);
    track.MinimumMargin = std::min(track.MinimumMargin, margins[site]);
    track.WallDistances += distances[site];
  }
  this->OwnCentroids = std::move(sites.OwnCentroids);
  this->Runs = std::move(sites.Runs);
  this->SiteVolume = volume;
}

void Tracks::KeepInPlace(
  const std::vector<Overlap>& inPlace, std::vector<Overlap>& overlaps, std::vector<Vector3>& shifts)
{
  const Sighting* before = this->Sightings.data() + this->StepStarts.rbegin()[1];
  const Sighting* now = this->Sightings.data() + this->StepStarts.back();
  const auto likeness = [&](const Overlap& overlap)
  {
    return overlap.Volume / (before[overlap.From].Volume + now[overlap.To].Volume - overlap.Volume);
  };
  std::vector<double> bestFrom(shifts.size(), LeastLikeness);
  std::vector<double> bestTo(Length(this->Sightings) - this->StepStarts.back(), LeastLikeness);
  for (const Overlap& overlap : overlaps)
  {
    bestFrom[overlap.From] = std::max(bestFrom[overlap.From], likeness(overlap));
    bestTo[overlap.To] = std::max(bestTo[overlap.To], likeness(overlap));
  }
  std::vector<bool> stays(shifts.size());
  for (const Overlap& overlap : inPlace)
  {
    if (likeness(overlap) > TieBreak * std::max(bestFrom[overlap.From], bestTo[overlap.To]))
    {
      stays[overlap.From] = this->All[before[overlap.From].Track].Stays = true;
      shifts[overlap.From] = {};
    }
  }
  const auto staying = [&](const Overlap& overlap) -> bool { return stays[overlap.From]; };
  overlaps.erase(std::remove_if(overlaps.begin(), overlaps.end(), staying), overlaps.end());
  std::copy_if(inPlace.begin(), inPlace.end(), std::back_inserter(overlaps), staying);
  std::sort(overlaps.begin(), overlaps.end(),
    [](const Overlap& a, const Overlap& b)
    { return std::tuple(-a.Volume, a.From, a.To) < std::tuple(-b.Volume, b.From, b.To); });
}

void Tracks::Continue(const FlowGrid& grid, const std::vector<Overlap>& overlaps,
  const std::vector<Vector3>& shifts, const std::vector<Vector3>& centroids, double duration)
{
  const Sighting* before = this->Sightings.data() + this->StepStarts.rbegin()[1];
  Sighting* now = this->Sightings.data() + this->StepStarts.back();
  std::vector<bool> continued(shifts.size());
  std::vector<bool> explained(Length(this->Sightings) - this->StepStarts.back());
  for (const Overlap& overlap : overlaps)
  {
    if (continued[overlap.From] || explained[overlap.To])
    {
      continue;
    }
    continued[overlap.From] = explained[overlap.To] = true;
    const Sighting& from = before[overlap.From];
    Sighting& to = now[overlap.To];
    Track& track = this->All[to.Track = from.Track];
    // Of the centroid's images, the one that is nearest to where the site was carried.
    Vector3 image = to.Centroid;
    std::array<bool, 3> open{};
    for (int axis = 0; axis < 3; ++axis)
    {
      const Axis& along = grid.Axes[axis];
      const double step = centroids[overlap.To][axis] - this->OwnCentroids[overlap.From][axis];
      const double periods =
        along.Periodic() ? std::round((shifts[overlap.From][axis] - step) / along.Period) : 0;
      // A ring around the axis still has a place.
      const bool isCircle = axis == grid.AzimuthalAxis && along.Period == 2 * Pi;
      open[axis] = isCircle || (!from.Closed[axis] && !to.Closed[axis]);
      if (open[axis] && !isCircle && std::abs(periods) >= 1)
      {
        to.Wrapped = true;
        image = Metric(grid).PeriodsOn(image, axis, static_cast<Index>(periods));
      }
    }
    for (int axis = 0; axis < 3; ++axis)
    {
      track.Travel[axis] += open[axis] ? image[axis] - from.Centroid[axis] : 0;
      track.TravelTime[axis] += open[axis] ? duration : 0;
    }
  }
  // A site that is left over overlaps only sites that are in tracks.
  for (const Overlap& overlap : overlaps)
  {
    if (!continued[overlap.From])
    {
      continued[overlap.From] = true;
      ++this->All[now[overlap.To].Track].Merges;
    }
    if (!explained[overlap.To])
    {
      explained[overlap.To] = true;
      ++this->All[before[overlap.From].Track].Splits;
    }
  }
}

void Tracks::CheckLinks(Messages& warnings) const
{
  const auto isPoor = [](const Link& link)
  { return link.Possible > 0 && link.Found < LeastOverlap * link.Possible; };
  const auto percent = [](const Link& link)
  { return std::lround(100 * std::max(0.0, link.Found / link.Possible)); };
  const auto duration = [&](Index step) { return this->Times[step + 1] - this->Times[step]; };
  Link whole;
  double shortest = Infinity;
  for (Index step = 0; step < Length(this->Links); ++step)
  {
    whole.Found += this->Links[step].Found;
    whole.Possible += this->Links[step].Possible;
    shortest = std::min(shortest, duration(step));
  }
  for (Index step = 0; step < Length(this->Links); ++step)
  {
    if (duration(step) > GapRatio * shortest && isPoor(this->Links[step]))
    {
      warnings.Add("The snapshots at times ", this->Times[step], " and ", this->Times[step + 1],
        " are too far apart to be linked: only ", percent(this->Links[step]),
        " % of the sites' volume is found again, so tracks break there. Set TimeRange to one side "
        "of that gap.");
      return;
    }
  }
  if (isPoor(whole))
  {
    warnings.Add("The snapshots are too far apart to be linked: carried with their own velocity "
                 "for a time of ",
      std::setprecision(4), shortest, ", only ", percent(whole),
      " % of the sites' volume is found again, so the tracks and their lifetimes are wrong. Store "
      "snapshots more often, and check that their times are the flow's, and not step numbers.");
  }
}

void Tracks::Finish(Communicator& ranks, Messages& warnings)
{
  this->Runs = {};
  this->CheckLinks(warnings);

  // Tracks were begun by time and then by size, which settles ties.
  std::vector<std::int32_t> order(this->All.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
    [&](std::int32_t a, std::int32_t b)
    { return this->LifetimeOf(this->All[a]) > this->LifetimeOf(this->All[b]); });
  std::vector<Track> sorted;
  std::vector<std::int32_t> numbers(order.size());
  for (const std::int32_t track : order)
  {
    numbers[track] = static_cast<std::int32_t>(sorted.size());
    sorted.push_back(this->All[track]);
  }
  this->All = std::move(sorted);
  for (Sighting& sighting : this->Sightings)
  {
    sighting.Track = numbers[sighting.Track];
  }
  this->StepStarts.push_back(Length(this->Sightings));

  std::vector<double> totals{ static_cast<double>(this->All.size()), 0, 0 };
  for (const Link& link : this->Links)
  {
    totals[1] += link.Found;
    totals[2] += link.Possible;
  }
  ranks.Sum(totals);
  this->Values = { { "NumberOfTracks", totals[0] },
    { "Snapshots", static_cast<double>(this->Times.size()) },
    { "Overlap", totals[2] > 0 ? totals[1] / totals[2] : NotANumber } };
  if (this->TimeUnit != 1)
  {
    this->Values.emplace_back("TimeUnit", this->TimeUnit);
  }
}

bool Tracks::IsComplete(const Track& track) const
{
  const EndContact contact = std::max(track.AtBirth, track.AtDeath);
  return track.FirstStep > 0 && track.LastStep + 1 < Length(this->Times) &&
    contact < (track.Stays ? EndContact::Touches : EndContact::WhenCarried);
}

Table Tracks::Tabulate() const
{
  Table table{ { { "TrackId", {}, 1, true }, { "Birth", {} }, { "Lifetime", {} },
                 { "Complete", {}, 1, true }, { "MaximumVolume", {} }, { "MinimumMargin", {} },
                 { "Velocity", {}, 3 }, { "WallDistance", {} }, { "Merges", {}, 1, true },
                 { "Splits", {}, 1, true } },
    this->Values };
  for (const Track& track : this->All)
  {
    const auto speed = [&](int axis) {
      return track.TravelTime[axis] > 0 ? track.Travel[axis] / track.TravelTime[axis] : NotANumber;
    };
    const std::array<double, 12> row{ static_cast<double>(&track - this->All.data()),
      this->Times[track.FirstStep] / this->TimeUnit, this->LifetimeOf(track),
      this->IsComplete(track) ? 1.0 : 0.0, track.MaximumVolume, track.MinimumMargin, speed(0),
      speed(1), speed(2),
      track.WallDistances / static_cast<double>(track.LastStep - track.FirstStep + 1), track.Merges,
      track.Splits };
    const double* next = row.data();
    for (Column& column : table.Columns)
    {
      column.Values.insert(column.Values.end(), next, next + column.Components);
      next += column.Components;
    }
  }
  return table;
}

TrackPaths Tracks::Paths() const
{
  std::vector<Sighting> sightings = this->Sightings;
  std::stable_sort(sightings.begin(), sightings.end(),
    [](const Sighting& a, const Sighting& b) { return a.Track < b.Track; });
  TrackPaths paths{ {},
    { { "TrackId", {}, 1, true }, { "Time", {} }, { "Volume", {} }, { "Lifetime", {} } }, {} };
  for (const Sighting& sighting : sightings)
  {
    const Track& track = this->All[sighting.Track];
    if (sighting.Wrapped || sighting.Step == track.FirstStep)
    {
      paths.LineStarts.push_back(&sighting - sightings.data());
    }
    paths.Points.insert(paths.Points.end(), sighting.Centroid.begin(), sighting.Centroid.end());
    paths.Arrays[0].Values.push_back(sighting.Track);
    paths.Arrays[1].Values.push_back(this->Times[sighting.Step] / this->TimeUnit);
    paths.Arrays[2].Values.push_back(sighting.Volume);
    paths.Arrays[3].Values.push_back(this->LifetimeOf(track));
  }
  paths.LineStarts.push_back(Length(sightings));
  return paths;
}

std::vector<std::int32_t> Tracks::OfSites(Index step, Communicator& ranks) const
{
  std::vector<std::int32_t> tracks;
  for (Index n = this->StepStarts[step]; n < this->StepStarts[step + 1]; ++n)
  {
    tracks.push_back(this->Sightings[n].Track);
  }
  ranks.Broadcast(tracks, 0);
  return tracks;
}
}
