#include "Filters/TimeSeries/SeriesBlock.h"

#include "Common/Core/Lanes.h"
#include "Common/Core/ParallelFor.h"

namespace wallflow
{
namespace
{
/// Judgement: 200 rows of this length fit a core's second cache.
constexpr Index RowLength = 192;

/// Four combinations at a time use each value that was loaded four times.
constexpr Index Together = 4;

template <int Width>
void CombineRows(const SeriesTile& tile, Index times, const double* factors, double* results)
{
  for (Index first = 0; first < tile.Width; first += Index{ 2 } * Width)
  {
    std::array<std::array<Lanes<Width>, 2>, Together> sums{};
    for (Index time = 0; time < times; ++time)
    {
      Lanes<Width> left;
      Lanes<Width> right;
      Load(tile.Row(time) + first, left);
      Load(tile.Row(time) + first + Width, right);
#pragma GCC unroll 4
      for (Index n = 0; n < Together; ++n)
      {
        sums[n][0] += factors[n * times + time] * left;
        sums[n][1] += factors[n * times + time] * right;
      }
    }
#pragma GCC unroll 4
    for (Index n = 0; n < Together; ++n)
    {
      std::memcpy(results + n * tile.Width + first, &sums[n], sizeof(sums[n]));
    }
  }
}
}

Index SeriesTile::SamplesFor(int components)
{
  return std::max<Index>(1, RowLength / components / SampleStep) * SampleStep;
}

Index SeriesTile::CountIn(const SeriesBlock& block)
{
  const Index samples = SamplesFor(block.Values.Components);
  return (block.Samples() + samples - 1) / samples;
}

SeriesTile::SeriesTile(const SeriesBlock& block)
  : Width(SamplesFor(block.Values.Components) * block.Values.Components)
  , Rows(block.Times() * this->Width)
  , Means(this->Width)
  , Roots(this->Width)
  , Missing(block.Times())
  , Block(block)
{
}

template <typename Real>
void SeriesTile::Read(Index first, Index count)
{
  double* sums = this->Means.data();
  const double* roots = this->Roots.data();
  for (Index time = 0; time < this->Block.Times(); ++time)
  {
    const Real* values = this->Block.Values.Tuple<Real>(time * this->Block.Samples() + first);
    const double level = this->Block.Levels[time];
    double* row = &this->Rows[time * this->Width];
    Prefetch(values + count, count);
#pragma omp simd
    for (Index n = 0; n < count; ++n)
    {
      const double value = values[n] - level;
      row[n] = roots[n] > 0 ? value : 0;
      sums[n] += row[n];
    }
    std::fill(row + count, row + this->Width, 0.0);
  }
}

void SeriesTile::Load(Index tile)
{
  const int components = this->Block.Values.Components;
  const Index first = tile * SamplesFor(components);
  const Index samples = std::min(SamplesFor(components), this->Block.Samples() - first);
  const Index times = this->Block.Times();
  for (std::vector<double>* values : { &this->Means, &this->Roots, &this->Missing })
  {
    std::fill(values->begin(), values->end(), 0.0);
  }
  this->Unknown.clear();
  for (Index n = 0; n < samples; ++n)
  {
    std::fill_n(
      &this->Roots[n * components], components, std::sqrt(this->Block.Weights[first + n]));
  }
  Dispatch(this->Block.Values.Type,
    [&](auto real)
    { Vectorised([&] { this->Read<decltype(real)>(first, samples * components); }); });
  for (Index n = 0; n < this->Width; ++n)
  {
    this->Means[n] /= static_cast<double>(times);
    if (!IsFinite(this->Means[n]))
    {
      this->Mend(n);
    }
  }
  Vectorised(
    [rows = this->Rows.data(), means = this->Means.data(), width = this->Width, times]
    {
      for (Index time = 0; time < times; ++time)
      {
#pragma omp simd
        for (Index n = 0; n < width; ++n)
        {
          rows[time * width + n] -= means[n];
        }
      }
    });
}

void SeriesTile::Mend(Index value)
{
  double sum = 0;
  double known = 0;
  for (Index time = 0; time < this->Block.Times(); ++time)
  {
    const double stored = this->Row(time)[value];
    sum += IsFinite(stored) ? stored : 0;
    known += IsFinite(stored) ? 1 : 0;
  }
  this->Means[value] = known > 0 ? sum / known : 0;
  if (known == 0)
  {
    this->Roots[value] = 0;
    this->Unknown.push_back(value);
  }
  for (Index time = 0; time < this->Block.Times(); ++time)
  {
    if (double& stored = this->Rows[time * this->Width + value]; !IsFinite(stored))
    {
      stored = this->Means[value];
      this->Missing[time] += this->Roots[value] * this->Roots[value];
    }
  }
}

void SeriesTile::Weigh()
{
  Vectorised(
    [&, roots = this->Roots.data(), width = this->Width]
    {
      for (Index time = 0; time <= this->Block.Times(); ++time)
      {
        double* row = time < this->Block.Times() ? &this->Rows[time * width] : this->Means.data();
#pragma omp simd
        for (Index n = 0; n < width; ++n)
        {
          row[n] *= roots[n];
        }
      }
    });
}

void Combine(
  const SeriesBlock& block, const std::vector<Combination>& combinations, const Field& fields)
{
  const Index times = block.Times();
  const Index count = Length(combinations);
  const Index padded = (count + Together - 1) / Together * Together;
  std::vector<double> factors(padded * times, 0.0);
  for (Index n = 0; n < count; ++n)
  {
    std::copy(combinations[n].OfFluctuations.begin(), combinations[n].OfFluctuations.end(),
      &factors[n * times]);
  }
  const Index length = block.Samples() * fields.Components;
  ParallelFor(SeriesTile::CountIn(block), block.Samples() * times,
    [&](Index begin, Index end)
    {
      SeriesTile tile(block);
      std::vector<double> results(padded * tile.Width);
      for (Index number = begin; number < end; ++number)
      {
        tile.Load(number);
        VectorisedByWidth(
          [&](auto width)
          {
            for (Index n = 0; n < count; n += Together)
            {
              CombineRows<width()>(tile, times, &factors[n * times], &results[n * tile.Width]);
            }
          });
        for (const Index value : tile.Unknown)
        {
          tile.Means[value] = NotANumber;
        }
        const Index first = number * tile.Width;
        Dispatch(fields.Type,
          [&](auto real)
          {
            using Real = decltype(real);
            for (Index n = 0; n < count; ++n)
            {
              const double* result = &results[n * tile.Width];
              std::transform(result, result + std::min(tile.Width, length - first),
                tile.Means.begin(), fields.Tuple<Real>(0) + n * length + first,
                [share = combinations[n].OfMean](double sum, double mean)
                { return static_cast<Real>(sum + share * mean); });
            }
          });
      }
    });
}
}
