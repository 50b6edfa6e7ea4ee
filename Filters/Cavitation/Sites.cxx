#include "Filters/Cavitation/Sites.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Vectorise.h"
#include "Filters/Cavitation/SiteMerging.h"
#include "Filters/Derivatives/Chunk.h"
#include "Filters/Grid/Accumulator.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Grid/SamplesWithoutFlow.h"
#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/WallMap.h"
#include "Filters/Walls/WallOutline.h"

#include <atomic>
#include <numeric>
#include <set>

namespace wallflow
{
namespace
{
using Label = std::int32_t;

/// A run is about as much work as this many samples of a plain loop.
constexpr Index SamplesPerRun = 16;

/// Consecutive marked cells of a row.
struct Run
{
  std::int32_t Begin;
  std::int32_t End;
  ExactVolume Volume;
  double Moment; ///< volume times x
  double Minimum;
};

/// The runs of a rank's own cells, row after row, and the fragment of each.
struct Runs
{
  std::vector<Run> All;
  std::vector<Index> RowStarts;
  std::vector<Index> Fragments;
  Index NonFinite = 0;
};

Index3 StartOfRow(const Box& box, Index row)
{
  return { box.Begin[0], box.Begin[1] + row % box.Size(1), box.Begin[2] + row / box.Size(1) };
}

template <typename Real>
void FindRunsOfRow(const FlowGrid& grid, const Field& field, double below, const Index3& start,
  double bound, std::vector<unsigned char>& marks, double* volumes, std::vector<Run>& runs)
{
  const Index first = grid.Held().Offset(start);
  const Index count = Length(marks);
  const Real* values = field.Tuple<Real>(first);
  Vectorised(
    [&]
    {
      // Local copies, since a byte that is stored might be a part of any other variable.
      const Real* row = values;
      unsigned char* marked = marks.data();
      const unsigned char* fluid = grid.Mask ? grid.Mask + first : nullptr;
      const double limit = below;
      const Index samples = count;
      Prefetch(row + 2 * samples, std::min(samples, ChunkLength));
      WALLFLOW_INDEPENDENT
      for (Index n = 0; n < samples; ++n)
      {
        marked[n] = (row[n] < limit) & IsFinite(row[n]);
      }
      for (Index n = 0; fluid && n < samples; ++n)
      {
        marked[n] &= fluid[n] != 0;
      }
    });
  const Axis& x = grid.Axes[0];
  for (Index n = 0; const void* next = std::memchr(marks.data() + n, 1, count - n);)
  {
    if (n == 0)
    {
      Vectorised([&] { Metric(grid).FluidVolumes(start, count, volumes); });
    }
    n = static_cast<const unsigned char*>(next) - marks.data();
    Run run{ static_cast<std::int32_t>(start[0] + n), 0, {}, 0, Infinity };
    for (; n < count && marks[n]; ++n)
    {
      run.Volume.Add(volumes[n], bound);
      run.Moment += volumes[n] * x.Centres[start[0] + n];
      run.Minimum = std::min<double>(run.Minimum, values[n]);
    }
    run.End = static_cast<std::int32_t>(start[0] + n);
    runs.push_back(run);
  }
}

Runs FindRuns(const FlowGrid& grid, const Field& field, double below)
{
  constexpr Index rowsPerTask = 64;
  const Box& owned = grid.Owned();
  const Index rows = owned.Empty() ? 0 : owned.Size(1) * owned.Size(2);
  const double bound = VolumeBound(grid);
  Runs runs;
  runs.RowStarts.assign(rows + 1, 0);
  std::vector<std::vector<Run>> parts((rows + rowsPerTask - 1) / rowsPerTask);
  std::atomic<Index> nonFinite{ 0 };
  ParallelFor(Length(parts), owned.Count(),
    [&](Index begin, Index end)
    {
      std::vector<unsigned char> marks(owned.Size(0));
      std::vector<double> volumes(owned.Size(0));
      Index found = 0;
      for (Index row = begin * rowsPerTask; row < std::min(rows, end * rowsPerTask); ++row)
      {
        std::vector<Run>& part = parts[row / rowsPerTask];
        const Index before = Length(part);
        Dispatch(field.Type,
          [&](auto real)
          {
            FindRunsOfRow<decltype(real)>(
              grid, field, below, StartOfRow(owned, row), bound, marks, volumes.data(), part);
          });
        runs.RowStarts[row + 1] = Length(part) - before;
        found += CountNonFinite(grid, field, StartOfRow(owned, row), owned.Size(0));
      }
      nonFinite += found;
    });
  std::partial_sum(runs.RowStarts.begin(), runs.RowStarts.end(), runs.RowStarts.begin());
  runs.All.reserve(runs.RowStarts.back());
  for (std::vector<Run>& part : parts)
  {
    runs.All.insert(runs.All.end(), part.begin(), part.end());
    part = std::vector<Run>();
  }
  runs.NonFinite = nonFinite;
  return runs;
}

/// Of the cells of a run on a curved grid.
Whereabouts InSpaceOf(const FlowGrid& grid, const Run& run, Index j, Index k)
{
  const Metric metric(grid);
  Whereabouts cells;
  for (Index i = run.Begin; i < run.End; ++i)
  {
    double volume = 0;
    metric.FluidVolumes({ i, j, k }, 1, &volume);
    const Vector3 centre = metric.Centre({ i, j, k });
    cells.Absorb({ { volume * centre[0], volume * centre[1], volume * centre[2] } }, 0);
  }
  ForEachSample({ { run.Begin, j, k }, { run.End + 1, j + 2, k + 2 } },
    [&](const Index3& node) { cells.Reach(metric.Corner(node)); });
  return cells;
}

/// Joins runs that overlap in neighbouring rows, and sums them into fragments.
std::vector<Fragment> JoinRuns(const FlowGrid& grid, Runs& runs)
{
  std::vector<Index>& parents = runs.Fragments;
  parents.resize(runs.All.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto root = [&](Index run)
  {
    for (; parents[run] != run; run = parents[run])
    {
      parents[run] = parents[parents[run]];
    }
    return run;
  };
  const auto joinRows = [&](Index row, Index other)
  {
    for (Index a = runs.RowStarts[row], b = runs.RowStarts[other];
         a < runs.RowStarts[row + 1] && b < runs.RowStarts[other + 1];)
    {
      if (runs.All[a].Begin < runs.All[b].End && runs.All[b].Begin < runs.All[a].End)
      {
        const Index first = root(a);
        const Index second = root(b);
        parents[std::max(first, second)] = std::min(first, second);
      }
      ++(runs.All[a].End < runs.All[b].End ? a : b);
    }
  };
  const Box& owned = grid.Owned();
  const Index rows = Length(runs.RowStarts) - 1;
  for (Index row = 0; row < rows; ++row)
  {
    if (row % owned.Size(1) > 0)
    {
      joinRows(row, row - 1);
    }
    if (row >= owned.Size(1))
    {
      joinRows(row, row - owned.Size(1));
    }
  }

  // A parent comes before its children, so by their turn it holds the fragment's number.
  std::vector<Fragment> fragments;
  const std::array<Axis, 3>& axes = grid.Axes;
  for (Index row = 0; row < rows; ++row)
  {
    const auto [i, j, k] = StartOfRow(owned, row);
    for (Index n = runs.RowStarts[row]; n < runs.RowStarts[row + 1]; ++n)
    {
      parents[n] = parents[n] == n ? Length(fragments) : parents[parents[n]];
      fragments.resize(std::max(Length(fragments), parents[n] + 1));
      const Run& run = runs.All[n];
      const double volume = run.Volume.Value();
      // A repeated end plane has no cells of its own.
      const bool repeats = j == axes[1].Distinct() || k == axes[2].Distinct();
      const Index cells = repeats ? 0 : std::min<Index>(run.End, axes[0].Distinct()) - run.Begin;
      fragments[parents[n]].Absorb(
        { run.Volume, cells, grid.Whole().Offset(run.Begin, j, k), run.Minimum,
          { { run.Moment, volume * axes[1].Centres[j], volume * axes[2].Centres[k] },
            { axes[0].Faces[run.Begin], axes[1].Faces[j], axes[2].Faces[k] },
            { axes[0].Faces[run.End], axes[1].Faces[j + 1], axes[2].Faces[k + 1] } },
          grid.IsCurved() ? InSpaceOf(grid, run, j, k) : Whereabouts() });
    }
  }
  return fragments;
}

/// Writes labelOf(fragment) into the cells of each run, after -1 into all if `clear`.
void Paint(const FlowGrid& grid, const Runs& runs, bool clear,
  const std::function<Label(Index)>& labelOf, Label* labels)
{
  const Box& owned = grid.Owned();
  ParallelFor(Length(runs.RowStarts) - 1, owned.Count(),
    [&](Index begin, Index end)
    {
      for (Index row = begin; row < end; ++row)
      {
        Label* cells = labels + grid.Held().Offset(StartOfRow(owned, row));
        std::fill_n(cells, clear ? owned.Size(0) : 0, -1);
        for (Index n = runs.RowStarts[row]; n < runs.RowStarts[row + 1]; ++n)
        {
          std::fill_n(cells + (runs.All[n].Begin - owned.Begin[0]),
            runs.All[n].End - runs.All[n].Begin, labelOf(runs.Fragments[n]));
        }
      }
    });
}

/// The contacts across the upper ends of this rank's own cells.
std::vector<Contact> FindContacts(const FlowGrid& grid, const Label* labels)
{
  const auto planesBeyond = [&](int rank) { return PlanesBeyond(grid, rank); };
  const std::vector<Box> planes = planesBeyond(grid.Ranks->Rank());
  const std::vector<Bytes> fetched =
    FetchBoxes(*grid.Ranks, grid.Layout, labels, sizeof(Label), planesBeyond);
  std::vector<Contact> contacts;
  for (int axis = 0; axis < 3; ++axis)
  {
    const auto* beyond = reinterpret_cast<const Label*>(fetched[axis].data());
    std::set<std::pair<Label, Label>> seen;
    ForEachSample(planes[axis],
      [&](Index3 at)
      {
        const Label to = *beyond++;
        at[axis] = grid.Owned().End[axis] - 1;
        const Label from = to >= 0 ? labels[grid.Held().Offset(at)] : -1;
        if (from >= 0 && seen.emplace(from, to).second)
        {
          contacts.push_back({ from, to, planes[axis].Begin[axis] == 0 ? axis : -1 });
        }
      });
  }
  return contacts;
}

/// Gives ghost cells, and the plane shared with the next piece, their owners' labels.
void CopyFromOwners(const FlowGrid& grid, Label* labels)
{
  const auto notOwned = [&](int rank)
  {
    const Box& held = grid.Layout.Held[rank];
    const Box& owned = grid.Layout.Owned[rank];
    std::vector<Box> slabs(owned.Empty() ? 1 : 0, held);
    for (int axis = 0; axis < 3 && !owned.Empty(); ++axis)
    {
      slabs.push_back(held.With(axis, held.Begin[axis], owned.Begin[axis]));
      slabs.push_back(held.With(axis, owned.End[axis], held.End[axis]));
    }
    return slabs;
  };
  const std::vector<Box> slabs = notOwned(grid.Ranks->Rank());
  const std::vector<Bytes> fetched =
    FetchBoxes(*grid.Ranks, grid.Layout, labels, sizeof(Label), notOwned);
  for (std::size_t n = 0; n < slabs.size(); ++n)
  {
    CopyBox(slabs[n], sizeof(Label), fetched[n].data(), slabs[n], reinterpret_cast<char*>(labels),
      grid.Held());
  }
}

/// Of a sphere. On a grid that is one sample thick it is of a disc, and on a line it is the length.
double EquivalentDiameter(const FlowGrid& grid, double volume)
{
  int dimensions = 3;
  double size = volume;
  for (int index = 0; index < 3; ++index)
  {
    // One angle stands for a ring, or for a wedge of one.
    const Axis& axis = grid.Axes[index];
    if (axis.Count() == 1 && index != grid.AzimuthalAxis)
    {
      size /= axis.Extent();
      --dimensions;
    }
  }
  if (dimensions == 2)
  {
    return std::sqrt(4 * size / Pi);
  }
  return dimensions == 1 ? size : std::cbrt(6 * volume / Pi);
}

/// From a place in space to the nearest wall along the normal.
double DistanceAlong(const FlowGrid& grid, const WallMap& walls, int normal, Vector3 place)
{
  if (grid.Cylindrical)
  {
    const Vector3 origin = grid.AxisOrigin.value_or(Vector3{});
    const Point2 across(place[grid.RadialAxis] - origin[grid.RadialAxis],
      place[grid.AzimuthalAxis] - origin[grid.AzimuthalAxis]);
    const double first = grid.Axes[grid.AzimuthalAxis].Faces.front();
    place[grid.RadialAxis] = Norm(across);
    place[grid.AzimuthalAxis] =
      std::arg(across) - 2 * Pi * std::floor((std::arg(across) - first) / (2 * Pi));
  }
  const Index3 cell{ grid.Axes[0].CellAt(place[0]), grid.Axes[1].CellAt(place[1]),
    grid.Axes[2].CellAt(place[2]) };
  const int level = walls.Nearest(cell, place[normal]);
  const double stretch = normal == grid.AzimuthalAxis ? place[grid.RadialAxis] : 1;
  return level >= 0 ? stretch * std::abs(place[normal] - walls.Levels()[level].Position)
                    : NotANumber;
}

/// Collective, since the walls are.
Table Tabulate(const FlowGrid& grid, const std::vector<Site>& sites)
{
  const int normal = FindWallNormal(grid);
  std::optional<WallMap> walls;
  std::optional<WallOutline> outline;
  if (normal >= 0)
  {
    walls.emplace(grid, normal);
  }
  if (walls && grid.Plane && normal != grid.StraightAxis)
  {
    outline.emplace(grid, walls->Finder(), normal);
  }
  Table table{ { { "SiteId", {}, 1, true }, { "Volume", {} }, { "EquivalentDiameter", {} },
                 { "Cells", {}, 1, true }, { "Centroid", {}, 3 }, { "Extent", {}, 3 },
                 { "MinimumMargin", {} }, { "WallDistance", {} } },
    {} };
  std::vector<double> totals{ static_cast<double>(sites.size()), 0 };
  for (const Site& site : sites)
  {
    const Vector3& centroid = site.Centroid;
    const double distance = outline
      ? outline->Nearest(Across(grid.StraightAxis, centroid)).Distance
      : (walls ? DistanceAlong(grid, *walls, normal, centroid) : NotANumber);
    const double volume = site.Whole.Volume.Value();
    const std::array<double, 12> row{ static_cast<double>(&site - sites.data()), volume,
      EquivalentDiameter(grid, volume), static_cast<double>(site.Whole.Cells), centroid[0],
      centroid[1], centroid[2], site.Extent[0], site.Extent[1], site.Extent[2], site.Whole.Minimum,
      distance };
    const double* next = row.data();
    for (Column& column : table.Columns)
    {
      column.Values.insert(column.Values.end(), next, next + column.Components);
      next += column.Components;
    }
    totals[1] += volume;
  }
  grid.Ranks->Sum(totals);
  table.Values = { { "NumberOfSites", totals[0] }, { "SiteVolume", totals[1] } };
  return table;
}

/// For each run, the volume in which a field is finite, and then the integral of each component.
template <typename Real>
void SumOverRuns(
  const FlowGrid& grid, const SiteRun* runs, const SiteRun* end, const Field& field, double* sums)
{
  // The runs lie scattered, so the processor cannot foresee them.
  constexpr Index ahead = 6;
  const auto valuesOf = [&](const SiteRun& run)
  { return field.Tuple<Real>(grid.Held().Offset(run.Begin, run.J, run.K)); };
  const int components = field.Components;
  std::vector<double> volumes(grid.Owned().Size(0));
  for (const SiteRun* run = runs; run != end; ++run)
  {
    const SiteRun& later = run[std::min(ahead, end - run - 1)];
    Prefetch(valuesOf(later), std::min(64, (later.End - later.Begin + 7) * components));
    const Index count = run->End - run->Begin;
    Metric(grid).FluidVolumes({ run->Begin, run->J, run->K }, count, volumes.data());
    const Real* values = valuesOf(*run);
    double volume = 0;
    for (Index n = 0; n < count; ++n)
    {
      bool finite = true;
      for (int c = 0; c < components; ++c)
      {
        finite &= IsFinite(values[n * components + c]);
      }
      volumes[n] = finite ? volumes[n] : 0;
      volume += volumes[n];
    }
    *sums++ = volume;
    for (int c = 0; c < components; ++c)
    {
      double integral = 0;
      for (Index n = 0; n < count; ++n)
      {
        integral += volumes[n] > 0 ? volumes[n] * values[n * components + c] : 0;
      }
      *sums++ = integral;
    }
  }
}
}

std::vector<Box> PlanesBeyond(const FlowGrid& grid, int rank)
{
  const Box& owned = grid.Layout.Owned[rank];
  std::vector<Box> planes(3);
  for (int axis = 0; axis < 3 && !owned.Empty(); ++axis)
  {
    const Index next = owned.End[axis] % grid.Axes[axis].Count();
    planes[axis] =
      next > 0 || grid.Axes[axis].Periodic() ? owned.With(axis, next, next + 1) : Box();
  }
  return planes;
}

double VolumeBound(const FlowGrid& grid)
{
  return std::exp2(std::ceil(std::log2(Metric(grid).Volume(grid.Whole()))));
}

SiteReport LabelSites(
  const FlowGrid& grid, const Field& field, double below, Index minimumCells, Label* labels)
{
  Communicator& ranks = *grid.Ranks;
  Runs runs = FindRuns(grid, field, below);
  const std::vector<Fragment> fragments = JoinRuns(grid, runs);
  const std::vector<Index> counts = ranks.AllGather(std::vector<Index>{ Length(fragments) });
  if (std::accumulate(counts.begin(), counts.end(), Index{ 0 }) > std::numeric_limits<Label>::max())
  {
    Fail("There are more than 2^31 sites. Set Below to a lower value.");
  }
  const Index offset = std::accumulate(counts.begin(), counts.begin() + ranks.Rank(), Index{ 0 });
  Paint(
    grid, runs, true, [&](Index fragment) { return static_cast<Label>(offset + fragment); },
    labels);

  const std::vector<Contact> contacts = ranks.Gather(FindContacts(grid, labels));
  std::vector<Label> siteOf;
  const std::vector<Site> sites =
    MergeFragments(ranks.Gather(fragments), contacts, grid, minimumCells, siteOf);
  ranks.Broadcast(siteOf, 0);
  Paint(
    grid, runs, false, [&](Index fragment) { return siteOf[offset + fragment]; }, labels);
  CopyFromOwners(grid, labels);

  SiteReport report;
  report.Sites = Tabulate(grid, sites);
  report.NonFinite = ranks.Sum(runs.NonFinite);
  report.Count = ranks.Sum(Length(sites));
  for (const Site& site : sites)
  {
    report.Closed.push_back(site.Closed);
    report.OwnCentroids.push_back(site.OwnCentroid);
  }
  report.Runs.reserve(runs.All.size());
  for (Index row = 0; row + 1 < Length(runs.RowStarts); ++row)
  {
    const Index3 start = StartOfRow(grid.Owned(), row);
    for (Index n = runs.RowStarts[row]; n < runs.RowStarts[row + 1]; ++n)
    {
      if (const Label site = siteOf[offset + runs.Fragments[n]]; site >= 0)
      {
        report.Runs.push_back({ site, runs.All[n].Begin, runs.All[n].End,
          static_cast<std::int32_t>(start[1]), static_cast<std::int32_t>(start[2]) });
      }
    }
  }
  return report;
}

std::vector<std::vector<double>> MeansInSites(
  const FlowGrid& grid, const SiteReport& sites, const std::vector<Field>& fields)
{
  const std::vector<SiteRun>& runs = sites.Runs;
  std::vector<std::vector<double>> means(fields.size());
  std::vector<double> ofRuns;
  for (Index n = 0; n < Length(fields) && sites.Count > 0; ++n)
  {
    const Index terms = 1 + fields[n].Components;
    ofRuns.resize(terms * Length(runs));
    ParallelFor(Length(runs), SamplesPerRun * Length(runs),
      [&](Index begin, Index end)
      {
        Dispatch(fields[n].Type,
          [&](auto real)
          {
            SumOverRuns<decltype(real)>(
              grid, runs.data() + begin, runs.data() + end, fields[n], &ofRuns[terms * begin]);
          });
      });
    Accumulator part(sites.Count, fields[n].Components);
    for (Index run = 0; run < Length(runs); ++run)
    {
      for (Index term = 0; term < terms; ++term)
      {
        part.Sums(term)[runs[run].Site] += ofRuns[terms * run + term];
      }
    }
    Accumulator sums = part.Emptied();
    sums.MergeRanks(std::move(part), *grid.Ranks);
    for (Index site = 0; site < sites.Count; ++site)
    {
      for (int c = 0; c < fields[n].Components; ++c)
      {
        means[n].push_back(sums.Mean(site, c));
      }
    }
  }
  return means;
}
}
