#include "Filters/Cavitation/SiteOverlap.h"

#include "Common/Core/ParallelFor.h"
#include "Filters/Cavitation/SiteMerging.h"
#include "Filters/Grid/Metric.h"

#include <map>

namespace wallflow
{
namespace
{
/// Rounding bound, as a share of an axis: a centre that is carried onto a face lands beyond it,
/// however the ranks have rounded its site's velocity.
constexpr double FaceRounding = 1e-10;
constexpr Index RunsPerTask = 4096;

/// A run, and the row in which it lands.
struct CarriedRun
{
  SiteRun From;
  Index J;
  Index K;
};

struct Part
{
  std::int32_t From;
  std::int32_t To;
  ExactVolume Volume;
};
using Pairs = std::map<std::pair<std::int32_t, std::int32_t>, ExactVolume>;

/// The cell in which a sample lands; -1 if it has left the grid. A sample may lie on an end, so the
/// last cell reaches its own width further.
Index Landing(const Axis& axis, Index from, double shift, Index guess)
{
  const std::vector<double>& faces = axis.Faces;
  const Index last = axis.Count() - 1;
  double place = axis.Centres[from] + shift + FaceRounding * axis.Extent();
  if (place < faces.front() || place >= faces.back())
  {
    if (axis.Periodic())
    {
      place -= axis.Period * std::floor((place - faces.front()) / axis.Period);
    }
    else if (place < faces.front() - axis.Width(0) || place > faces.back() + axis.Width(last))
    {
      return -1;
    }
  }
  return guess <= last && place >= faces[guess] && place < faces[guess + 1] ? guess
                                                                            : axis.CellAt(place);
}

/// The runs of all ranks that land in this rank's rows.
std::vector<CarriedRun> Carry(
  const FlowGrid& grid, const std::vector<SiteRun>& runs, const std::vector<Vector3>& shifts)
{
  Communicator& ranks = *grid.Ranks;
  std::vector<std::vector<CarriedRun>> bound(ranks.Size());
  for (const SiteRun& run : runs)
  {
    const Index j = Landing(grid.Axes[1], run.J, shifts[run.Site][1], run.J);
    const Index k = Landing(grid.Axes[2], run.K, shifts[run.Site][2], run.K);
    for (int rank = 0; rank < ranks.Size(); ++rank)
    {
      const Box& owned = grid.Layout.Owned[rank];
      if (owned.Spans(1, j) && owned.Spans(2, k) && !owned.Empty())
      {
        bound[rank].push_back({ run, j, k });
      }
    }
  }
  std::vector<CarriedRun> mine = std::move(bound[ranks.Rank()]);
  bound[ranks.Rank()].clear();
  std::vector<Bytes> outgoing;
  std::vector<Index> sizes;
  for (const std::vector<CarriedRun>& some : bound)
  {
    outgoing.emplace_back(reinterpret_cast<const char*>(some.data()),
      reinterpret_cast<const char*>(some.data() + some.size()));
    sizes.push_back(Length(outgoing.back()));
  }
  sizes = ranks.AllGather(sizes);
  std::vector<Bytes> incoming(ranks.Size());
  for (int rank = 0; rank < ranks.Size(); ++rank)
  {
    incoming[rank].resize(sizes[rank * ranks.Size() + ranks.Rank()]);
  }
  ranks.Exchange(outgoing, incoming);
  for (const Bytes& bytes : incoming)
  {
    const std::size_t before = mine.size();
    mine.resize(before + bytes.size() / sizeof(CarriedRun));
    std::copy(bytes.begin(), bytes.end(), reinterpret_cast<char*>(mine.data() + before));
  }
  return mine;
}

void Land(const FlowGrid& grid, const CarriedRun& carried, double shift, const std::int32_t* labels,
  double bound, Pairs& pairs)
{
  const SiteRun& run = carried.From;
  const Box& owned = grid.Owned();
  ExactVolume* sum = nullptr;
  std::int32_t summed = -1;
  Index to = run.Begin - 1;
  for (Index i = run.Begin; i < run.End; ++i)
  {
    to = Landing(grid.Axes[0], i, shift, to + 1);
    const std::int32_t label =
      owned.Spans(0, to) ? labels[grid.Held().Offset(to, carried.J, carried.K)] : -1;
    if (label >= 0)
    {
      sum = label == summed ? sum : &pairs[{ run.Site, label }];
      summed = label;
      sum->Add(
        Metric(grid).Volume({ { i, run.J, run.K }, { i + 1, run.J + 1, run.K + 1 } }), bound);
    }
  }
}
}

std::vector<EndContact> FindEndContacts(
  const FlowGrid& grid, const std::vector<SiteRun>& runs, const std::vector<Vector3>& shifts)
{
  std::vector<double> counts(2 * shifts.size(), 0.0); // of cells that touch, and that get there
  for (int end = 0; end < 6; ++end)
  {
    const int axis = end / 2;
    const int side = end % 2;
    const Axis& along = grid.Axes[axis];
    const Index wall = grid.WallCell(axis, side);
    const bool isPipeAxis = grid.Cylindrical && axis == grid.RadialAxis && side == 0 &&
      along.Faces.front() < along.Width(0);
    if (along.Periodic() || along.Count() == 1 || isPipeAxis ||
      (wall >= 0 && grid.Boundaries.Openings.empty()))
    {
      continue;
    }
    const Index last = wall >= 0 ? wall : side * (along.Count() - 1);
    const double position = along.Faces[last + side];
    for (const SiteRun& run : runs)
    {
      const double shift = shifts[run.Site][axis];
      Index3 at{ axis == 0 && side == 1 ? run.End - 1 : run.Begin, run.J, run.K };
      const double beyond =
        (along.Centres[at[axis]] + shift - along.Faces[last + 1 - side]) * (2 * side - 1);
      const bool touches = at[axis] == last;
      bool open = wall < 0;
      for (const Index stop = axis == 0 ? at[0] + 1 : run.End;
           (touches || beyond > 0) && !open && at[0] < stop; ++at[0])
      {
        Vector3 point = grid.Centre(at);
        point[axis] = position;
        open = grid.IsOpening(axis, point);
      }
      counts[2 * run.Site + (touches ? 0 : 1)] += open && (touches || beyond > 0) ? 1 : 0;
    }
  }
  grid.Ranks->Sum(counts);
  std::vector<EndContact> contacts;
  for (std::size_t n = 0; n < counts.size(); n += 2)
  {
    contacts.push_back(counts[n] > 0
        ? EndContact::Touches
        : (counts[n + 1] > 0 ? EndContact::WhenCarried : EndContact::None));
  }
  return contacts;
}

std::vector<Overlap> FindOverlaps(const FlowGrid& grid, const std::vector<SiteRun>& earlier,
  const std::vector<Vector3>& shifts, const std::int32_t* labels)
{
  const std::vector<CarriedRun> runs = Carry(grid, earlier, shifts);
  const double bound = VolumeBound(grid);
  std::vector<Pairs> tasks((Length(runs) + RunsPerTask - 1) / RunsPerTask);
  ParallelFor(Length(tasks), grid.Owned().Count(),
    [&](Index begin, Index end)
    {
      for (Index n = begin * RunsPerTask; n < std::min(end * RunsPerTask, Length(runs)); ++n)
      {
        Land(grid, runs[n], shifts[runs[n].From.Site][0], labels, bound, tasks[n / RunsPerTask]);
      }
    });
  std::vector<Part> parts;
  for (const Pairs& task : tasks)
  {
    for (const auto& [sites, volume] : task)
    {
      parts.push_back({ sites.first, sites.second, volume });
    }
  }

  Pairs pairs;
  for (const Part& part : grid.Ranks->Gather(parts))
  {
    ExactVolume& sum = pairs[{ part.From, part.To }];
    sum.High += part.Volume.High;
    sum.Low += part.Volume.Low;
  }
  std::vector<Overlap> overlaps;
  for (const auto& [sites, volume] : pairs)
  {
    overlaps.push_back({ sites.first, sites.second, volume.Value() });
  }
  std::stable_sort(overlaps.begin(), overlaps.end(),
    [](const Overlap& a, const Overlap& b) { return a.Volume > b.Volume; });
  return overlaps;
}
}
