#include "Filters/TimeSeries/SeriesSums.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Positions.h"
#include "Filters/Statistics/ChunkSums.h"

#include <iomanip>
#include <numeric>

namespace wallflow
{
namespace
{
static_assert(SeriesTile::SampleStep % SumLanes == 0);

/// Judgements: enough parts for a node's threads, as long as their sums take no more than 32 MiB.
/// The parts do not depend on the number of threads, so neither does the result.
constexpr Index MostParts = 128;
constexpr Index MostPartialSums = Index{ 4 } << 20;
/// Judgement: a snapshot that lacks more than this share of its values is no snapshot.
constexpr double MostMissing = 0.5;
/// Rounding bound: what is left of a snapshot of zeros, once the mean is taken off and put back.
constexpr double LeastSquare = 1e-12;
/// Fact: a standing wave's energy swings by twice its mean, which is four times what the check of a
/// steady flow allows.
constexpr double SwingOfEnergy = 4;
/// Judgement: one random mode may reach 4 standard deviations, and so this multiple of its energy.
constexpr double BurstOfEnergy = 16;

template <int Width>
double Dot(const double* first, const double* second, Index count)
{
  return SumInLanes<Width>(count,
    [&](Index n, Lanes<Width>& product)
    {
      Lanes<Width> factor;
      Load(first + n, product);
      Load(second + n, factor);
      product *= factor;
    });
}
}

SeriesSums::SeriesSums(SeriesSubject subject, Index count)
  : Array(std::move(subject))
  , Sums(this->Place(Measures, Totals) + count, 0.0)
{
}

void SeriesSums::AddMeasures(const SeriesTile& tile, double* sums) const
{
  VectorisedByWidth(
    [&](auto width)
    {
      const auto dot = [&](const double* first, const double* second)
      { return Dot<decltype(width)::value>(first, second, tile.Width); };
      const double* means = tile.Means.data();
      const double* roots = tile.Roots.data();
      for (Index time = 0; time < Length(this->Array.Times); ++time)
      {
        sums[this->Place(Energy, time)] += dot(tile.Row(time), tile.Row(time));
        sums[this->Place(WithMean, time)] += dot(tile.Row(time), means);
        sums[this->Place(VolumeMean, time)] += dot(tile.Row(time), roots);
        sums[this->Place(Replaced, time)] += tile.Missing[time];
      }
      double* totals = sums + this->Place(Measures);
      totals[SquareOfMean] += dot(means, means);
      totals[MeanOfMean] += dot(means, roots);
      totals[Weight] += dot(roots, roots);
      totals[Unknown] += static_cast<double>(tile.Unknown.size());
    });
}

void SeriesSums::Add(const SeriesBlock& block, const std::function<Adder()>& newAdder)
{
  for (const double level : block.Levels)
  {
    this->LargestLevel = std::max(this->LargestLevel, std::abs(level));
  }
  const Index tiles = SeriesTile::CountIn(block);
  const Index count =
    std::min(tiles, std::clamp<Index>(MostPartialSums / Length(this->Sums), 2, MostParts));
  std::vector<std::vector<double>> parts(count);
  ParallelFor(count, block.Samples() * block.Times(),
    [&](Index begin, Index end)
    {
      SeriesTile tile(block);
      const Adder add = newAdder();
      for (Index part = begin; part < end; ++part)
      {
        parts[part].assign(this->Sums.size(), 0.0);
        for (Index number = tiles * part / count; number < tiles * (part + 1) / count; ++number)
        {
          tile.Load(number);
          tile.Weigh();
          this->AddMeasures(tile, parts[part].data());
          add(tile, &parts[part][this->Place(Measures, Totals)]);
        }
      }
    });
  for (const std::vector<double>& part : parts)
  {
    std::transform(part.begin(), part.end(), this->Sums.begin(), this->Sums.begin(), std::plus<>());
  }
}

void SeriesSums::Finish(Communicator& ranks, Messages& warnings)
{
  ranks.Sum(this->Sums);
  const std::string& name = this->Array.Name;
  const double unknown = this->Sums[this->Place(Measures, Unknown)];
  const double known = this->Sums[this->Place(Measures, Weight)] / this->Array.Components;
  if (known == 0)
  {
    Fail("Array: '", name, "' has no finite value in the fluid.");
  }
  if (unknown > 0 && !this->Array.ExpectsMissing)
  {
    warnings.Add("'", name, "' has ", unknown, unknown == 1 ? " value that is" : " values that are",
      " NaN or infinite at all times. Such values are left out.");
  }
  for (double& sum : this->Sums)
  {
    sum /= known;
  }
  this->CheckMissing(warnings);
  if (!std::isfinite(this->Variance() + this->MeanSquare()))
  {
    Fail("Array: '", name, "' is too large to be squared. The run may have diverged.");
  }
  if (this->Variance() <= this->RoundingVariance())
  {
    Fail("Array: '", name, "' does not vary from time ", this->Array.Times.front(), " to ",
      this->Array.Times.back(), ", beyond its rounding.");
  }
}

void SeriesSums::CheckMissing(Messages& warnings) const
{
  const std::vector<double>& times = this->Array.Times;
  const double* replaced = &this->Sums[this->Place(Replaced)];
  const double* worst = std::max_element(replaced, replaced + times.size());
  const double percent = 100.0 / this->Array.Components;
  if (*worst > MostMissing * this->Array.Components)
  {
    Fail("Array: at time ", times[worst - replaced], ", '", this->Array.Name,
      "' is NaN or infinite in ", std::setprecision(3), percent * *worst,
      " % of the fluid. Leave that snapshot out with TimeRange.");
  }
  if (*worst > 0)
  {
    const double mean =
      std::accumulate(replaced, replaced + times.size(), 0.0) / static_cast<double>(times.size());
    warnings.Add("'", this->Array.Name, "' is NaN, infinite or masked in ",
      Concat(std::setprecision(2), percent * mean), " % of the series, and most at time ",
      times[worst - replaced],
      ". Each such value is replaced by its sample's mean over time, which lowers the energy by "
      "about that share.");
  }
}

double SeriesSums::Variance() const
{
  const double* energies = &this->Sums[this->Place(Energy)];
  return std::accumulate(energies, energies + this->Array.Times.size(), 0.0) /
    static_cast<double>(this->Array.Times.size());
}

double SeriesSums::RoundingVariance() const
{
  const double size = this->LargestLevel + std::sqrt(this->MeanSquare() + this->Variance());
  return std::pow(RoundingOf(size, this->Array.Type), 2);
}

void SeriesSums::CheckSteadiness(bool mayDrift, Messages& warnings) const
{
  const double square = this->MeanSquare();
  const double level = this->Sums[this->Place(Measures, MeanOfMean)];
  const double variance = this->Variance();
  const auto count = static_cast<double>(this->Array.Times.size());
  const bool scalar = this->Array.Components == 1;
  std::vector<SnapshotMeasures> series;
  for (Index time = 0; time < Length(this->Array.Times); ++time)
  {
    SnapshotMeasures& snapshot = series.emplace_back();
    const double along = this->AlongMean()[time];
    snapshot.Time = this->Array.Times[time];
    const double energy = this->Sums[this->Place(Energy, time)];
    const bool beyondBurst = energy * (count - 1) > BurstOfEnergy * (count * variance - energy);
    snapshot.Energy = beyondBurst ? energy : std::min(energy, 2 * variance);
    // A vector's mean is its part along the mean over time.
    snapshot.Mean = scalar ? level + this->Sums[this->Place(VolumeMean, time)]
                           : (square > 0 ? (square + along) / std::sqrt(square) : 0);
    snapshot.Spread = std::sqrt(std::max(0.0, scalar ? square - level * level : square));
    snapshot.Zones.assign(1, snapshot.Mean);
    // An oscillation about 0 passes through zeros of its own.
    snapshot.IsZero = square > variance && square + 2 * along + energy <= LeastSquare * square;
  }
  const Quantity what = this->Array.Record.What;
  wallflow::CheckSteadiness(this->Array.Name,
    what == Quantity::Velocity || what == Quantity::Temperature ? Variability::Slight
                                                                : Variability::Any,
    series, SwingOfEnergy * variance, warnings, { "TimeRange", true, false, mayDrift });
}
}
