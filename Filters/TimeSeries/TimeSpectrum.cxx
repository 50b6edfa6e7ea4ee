#include "Filters/TimeSeries/TimeSpectrum.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Positions.h"
#include "Filters/TimeSeries/Aliasing.h"

#include <iomanip>
#include <numeric>

namespace wallflow
{
namespace
{
/// Judgement: a column is tested for steadiness in so many stretches, if each has so many rows.
constexpr Index Stretches = 16;
constexpr Index ShortestStretch = 16;
/// Judgement: a column that lacks more than this share of its values has no spectrum.
constexpr double MostMissing = 0.5;
/// Rounding bound: keeps a fit regular at the highest frequency, whose sine is 0 at every sample.
constexpr double Ridge = 1e-10;
/// Judgement: so many of a table's signals fill a vector in a transform.
constexpr Index SignalsAtOnce = 4;

/// Adds the frequencies, and finds the peak of the densities' sum.
TimeSpectrum Conclude(
  const Welch& method, const EvenTimes& times, std::vector<Column> densities, Messages& warnings)
{
  std::vector<double> total(method.Bins(), 0.0);
  for (const Column& column : densities)
  {
    for (Index n = 0; n < Length(column.Values); ++n)
    {
      total[n / column.Components] += column.Values[n];
    }
  }
  const Index peak = std::max_element(total.begin() + 1, total.end()) - total.begin();
  TimeSpectrum spectrum{ { std::move(densities), {} }, 0, times.Nyquist() };
  spectrum.Peak = peak > 1 ? method.FrequencyNear(peak, total) : method.BinWidth();
  if (peak == 1)
  {
    warnings.Add("The density is highest at the lowest frequency, ", std::setprecision(4),
      method.BinWidth(),
      ", so PeakFrequency is no peak: the series drifts, has no tone, or is too short for it. ",
      method.Segments() > 1 ? "Take fewer Segments, or leave" : "Take more times, or leave",
      " a transient out with TimeRange.");
  }
  else
  {
    CheckSampling(spectrum.Peak, spectrum.Nyquist, total, warnings);
  }

  Column frequencies{ "Frequency", {} };
  for (Index bin = 0; bin < method.Bins(); ++bin)
  {
    frequencies.Values.push_back(static_cast<double>(bin) * method.BinWidth());
  }
  spectrum.Densities.Columns.insert(spectrum.Densities.Columns.begin(), frequencies);
  spectrum.Densities.Values = { { "PeakFrequency", spectrum.Peak },
    { "NyquistFrequency", spectrum.Nyquist }, { "Segments", method.Segments() },
    { "SegmentLength", method.SegmentLength() }, { "Snapshots", times.Count() } };
  return spectrum;
}

/// One component of a column about its mean, as SeriesTile has it for a field.
struct Signal
{
  Signal(const Column& column, int component)
  {
    const Index count = Length(column.Values) / column.Components;
    this->Values.resize(count);
    double sum = 0;
    Index known = 0;
    for (Index n = 0; n < count; ++n)
    {
      const double value = this->Values[n] = column.Values[n * column.Components + component];
      sum += std::isfinite(value) ? value : 0;
      known += std::isfinite(value) ? 1 : 0;
    }
    const double mean = sum / static_cast<double>(std::max<Index>(1, known));
    double squares = 0;
    for (double& value : this->Values)
    {
      value = std::isfinite(value) ? value - mean : 0;
      squares += value * value;
    }
    this->Mean = mean;
    this->Variance = squares / static_cast<double>(count);
  }

  bool Varies() const
  {
    const double rounding = RoundingOf(this->Mean, Precision::Double);
    double least = Infinity;
    double most = -Infinity;
    return std::any_of(this->Values.begin(), this->Values.end(),
      [&](double value)
      {
        least = std::min(least, value);
        most = std::max(most, value);
        return most - least > rounding;
      });
  }

