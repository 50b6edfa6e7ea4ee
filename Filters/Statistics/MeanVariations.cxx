#include "Filters/Statistics/MeanVariations.h"

#include "Filters/Checks/Homogeneity.h"
#include "Filters/Statistics/History.h"
#include "Filters/Statistics/SampledLines.h"

#include <numeric>

namespace wallflow
{
namespace
{
/// Judgement: the mean of so many lines keeps well under the share of their variance that is looked
/// for, which is small between walls and large elsewhere.
constexpr Index LinesBetweenWalls = 256;
constexpr Index OtherLines = 36;
}

MeanVariations::MeanVariations(const FlowGrid& grid, const Bins& bins, int components)
  : Components(components)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    const Axis& along = grid.Axes[axis];
    if (!bins.Kept[axis] && along.Count() > 1 && (!along.Homogeneous || bins.Count() == 1))
    {
      this->Lines[axis].assign(components, Accumulator(along.Count(), 1));
    }
  }
}

void MeanVariations::Add(const FlowGrid& grid, const Field& field)
{
  this->Snapshots += grid.Ranks->PartsFollow() ? 0 : 1;
  for (int axis = 0; axis < 3; ++axis)
  {
    const Index most = grid.Boundaries.HasWall(axis) ? LinesBetweenWalls : OtherLines;
    for (int c = 0; c < Length(this->Lines[axis]); ++c)
    {
      // By continuity, a velocity that varies along its own axis over whole planes is a wave.
      if (this->Components > 1 && c == axis)
      {
        continue;
      }
      double* counts = this->Lines[axis][c].Sums(0);
      double* totals = this->Lines[axis][c].Sums(1);
      for (const Profile& line : SampleLines(grid, field, c, axis, most))
      {
        for (Index i = 0; i < Length(line); ++i)
        {
          counts[i] += std::isnan(line[i]) ? 0 : static_cast<double>(grid.Weight);
          totals[i] += std::isnan(line[i]) ? 0 : static_cast<double>(grid.Weight) * line[i];
        }
      }
    }
  }
}

void MeanVariations::Keep(const Ledger& ledger)
{
  ledger.Sum("Snapshots", this->Snapshots);
  for (int axis = 0; axis < 3; ++axis)
  {
    for (Index c = 0; c < Length(this->Lines[axis]); ++c)
    {
      ledger.Sum(Concat(AxisName(axis), c), this->Lines[axis][c]);
    }
  }
}

double MeanVariations::VarianceAlong(const Axis& along, int axis) const
{
  double variance = 0;
  for (const Accumulator& lines : this->Lines[axis])
  {
    Accumulator whole(1, 1, { { 0, 0 } });
    for (Index i = 0; i < along.Count(); ++i)
    {
      if (const double mean = lines.Mean(i, 0); lines.Weight(i) > 0)
      {
        whole.Add(0, lines.Weight(i) * along.Width(i), &mean);
      }
    }
    variance += whole.Weight(0) > 0 ? whole.Central({ 0, 0 })[0] : 0;
  }
  return variance;
}

void MeanVariations::Check(const FlowGrid& grid, const Moments& sums, double stored,
  const std::string& what, Messages& warnings) const
{
  const auto meanSquare = [&](int variable)
  { return MeanOverBins(sums, sums.Means(variable) * sums.Means(variable)); };
  std::vector<int> components(this->Components);
  std::iota(components.begin(), components.end(), 0);
  for (int axis = 0; axis < 3; ++axis)
  {
    if (this->Lines[axis].empty())
    {
      continue;
    }
    const Axis& along = grid.Axes[axis];
    MeanVariation found{ axis, grid.Boundaries.HasWall(axis), this->VarianceAlong(along, axis) };
    found.Variance = VarianceOverBins(sums, components) + stored;
    found.Snapshots = this->Snapshots;
    for (const int c : components)
    {
      found.MeanSquare += meanSquare(c);
      found.OfTrend += this->Components > 1
        ? meanSquare(sums.Gradient(c, axis)) * std::pow(along.Extent(), 2) / 12
        : 0;
    }
    for (int other = 0; other < 3; ++other)
    {
      found.Averaged[other] = sums.Binning().Kept[other] ? 1 : grid.Axes[other].Count();
    }
    CheckMeanVariation(what, found, warnings);
  }
}
}
