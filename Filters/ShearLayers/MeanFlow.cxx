#include "Filters/ShearLayers/MeanFlow.h"

#include "Common/Core/Lanes.h"
#include "Common/Core/ParallelFor.h"
#include "Filters/Derivatives/Chunk.h"
#include "Filters/Grid/Metric.h"
#include "Filters/Grid/SamplesWithoutFlow.h"

#include <cmath>
#include <utility>

namespace wallflow
{
namespace
{
/// Judgement: about half a cell. The odd share keeps a ring's edge off the radii of a uniform grid.
constexpr double RingWidth = 0.4871;

/// Judgements: each task has one plane of sums, so it takes many planes of samples.
constexpr Index PlanesPerTask = 16;
constexpr Index MostTasks = 32;

/// Where a chunk's volumes and fluxes are summed, by the axis along which they are; null for none.
using Targets = std::array<std::array<double*, 2>, 3>;

/// Adds a chunk's volumes and the fluxes through them in one loop, so that the arithmetic overlaps
/// with the wait for memory. Returns whether it has left out a velocity that is not finite.
template <int Width, typename Real>
bool AddFluxes(
  const Real* velocity, const double* volumes, Index count, int stream, Targets targets)
{
  // The sums along the row have as many lanes for every instruction set.
  constexpr int parts = WidestVector / Width;
  std::array<std::array<Lanes<Width>, parts>, 2> lanes{};
  Lanes<Width> lost{};
  Index n = 0;
  while (n + WidestVector <= count)
  {
    Prefetch(velocity + 3 * (n + ChunkLength), Index{ 3 } * WidestVector);
#pragma GCC unroll 4
    for (int part = 0; part < parts; ++part, n += Width)
    {
      alignas(64) std::array<std::array<double, Width>, 3> values;
      Triples<Width>(velocity + 3 * n)
        .StoreComponents({ values[0].data(), values[1].data(), values[2].data() }, 0);
      std::array<Lanes<Width>, 3> u;
      std::array<Lanes<Width>, 2> terms;
      Load(values[0].data(), u[0]);
      Load(values[1].data(), u[1]);
      Load(values[2].data(), u[2]);
      Load(volumes + n, terms[0]);
      const Lanes<Width> zero = 0 * u[0] * u[1] * u[2]; // or NaN
      terms[1] = terms[0] * (stream == 0 ? u[0] : (stream == 1 ? u[1] : u[2]));
      lost += zero;
#pragma GCC unroll 2
      for (int term = 0; term < 2; ++term)
      {
        const Lanes<Width> known = zero == 0 ? terms[term] : Lanes<Width>{};
        lanes[term][part] += known;
#pragma GCC unroll 2
        for (int axis = 1; axis < 3; ++axis)
        {
          if (double* target = targets[axis][term])
          {
            Lanes<Width> sum;
            Load(target + n, sum);
            sum += known;
            std::memcpy(target + n, &sum, sizeof(sum));
          }
        }
      }
    }
  }
  std::array<double, 2> along{};
  bool any = false;
  for (int lane = 0; lane < WidestVector && n > 0; ++lane)
  {
    along[0] += lanes[0][lane / Width][lane % Width];
    along[1] += lanes[1][lane / Width][lane % Width];
    any = any || lost[lane % Width] != 0;
  }
  for (; n < count; ++n)
  {
    const bool finite = std::all_of(velocity + 3 * n, velocity + 3 * n + 3, IsFinite<Real>);
    any = any || !finite;
    for (int term = 0; term < 2 && finite; ++term)
    {
      const double value = volumes[n] * (term == 0 ? 1 : velocity[3 * n + stream]);
      along[term] += value;
      for (int axis = 1; axis < 3; ++axis)
      {
        if (double* target = targets[axis][term])
        {
          target[n] += value;
        }
      }
    }
  }
  for (int term = 0; term < 2 && targets[0][0]; ++term)
  {
    *targets[0][term] += along[term];
  }
  return any;
}
}

std::array<LineMeans, 3> MeansAlongAxes(
  const FlowGrid& grid, const Field& velocity, int stream, int normal)
{
  std::array<LineMeans, 3> means;
  std::array<Accumulator, 3> mine;
  for (int axis = 0; axis < 3; ++axis)
  {
    means[axis].Places = { grid.Whole(), { axis != 0, axis != 1, axis != 2 } };
    mine[axis] = Accumulator(axis == normal ? 0 : means[axis].Places.Count(), 1);
  }
  // Slabs share only the sums across them.
  const Box& box = grid.Owned();
  const auto merit = [&](int axis)
  { return std::pair(axis == normal && box.Size(axis) > 1, box.Size(axis)); };
  const int outer = merit(2) >= merit(1) ? 2 : 1;
  const Index planes = box.Size(outer);
  const Index tasks = std::min(
    planes, outer == normal ? MostTasks : std::clamp<Index>(planes / PlanesPerTask, 2, MostTasks));
  const auto addSlab = [&](Index task, Accumulator& across)
  {
    const auto edge = [&](Index n) { return box.Begin[outer] + planes * n / tasks; };
    alignas(64) Chunk volumes;
    const auto addChunk = [&](const Index3& start, Index count)
    {
      Targets targets{};
      for (int axis = 0; axis < 3; ++axis)
      {
        if (Accumulator& sums = axis == outer ? across : mine[axis]; axis != normal)
        {
          const Index bin = means[axis].Places.Of(start);
          targets[axis] = { sums.Sums(0) + bin, sums.Sums(1) + bin };
        }
      }
      bool lost = false;
      const auto add = [&](auto real, auto width)
      {
        Metric(grid).FluidVolumes(start, count, volumes.data());
        lost = AddFluxes<decltype(width)::value>(
          velocity.Tuple<decltype(real)>(grid.Held().Offset(start)), volumes.data(), count, stream,
          targets);
      };
      Dispatch(velocity.Type,
        [&](auto real) { VectorisedByWidth([&](auto width) { add(real, width); }); });
      across.LeaveOut(lost ? CountNonFinite(grid, velocity, start, count) : 0);
    };
    ForEachChunk(box.With(outer, edge(task), edge(task + 1)), addChunk);
  };
  mine[outer].AddInParallel(tasks, box.Count(), addSlab);
  const Index nonFinite = mine[outer].NonFinite();
  for (int axis = 0; axis < 3; ++axis)
  {
    mine[axis].LeaveOut(axis == outer ? 0 : nonFinite);
    means[axis].Sums = mine[axis].Emptied();
    means[axis].Sums.MergeRanks(std::move(mine[axis]), *grid.Ranks);
  }
  return means;
}

Curve SpanMeans::Profile(Index station, Index firstRow, Index endRow) const
{
  Curve profile;
  profile.X.reserve(std::max<Index>(0, endRow - firstRow) + 2); // with room for the walls
  profile.Y.reserve(profile.X.capacity());
  Index3 at{};
  at[this->Frame.Stream] = station;
  for (Index row = firstRow; row < endRow; ++row)
  {
    at[this->Frame.Normal] = row;
    const Index bin = this->Means.Places.Of(at);
    if (this->Means.Sums.Weight(bin) > 0)
    {
      profile.Append(
        this->Grid.Axes[this->Frame.Normal].Centres[row], this->Means.Sums.Mean(bin, 0));
    }
  }
  return profile;
}

CrossSection::CrossSection(const FlowGrid& grid, const LineMeans& means)
  : Grid(grid)
  , All(means.Places.All())
  , Weights(means.Sums.Weights())
  , Velocities(means.Sums.Means(0))
{
}

std::pair<double, double> CrossSection::At(const Index3& bin) const
{
  const Index n = this->All.Offset(bin);
  return { this->Weights[n] > 0 ? this->Velocities[n] : 0, this->Weights[n] };
}

double CrossSection::VariationAlong(int axis) const
{
  std::vector<std::array<double, 2>> lines(this->Grid.Axes[axis].Count());
  std::array<double, 2> all{};
  ForEachSample(this->All,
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
  ForEachSample(this->All,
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
  ForEachSample(this->All,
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
