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
  const double step = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
  const double tolerance = std::min(DistinctShareOfCell * step,
    NegligibleShareOfStep * step + RoundingOf(times, Precision::Single));
  for (std::size_t n = 0; n < times.size(); ++n)
  {
    if (std::abs(times[n] - times.front() - static_cast<double>(n) * step) > tolerance)
    {
      return false;
    }
  }
  return true;
}

EvenTimes::EvenTimes(const std::vector<double>& times, Messages& warnings)
  : Samples(Length(times))
  , Start(times.front())
  , Interval((times.back() - times.front()) / static_cast<double>(times.size() - 1))
{
  if (AreEven(times))
  {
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
