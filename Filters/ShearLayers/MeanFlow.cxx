#include "Filters/ShearLayers/MeanFlow.h"

#include "Common/Core/ParallelFor.h"
#include "Filters/Grid/Metric.h"

#include <cmath>
#include <utility>

namespace wallflow
{
namespace
{
/// Judgement: about half a cell. The odd share keeps a ring's edge off the radii of a uniform grid.
constexpr double RingWidth = 0.4871;

Moments MeansAlong(const FlowGrid& grid, const Field& velocity, int averaged)
{
  Moments means({ grid.Whole(), { averaged != 0, averaged != 1, averaged != 2 } }, 3);
  means.AddSnapshot(grid, { velocity });
  return means;
}
}

SpanMeans::SpanMeans(const FlowGrid& grid, const Field& velocity, const FlowFrame& frame)
  : Grid(grid)
  , Frame(frame)
  , Means(MeansAlong(grid, velocity, frame.Span))
{
}

Curve SpanMeans::Profile(Index station, Index firstRow, Index endRow) const
{
  Curve profile;
  Index3 at{};
  at[this->Frame.Stream] = station;
  for (Index row = firstRow; row < endRow; ++row)
  {
    at[this->Frame.Normal] = row;
    const Index bin = this->Means.Binning().Of(at);
    if (this->Means.Weight(bin) > 0)
    {
      profile.Append(this->Grid.Axes[this->Frame.Normal].Centres[row],
        this->Means.Mean(bin, this->Frame.Stream));
    }
  }
  return profile;
}

CrossSection::CrossSection(const FlowGrid& grid, const Field& velocity, int stream)
  : Grid(grid)
  , Stream(stream)
  , Means(MeansAlong(grid, velocity, stream))
{
}

std::pair<double, double> CrossSection::At(const Index3& bin) const
{
  const double weight = this->Means.Weight(this->Means.Binning().Of(bin));
  return { weight > 0 ? this->Means.Mean(this->Means.Binning().Of(bin), this->Stream) : 0, weight };
}

double CrossSection::VariationAlong(int axis) const
{
  std::vector<std::array<double, 2>> lines(this->Grid.Axes[axis].Count());
  std::array<double, 2> all{};
  ForEachSample(this->Means.Binning().All(),
    [&](const Index3& bin)
    {
      const auto [velocity, weight] = this->At(bin);
      for (std::array<double, 2>* sums : { &lines[bin[axis]], &all })
      {
        *sums = { (*sums)[0] + weight * velocity, (*sums)[1] + weight };
      }
    });
  double variance = 0;
  for (const auto& [flux, weight] : lines)
  {
    variance += weight > 0 ? weight * std::pow(flux / weight - all[0] / all[1], 2) / all[1] : 0;
  }
  return variance;
}

double CrossSection::Direction(double ambient) const
{
  double extreme = 0;
  ForEachSample(this->Means.Binning().All(),
    [&](const Index3& bin)
    {
      const auto [velocity, weight] = this->At(bin);
      extreme = weight > 0 && std::abs(velocity - ambient) > std::abs(extreme) * TieBreak
        ? velocity - ambient
        : extreme;
    });
  return extreme < 0 ? -1 : 1;
}

Vector3 CrossSection::JetAxis(double ambient) const
{
  // The fourth power is smooth, and blind to the entrained flow far from the axis.
  Vector3 moment{};
  double total = 0;
  ForEachSample(this->Means.Binning().All(),
    [&](const Index3& bin)
    {
      const auto [velocity, weight] = this->At(bin);
      const double share = weight * std::pow(velocity - ambient, 4);
      total += share;
      for (int axis = 0; axis < 3; ++axis)
      {
        moment[axis] += share * this->Grid.Centre(bin)[axis];
      }
    });
  return total > 0 ? Vector3{ moment[0] / total, moment[1] / total, moment[2] / total } : Vector3{};
}

std::vector<Curve> RingProfiles(
  const FlowGrid& grid, const Field& velocity, int stream, const Vector3& axis)
{
  const int first = (stream + 1) % 3;
  const int second = (stream + 2) % 3;
  const Box section = grid.Whole().With(stream, 0, 1);
  std::vector<std::tuple<double, double, Index>> places; // squared radius, width, place
  ForEachSample(section,
    [&](const Index3& at)
    {
      const Vector3 centre = grid.Centre(at);
      places.emplace_back(
        std::pow(centre[first] - axis[first], 2) + std::pow(centre[second] - axis[second], 2),
        std::min(grid.Axes[first].Width(at[first]), grid.Axes[second].Width(at[second])),
        section.Offset(at));
    });
  std::sort(places.begin(), places.end());

  std::vector<Index> ringOf(places.size());
  std::vector<double> squaredRadius(places.size());
  Index rings = 0;
  double edge = -1;
  for (const auto& [squared, width, place] : places)
  {
    if (std::sqrt(squared) > edge)
    {
      edge = std::sqrt(squared) + RingWidth * width;
      ++rings;
    }
    ringOf[place] = rings - 1;
    squaredRadius[place] = squared;
  }

  const Box& owned = grid.Owned();
  Accumulator sums(rings * grid.Axes[stream].Count(), 2);
  Accumulator part = sums;
  ParallelFor(owned.Size(stream), owned.Count(),
    [&](Index begin, Index end)
    {
      ForEachSample(owned.With(stream, owned.Begin[stream] + begin, owned.Begin[stream] + end),
        [&](Index3 at)
        {
          const Index sample = grid.Held().Offset(at);
          const double speed = velocity.Get(sample, stream);
          double volume = 0;
          Metric(grid).FluidVolumes(at, 1, &volume);
          if (volume > 0 && std::isfinite(speed))
          {
            const Index station = std::exchange(at[stream], 0);
            const Index place = section.Offset(at);
            part.Add(station * rings + ringOf[place], volume,
              std::array{ squaredRadius[place], speed }.data());
          }
        });
    });
  sums.MergeRanks(std::move(part), *grid.Ranks);

  std::vector<Curve> profiles(grid.Axes[stream].Count());
  for (Index n = 0; n < sums.BinCount(); ++n)
  {
    if (sums.Weight(n) > 0)
    {
      profiles[n / rings].Append(sums.Mean(n, 0), sums.Mean(n, 1));
    }
  }
  return profiles;
}
}
