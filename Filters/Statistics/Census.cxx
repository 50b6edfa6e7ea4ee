#include "Filters/Statistics/Census.h"

#include "Common/Core/ParallelFor.h"
#include "Filters/Derivatives/Chunk.h"
#include "Filters/Grid/Metric.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// The terms of the sums.
enum CensusTerm
{
  CellVolume,
  FluidVolume,
  SampleCount
};

/// Judgement: enough parts for the cores of a node.
constexpr Index MostCensusParts = 32;

/// The samples of a box that repeat no others at the end of a period.
Box DistinctIn(const FlowGrid& grid, const Box& box)
{
  return box.Intersect(
    { {}, { grid.Axes[0].Distinct(), grid.Axes[1].Distinct(), grid.Axes[2].Distinct() } });
}

bool AreFinite(const std::vector<Field>& fields, Index sample)
{
  bool finite = true;
  for (const Field& field : fields)
  {
    for (int c = 0; c < field.Components; ++c)
    {
      finite = finite && std::isfinite(field.Get(sample, c));
    }
  }
  return finite;
}

/// Adds the fluid of a box, and those of its samples at which the fields are finite.
void CountFluid(const FlowGrid& grid, const std::vector<Field>& fields, const Bins& bins,
  const Box& box, Accumulator& sums)
{
  const Box distinct = DistinctIn(grid, box);
  Chunk volumes;
  ForEachChunk(box,
    [&](const Index3& start, Index count)
    {
      Metric(grid).FluidVolumes(start, count, volumes.data());
      const Index first = grid.Held().Offset(start);
      const Index counted = distinct.Contains(start) ? distinct.End[0] - start[0] : 0;
      const Index run = bins.Kept[0] ? 1 : count; // of samples in one bin
      for (Index begin = 0, bin = bins.Of(start); begin < count; begin += run, ++bin)
      {
        double fluid = 0;
        Index samples = 0;
        for (Index n = begin; n < begin + run; ++n)
        {
          fluid += volumes[n];
          samples += n < counted && volumes[n] > 0 && AreFinite(fields, first + n) ? 1 : 0;
        }
        sums.Sums(FluidVolume)[bin] += fluid;
        sums.Sums(SampleCount)[bin] += static_cast<double>(samples);
      }
    });
}

/// Where the solids of the lower wall end and those of the upper begin: between the crests, as for
/// the drag. Where those are not known, it is amid the rows that hold the most fluid.
double DivideOf(const Gap& gap, const Profile& fluid, const Axis& normal)
{
  if (!gap.Walls[0] || !gap.Walls[1])
  {
    return gap.Walls[0] ? Infinity : -Infinity;
  }
  if (gap.Rough[0] || gap.Rough[1])
  {
    return (gap.Crests[0] + gap.Crests[1]) / 2;
  }
  const double most = *std::max_element(fluid.begin(), fluid.end());
  const auto isOpen = [&](double share) { return !(share * TieBreak < most); };
  const Index first = std::find_if(fluid.begin(), fluid.end(), isOpen) - fluid.begin();
  const Index end = fluid.rend() - std::find_if(fluid.rbegin(), fluid.rend(), isOpen);
  return (normal.Faces[gap.First + first] + normal.Faces[gap.First + end]) / 2;
}
}

Census::Census(const Bins& planes)
  : Places(planes)
  , Sums(planes.Count(), 2)
{
}

void Census::Add(const FlowGrid& grid, const std::vector<Field>& fields, bool anyMissing)
{
  const Box box = grid.Owned().Intersect(this->Places.Region);
  const bool plain = !anyMissing && !grid.Mask && !grid.Share;
  Accumulator part = this->Sums.Emptied();
  if (!box.Empty() && !plain)
  {
    const int outer = box.Size(2) >= box.Size(1) ? 2 : 1;
    const Index parts = std::min(box.Size(outer), MostCensusParts);
    const auto edge = [&](Index n) { return box.Begin[outer] + box.Size(outer) * n / parts; };
    part.AddInParallel(parts, box.Count(),
      [&](Index n, Accumulator& sums)
      {
        CountFluid(grid, anyMissing ? fields : std::vector<Field>(), this->Places,
          box.With(outer, edge(n), edge(n + 1)), sums);
      });
  }
  Box firsts = box;
  for (int axis = 0; axis < 3 && !box.Empty(); ++axis)
  {
    firsts.End[axis] = this->Places.Kept[axis] ? box.End[axis] : box.Begin[axis] + 1;
  }
  ForEachSample(firsts,
    [&](const Index3& first)
    {
      const Index bin = this->Places.Of(first);
      const Box cells = this->Places.SamplesWith(first).Intersect(box);
      part.Sums(CellVolume)[bin] = Metric(grid).Volume(cells);
      if (plain)
      {
        part.Sums(FluidVolume)[bin] = part.Weight(bin);
        part.Sums(SampleCount)[bin] = static_cast<double>(DistinctIn(grid, cells).Count());
      }
    });
  part.Reweigh(grid.Weight);
  this->Sums.MergeRanks(std::move(part), *grid.Ranks);
}

Profile Census::FluidFractions(const WallRows& rows) const
{
  return rows.Fold(rows.OnRows(this->Sums.Means(FluidVolume - 1), this->Sums.Weights()), Even);
}

Profile Census::Samples(const WallRows& rows) const
{
  Profile byBin(this->Sums.BinCount());
  for (Index bin = 0; bin < Length(byBin); ++bin)
  {
    byBin[bin] = this->Sums.Total(bin, SampleCount - 1);
  }
  // Folding takes the mean of two rows, but the row in the middle is only one.
  const double middle = rows.Between.OuterLength * (2 - TieBreak);
  return Combine(rows.Fold(rows.Volumes(byBin), Even), rows.Halves.Distances(),
    [&](double count, double distance)
    { return std::round((rows.Halves.JoinsHalves() && distance < middle ? 2 : 1) * count); });
}

double Census::MeanHeight(const WallRows& rows, const Axis& normal) const
{
  const Gap& gap = rows.Between;
  const Profile fluid = rows.OnRows(this->Sums.Means(FluidVolume - 1), this->Sums.Weights());
  const double divide = DivideOf(gap, fluid, normal);
  const bool lower = rows.Halves.SideOf(0) == 0;
  const bool upper = rows.Halves.SideOf(gap.End - gap.First - 1) == 1 || !lower;
  double height = 0;
  for (Index row = gap.First; row < gap.End; ++row)
  {
    const double below = std::clamp((divide - normal.Faces[row]) / normal.Width(row), 0.0, 1.0);
    const double share = (lower ? below : 0) + (upper ? 1 - below : 0);
    height += share > 0 ? share * (1 - fluid[row - gap.First]) * normal.Width(row) : 0;
  }
  return height / (rows.Halves.JoinsHalves() ? 2 : 1);
}
}
