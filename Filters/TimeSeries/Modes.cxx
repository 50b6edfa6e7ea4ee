#include "Filters/TimeSeries/Modes.h"

#include "Common/Core/Lanes.h"
#include "Filters/TimeSeries/Aliasing.h"

#include <iomanip>
#include <memory>

namespace wallflow
{
namespace
{
/// The kernel keeps the sums of so many rows, by two vectors, in registers.
constexpr Index KernelRows = 4;
constexpr Index WidestKernel = Index{ 2 } * WidestVector;
/// Error that matters: modes that miss this share of the variance do not describe the series.
constexpr double LargestResidual = 0.1;
/// Judgement: modes whose energies exceed the series' own by this multiple of its variance are
/// large only because they cancel.
constexpr double MostCancellation = 4;

/// Adds the lower triangle of the products. `series` has each value's times side by side, so that
/// every sum runs in the same order whatever the instruction set.
template <int Width>
void AddProducts(const double* series, Index values, Index times, Index stride, double* products)
{
  for (Index column = 0; column < times; column += Index{ 2 } * Width)
  {
    for (Index row = column; row < times; row += KernelRows)
    {
      std::array<std::array<Lanes<Width>, 2>, KernelRows> sums{};
      for (const double* at = series; at < series + values * stride; at += stride)
      {
        Lanes<Width> left;
        Lanes<Width> right;
        Load(at + column, left);
        Load(at + column + Width, right);
#pragma GCC unroll 4
        for (Index n = 0; n < KernelRows; ++n)
        {
          sums[n][0] += at[row + n] * left;
          sums[n][1] += at[row + n] * right;
        }
      }
#pragma GCC unroll 8
      for (Index n = 0; n < 2 * KernelRows; ++n)
      {
        double* target = products + (row + n / 2) * stride + column + n % 2 * Width;
        Lanes<Width> sum;
        Load(target, sum);
        sum += sums[n / 2][n % 2];
        std::memcpy(target, &sum, sizeof(sum));
      }
    }
  }
}

void Transpose(const SeriesTile& tile, Index times, Index stride, double* series)
{
  for (Index first = 0; first < times; first += WidestVector)
  {
    const Index count = std::min<Index>(WidestVector, times - first);
    const double* rows = tile.Row(first);
    for (Index value = 0, width = tile.Width; value < width; ++value)
    {
      for (Index n = 0; n < count; ++n)
      {
        series[value * stride + first + n] = rows[n * width + value];
      }
    }
  }
}

/// Cuts the list to its first modes, and fills in what POD and DMD have in common.
void Tabulate(ModeList& list, int count, double total, const std::vector<double>& times)
{
  list.Modes.resize(std::min<Index>(count, Length(list.Modes)));
  list.Coefficients.Columns.push_back({ "Time", times });
  double sum = 0;
  for (Index k = 0; k < Length(list.Modes); ++k)
  {
    const FlowMode& mode = list.Modes[k];
    list.Rows.Append("Mode", static_cast<double>(k));
    list.Rows.Append("Energy", mode.Energy / total);
    list.Rows.Append("CumulativeEnergy", (sum += mode.Energy) / total);
    list.Rows.Append("Amplitude", std::sqrt(mode.Energy));
    for (std::size_t part = 0; part < mode.Parts.size(); ++part)
    {
      Column& column = list.Coefficients.Columns.emplace_back();
      column.Name = Concat("Mode", k, part == 0 ? "" : "Imaginary");
      for (const std::complex<double>& coefficient : mode.Coefficients)
      {
        column.Values.push_back(part == 0 ? coefficient.real() : coefficient.imag());
      }
    }
  }
  list.Rows.Columns.at(0).Integral = true;
  list.Rows.Values.emplace_back("Snapshots", times.size());
}
}

Modes::Modes(const SeriesSubject& subject)
  : Stride((Length(subject.Times) + WidestKernel - 1) / WidestKernel * WidestKernel)
  , Sums(subject, this->Stride * this->Stride)
{
}

void Modes::Add(const SeriesBlock& block)
{
  this->Sums.Add(block,
    [&]
    {
      return [times = block.Times(), stride = this->Stride, scratch = std::vector<double>()](
               const SeriesTile& tile, double* products) mutable
      {
        // Vectors that straddle two lines of the cache take twice as long to load.
        scratch.resize(tile.Width * stride + WidestVector, 0.0);
        void* start = scratch.data();
        std::size_t room = sizeof(double) * scratch.size();
        auto* series = static_cast<double*>(
          std::align(sizeof(double) * WidestVector, sizeof(double), start, room));
        Transpose(tile, times, stride, series);
        VectorisedByWidth(
          [&](auto width) { AddProducts<width()>(series, tile.Width, times, stride, products); });
      };
    });
}

SnapshotProducts Modes::Products() const
{
  const Index count = Length(this->Sums.Subject().Times);
  SnapshotProducts products{ {}, { this->Sums.AlongMean(), this->Sums.AlongMean() + count },
    this->Sums.MeanSquare(), this->Sums.RoundingVariance() };
  for (Index i = 0; i < count; ++i)
  {
    for (Index j = 0; j < count; ++j)
    {
      products.OfFluctuations.push_back(
        this->Sums.Values()[std::max(i, j) * this->Stride + std::min(i, j)]);
    }
  }
  return products;
}

ModeList Modes::Orthogonal(int count) const
{
  const std::vector<double>& times = this->Sums.Subject().Times;
  ModeList list;
  this->Sums.CheckSteadiness(false, list.Warnings);
  if (!AreEven(times))
  {
    list.Warnings.Add("The times are uneven, or have a gap. POD gives every snapshot the same "
                      "weight, so the times that have more of them count more.");
  }
  list.Modes = OrthogonalModes(this->Products());
  Tabulate(list, count, this->Sums.Variance(), times);
  list.Rows.Values.emplace_back("Variance", this->Sums.Variance());
  return list;
}

ModeList Modes::Dynamic(int count, int rank) const
{
  ModeList list;
  const EvenTimes even(this->Sums.Subject().Times, list.Warnings);
  DynamicModes fit(this->Products(), even, rank);
  const double variance = this->Sums.Variance();
  // As many modes as there are steps fit any series, a damaged one too.
  const bool constrained = fit.Rank + fit.Delays < even.Count() - 1;
  if (!constrained || fit.Residual > LargestResidual * variance)
  {
    this->Sums.CheckSteadiness(true, list.Warnings);
  }
  double total = 0;
  for (const FlowMode& mode : fit.Modes)
  {
    total += mode.Energy;
  }
  if (constrained && fit.Residual > LargestResidual * variance)
  {
    list.Warnings.Add("The ", fit.Rank, " eigenvalues of DMD miss ", std::setprecision(3),
      100 * fit.Residual / variance,
      " % of the variance, so their frequencies and growth rates do not describe the series.",
      rank > 0 ? " Raise Rank, or set it to 0." : " Narrow TimeRange, or use FrequencySpectrum.");
  }
  else if (total > this->Sums.MeanSquare() + (1 + MostCancellation) * variance)
  {
    list.Warnings.Add("Modes of DMD cancel each other, so that their energies overstate them. "
                      "Set a lower Rank, or take more snapshots.");
  }

  std::vector<double> times;
  for (Index n = 0; n < even.Count(); ++n)
  {
    times.push_back(even.At(n));
  }
  list.Modes = std::move(fit.Modes);
  list.Nyquist = even.Nyquist();
  Tabulate(list, count, total, times);
  double leading = 0;
  for (const FlowMode& mode : list.Modes)
  {
    const double frequency = mode.Rate.imag() / (2 * Pi);
    list.Rows.Append("Frequency", frequency);
    list.Rows.Append("GrowthRate", mode.Rate.real());
    leading = leading > 0 ? leading : frequency;
  }
  CheckSampling(leading, list.Nyquist, {}, list.Warnings);
  list.Rows.Values.insert(list.Rows.Values.end(),
    { { "Variance", variance }, { "NyquistFrequency", list.Nyquist }, { "Rank", fit.Rank },
      { "Delays", fit.Delays }, { "Residual", fit.Residual / variance } });
  return list;
}
}