  bool WarnsIfUnsteady(
    const std::string& name, const std::vector<double>& times, Messages& warnings) const
  {
    const Index rows = Length(times);
    const Index count = std::min(Stretches, rows / ShortestStretch);
    std::vector<SnapshotMeasures> series;
    for (Index n = 0; n < count; ++n)
    {
      const auto first = this->Values.begin() + rows * n / count;
      const auto end = this->Values.begin() + rows * (n + 1) / count;
      const auto length = static_cast<double>(end - first);
      const double mean = std::accumulate(first, end, 0.0) / length;
      series.push_back({ times[rows * n / count], { mean }, this->Mean + mean,
        // A signal's level says nothing of how far its mean may wander.
        0, std::inner_product(first, end, first, 0.0) / length - mean * mean });
    }
    return CheckSteadiness(
      name, Variability::Any, series, this->Variance, warnings, { "TimeRange", true, true });
  }

  std::vector<double> Values;
  double Mean = 0;
  double Variance = 0;
};

/// A signal, and the column and the component of the densities that it fills.
struct Task
{
  std::vector<double> Values;
  std::size_t Column;
  int Component;
};

void FillDensities(const Welch& method, const EvenTimes& even, const std::vector<Task>& tasks,
  std::vector<Column>& densities)
{
  // Each row has a few signals as components. Their imaginary parts take the later half of the
  // segments, if that is a whole number, and else are 0.
  const Index segments = method.Segments() / (method.Segments() % 2 == 0 ? 2 : 1);
  const Index later =
    segments < method.Segments() ? segments * (method.SegmentLength() / 2) : even.Count();
  const Index batch = std::min(SignalsAtOnce, Length(tasks));
  const Index times = even.Count();
  ParallelFor((Length(tasks) + batch - 1) / batch, Length(tasks) * times,
    [&](Index begin, Index end)
    {
      const Welch::Adder add = method.NewAdder(2 * batch, static_cast<int>(batch), segments);
      std::vector<double> rows(2 * batch * times, 0.0);
      std::vector<double> resampled;
      for (Index first = begin * batch; first < end * batch; first += batch)
      {
        const Index count = std::min(batch, Length(tasks) - first);
        for (Index lane = 0; lane < count; ++lane)
        {
          const double* values = even.Resample(tasks[first + lane].Values.data(), 1, resampled);
          for (Index n = 0; n < times; ++n)
          {
            rows[2 * batch * n + lane] = values[n];
            rows[2 * batch * n + batch + lane] = n + later < times ? values[n + later] : 0;
          }
        }
        std::vector<double> found(batch * method.Bins(), 0.0);
        add(rows.data(), found.data());
        for (Index lane = 0; lane < count; ++lane)
        {
          const Task& task = tasks[first + lane];
          Column& column = densities[task.Column];
          for (Index bin = 0; bin < method.Bins(); ++bin)
          {
            column.Values[bin * column.Components + task.Component] =
              found[lane * method.Bins() + bin];
          }
        }
      }
    });
}
}

TimeSpectrum SpectrumOfColumns(const std::vector<double>& times, const std::vector<Column>& columns,
  int segments, Window window, Messages& warnings)
{
  const EvenTimes even(times, warnings);
  const Welch method(even, segments, window);
  std::vector<Column> densities;
  std::vector<Task> tasks;
  bool unsteady = false;
  for (const Column& column : columns)
  {
    const Index missing = std::count_if(
      column.Values.begin(), column.Values.end(), [](double v) { return !std::isfinite(v); });
    const bool lost = static_cast<double>(missing) > MostMissing * Length(column.Values);
    if (missing > 0)
    {
      warnings.Add("'", column.Name, "' is NaN, infinite or invalid in ", missing, " of ",
        column.Values.size(), " values. ",
        lost ? "The column is left out."
             : "They are replaced by its mean, which lowers the density by about their share.");
    }
    if (lost)
    {
      continue;
    }
    densities.emplace_back(Column{ column.Name,
      std::vector<double>(method.Bins() * column.Components, 0.0), column.Components });
    for (int c = 0; c < column.Components; ++c)
    {
      Signal signal(column, c);
      if (!signal.Varies())
      {
        continue;
      }
      // The other columns would only repeat what is wrong with one.
      unsteady = unsteady || signal.WarnsIfUnsteady(column.Name, times, warnings);
      tasks.push_back({ std::move(signal.Values), densities.size() - 1, c });
    }
  }
  if (tasks.empty())
  {
    Fail("No column of the input varies from time ", times.front(), " to ", times.back(), ".");
  }
  FillDensities(method, even, tasks, densities);
  return Conclude(method, even, std::move(densities), warnings);
}

FieldSpectrum::FieldSpectrum(
  const SeriesSubject& subject, int segments, Window window, Messages& warnings)
  : Times(subject.Times, warnings)
  , Method(this->Times, segments, window)
  , Sums(subject, subject.Components * this->Method.Bins())
{
}

void FieldSpectrum::Add(const SeriesBlock& block)
{
  const int components = block.Values.Components;
  this->Sums.Add(block,
    [&]
    {
      return [this, resampled = std::vector<double>(),
               add = this->Method.NewAdder(SeriesTile::SamplesFor(components) * components,
                 components, this->Method.Segments())](const SeriesTile& tile, double* sums) mutable
      { add(this->Times.Resample(tile.Row(0), tile.Width, resampled), sums); };
    });
}

TimeSpectrum FieldSpectrum::Finish(Communicator& ranks, Messages& warnings)
{
  this->Sums.Finish(ranks, warnings);
  this->Sums.CheckSteadiness(false, warnings);
  const SeriesSubject& subject = this->Sums.Subject();
  std::vector<Column> densities;
  for (int c = 0; c < subject.Components; ++c)
  {
    const double* first = this->Sums.Values() + c * this->Method.Bins();
    const std::string suffix = subject.Components <= 3 ? Concat("_", "XYZ"[c]) : Concat("_", c);
    densities.push_back({ subject.Name + (subject.Components > 1 ? suffix : ""),
      { first, first + this->Method.Bins() } });
  }
  return Conclude(this->Method, this->Times, std::move(densities), warnings);
}

std::array<Combination, 2> WaveAt(double frequency, const std::vector<double>& times, Window window)
{
  const std::vector<double> weights = WindowOf(window, Length(times));
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  // About their weighted means, the two waves have nothing in common with the constant.
  std::array<std::vector<double>, 2> waves;
  for (const double time : times)
  {
    waves[0].push_back(std::cos(2 * Pi * frequency * (time - times[0])));
    waves[1].push_back(-std::sin(2 * Pi * frequency * (time - times[0])));
  }
  for (std::vector<double>& wave : waves)
  {
    const double mean = std::inner_product(wave.begin(), wave.end(), weights.begin(), 0.0) / total;
    std::transform(wave.begin(), wave.end(), wave.begin(), [&](double v) { return v - mean; });
  }
  std::array<double, 2> squares{ Ridge * total, Ridge * total };
  double cross = 0;
  for (std::size_t n = 0; n < times.size(); ++n)
  {
    squares[0] += weights[n] * waves[0][n] * waves[0][n];
    squares[1] += weights[n] * waves[1][n] * waves[1][n];
    cross += weights[n] * waves[0][n] * waves[1][n];
  }
  std::array<Combination, 2> parts;
  for (std::size_t part = 0; part < 2; ++part)
  {
    for (std::size_t n = 0; n < times.size(); ++n)
    {
      parts[part].OfFluctuations.push_back(weights[n] *
        (squares[1 - part] * waves[part][n] - cross * waves[1 - part][n]) /
        (squares[0] * squares[1] - cross * cross));
    }
  }
  return parts;
}
}
