#include "Filters/TimeSeries/EvenTimes.h"

#include "Common/Core/Positions.h"

#include <iomanip>
#include <numeric>

namespace wallflow
{
namespace
{
/// Error that matters: a sample that is off by this share of a step is off by 2 degrees in the
/// fastest wave.
constexpr double NegligibleShareOfStep = 0.01;
/// Judgement: a solver's steps vary by less than this, and two samples in a row may be lost.
constexpr double LongestStep = 3.5;
/// Judgement: a cubic whose weights add up to more, as beside two samples that nearly coincide,
/// would amplify noise.
constexpr double LargestGain = 2;
/// Judgements: times with fewer digits are round numbers, and exact. With more, they are as good as
/// floats.
constexpr int FewestDigits = 5;
constexpr int MostDigits = 7;

/// What the last digit of the largest time is worth, if all were printed with few digits; else 0.
double LastDigitOf(const std::vector<double>& times)
{
  for (int digits = FewestDigits; digits <= MostDigits; ++digits)
  {
    const auto unit = [&](double time)
    { return std::pow(10.0, std::floor(std::log10(std::abs(time))) + 1 - digits); };
    const auto isPrinted = [&](double time)
    {
      return time == 0 ||
        std::abs(std::remainder(time, unit(time))) <= RoundingOf(time, Precision::Single) / 2;
    };
    if (std::all_of(times.begin(), times.end(), isPrinted))
    {
      return unit(std::max(std::abs(times.front()), std::abs(times.back())));
    }
  }
  return 0;
}

/// The even times that are nearest to a record's, by least squares.
struct Line
{
  explicit Line(const std::vector<double>& times)
    : Start(times.front())
    , Step((times.back() - times.front()) / static_cast<double>(times.size() - 1))
  {
    const auto count = static_cast<double>(times.size());
    const double middle = (count - 1) / 2;
    double offset = 0;
    double slope = 0;
    for (Index n = 0; n < Length(times); ++n)
    {
      const double error = times[n] - this->At(n);
      offset += error / count;
      slope += error * (static_cast<double>(n) - middle) * 12 / (count * (count * count - 1));
    }
    this->Start += offset - slope * middle;
    this->Step += slope;
  }
  double At(Index n) const { return this->Start + static_cast<double>(n) * this->Step; }

  double Start;
  double Step;
};

std::vector<double> StepsOf(const std::vector<double>& times)
{
  std::vector<double> steps(times.size());
  std::adjacent_difference(times.begin(), times.end(), steps.begin());
  steps.erase(steps.begin());
  return steps;
}

void RequireNoGap(const std::vector<double>& times)
{
  const std::vector<double> steps = StepsOf(times);
  std::vector<double> sorted = steps;
  std::sort(sorted.begin(), sorted.end());
  const double usual = sorted[(sorted.size() - 1) / 2];
  if (sorted.back() <= LongestStep * usual)
  {
    return;
  }
  std::pair<Index, Index> longest{ 0, 0 };
  for (Index n = 0, first = 0; n < Length(steps); ++n)
  {
    first = steps[n] > LongestStep * usual ? n + 1 : first;
    longest = n + 1 - first > longest.second - longest.first ? std::pair(first, n + 1) : longest;
  }
  const Index gap = std::max_element(steps.begin(), steps.end()) - steps.begin();
  Fail("The times have a gap from ", times[gap], " to ", times[gap + 1],
    ", where the usual step is ", Concat(std::setprecision(4), usual),
    ". Set TimeRange to a part without one. The longest is from ", times[longest.first], " to ",
    times[longest.second], ".");
}
}

bool AreEven(const std::vector<double>& times)
{
  const Line line(times);
  double worst = 0;
  for (Index n = 0; n < Length(times); ++n)
  {
    worst = std::max(worst, std::abs(times[n] - line.At(n)));
  }
  const double tolerance = NegligibleShareOfStep * line.Step + RoundingOf(times, Precision::Single);
  return worst <= DistinctShareOfCell * line.Step &&
    (worst <= tolerance || worst <= tolerance + LastDigitOf(times));
}

EvenTimes::EvenTimes(const std::vector<double>& times, Messages& warnings)
  : Samples(Length(times))
  , Start(times.front())
  , Interval((times.back() - times.front()) / static_cast<double>(times.size() - 1))
{
  if (AreEven(times))
  {
    this->Interval = Line(times).Step;
    return;
  }
  RequireNoGap(times);
  const std::vector<double> steps = StepsOf(times);
  const auto [shortest, longest] = std::minmax_element(steps.begin(), steps.end());
  warnings.Add(std::setprecision(4), "The times are uneven, with steps from ", *shortest, " to ",
    *longest, ". The series is resampled at steps of ", this->Interval,
    ", which weakens frequencies above ", 0.125 / *longest,
    ". If a part of it is even, TimeRange can take that alone.");
  for (Index n = 0; n < this->Samples; ++n)
  {
    const Stencil cubic = StencilAt(times, this->At(n), std::min<Index>(4, this->Samples));
    const double gain = std::accumulate(cubic.Weights.begin(), cubic.Weights.end(), 0.0,
      [](double sum, double weight) { return sum + std::abs(weight); });
    this->Stencils.push_back(gain <= LargestGain ? cubic : StencilAt(times, this->At(n), 2));
  }
}

EvenTimes::Stencil EvenTimes::StencilAt(const std::vector<double>& times, double time, Index points)
{
  const Index after = std::upper_bound(times.begin(), times.end(), time) - times.begin();
  Stencil stencil{ std::clamp<Index>(after - points / 2, 0, Length(times) - points),
    std::vector<double>(points, 1.0) };
  const double* nodes = &times[stencil.First];
  for (Index i = 0; i < points; ++i)
  {
    for (Index j = 0; j < points; ++j)
    {
      stencil.Weights[i] *= i == j ? 1 : (time - nodes[j]) / (nodes[i] - nodes[j]);
    }
  }
  return stencil;
}

const double* EvenTimes::Resample(
  const double* rows, Index width, std::vector<double>& scratch) const
{
  if (this->Stencils.empty())
  {
    return rows;
  }
  scratch.assign(this->Samples * width, 0.0);
  for (Index n = 0; n < this->Samples; ++n)
  {
    const double* row = rows + this->Stencils[n].First * width;
    for (const double weight : this->Stencils[n].Weights)
    {
      for (Index value = 0; value < width; ++value)
      {
        scratch[n * width + value] += weight * row[value];
      }
      row += width;
    }
  }
  return scratch.data();
}
}
