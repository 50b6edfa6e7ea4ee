#include "Filters/TimeSeries/Welch.h"

#include <complex>
#include <numeric>

namespace wallflow
{
namespace
{
/// Judgements: eight segments cut the scatter of a density to a third, and shorter ones than this
/// resolve too little.
constexpr Index MostSegments = 8;
constexpr Index ShortestAutomatic = 64;
/// Fact: fewer samples have no bin with a neighbour on each side.
constexpr Index ShortestSegment = 4;
/// Judgement: a window's response, in bins, no longer depends on its length.
constexpr Index LongWindow = 128;
constexpr int Bisections = 40;

Index SegmentLengthFor(Index samples, Index segments)
{
  if (segments == 0)
  {
    segments = std::clamp<Index>(samples / (ShortestAutomatic / 2) - 1, 1, MostSegments);
  }
  const Index length = segments == 1 ? samples : samples / (segments + 1) * 2;
  if (length < ShortestSegment)
  {
    Fail("Segments: ", samples, " times are too few for ", segments, " segments of at least ",
      ShortestSegment, ". Take fewer, or 0 for automatic.");
  }
  return length;
}

/// The amplitude that a wave leaves in a bin at a distance from its own frequency.
double Response(const std::vector<double>& window, double bins)
{
  std::complex<double> sum;
  for (std::size_t n = 0; n < window.size(); ++n)
  {
    sum += window[n] *
      std::polar(1.0, 2 * Pi * bins * static_cast<double>(n) / static_cast<double>(window.size()));
  }
  return std::abs(sum);
}

/// How far three amplitudes lean towards the last.
double Lean(double below, double middle, double above)
{
  return (above - below) / (below + 2 * middle + above);
}
}

std::vector<double> WindowOf(Window window, Index length)
{
  constexpr std::array<std::array<double, 3>, 4> cosines{ { { 0.5, -0.5, 0 }, { 0.54, -0.46, 0 },
    { 0.42, -0.5, 0.08 }, { 1, 0, 0 } } };
  const std::array<double, 3>& terms = cosines.at(static_cast<std::size_t>(window));
  std::vector<double> values(length);
  for (Index n = 0; n < length; ++n)
  {
    const double angle = 2 * Pi * static_cast<double>(n) / static_cast<double>(length);
    values[n] = terms[0] + terms[1] * std::cos(angle) + terms[2] * std::cos(2 * angle);
  }
  return values;
}

Welch::Welch(const EvenTimes& times, int segments, Window window)
  : Shape(window)
  , Step(times.Step())
  , Taper(WindowOf(window, SegmentLengthFor(times.Count(), segments)))
  , Hop(this->SegmentLength() / 2)
  , Count((times.Count() - this->SegmentLength()) / this->Hop + 1)
{
}

Welch::Adder Welch::NewAdder(Index width, int components) const
{
  // Two signals of one component are the parts of a complex one. Its energy at a frequency and at
  // the negative one is twice theirs together.
  const Index pairs = width / 2;
  const Index length = this->SegmentLength();
  const double scale = this->Step / 2 / static_cast<double>(this->Count) /
    std::inner_product(this->Taper.begin(), this->Taper.end(), this->Taper.begin(), 0.0);
  const std::shared_ptr<double> signals = NewScratch<double>(length * width);
  const std::shared_ptr<double> modes = NewScratch<double>(length * width);
  return
    [this, width, components, pairs, length, scale, signals, modes,
      transform = Fourier(length, static_cast<int>(pairs))](const double* rows, double* densities)
  {
    for (Index segment = 0; segment < this->Count; ++segment, rows += this->Hop * width)
    {
      std::vector<double> means(width, 0.0);
      for (Index n = 0; n < length; ++n)
      {
        std::transform(means.begin(), means.end(), rows + n * width, means.begin(), std::plus<>());
      }
      for (double& mean : means)
      {
        mean /= static_cast<double>(length);
      }
      for (Index n = 0; n < length; ++n)
      {
        const double* row = rows + n * width;
        double* signal = signals.get() + n * width;
        for (Index pair = 0; pair < pairs; ++pair)
        {
          signal[2 * pair] = this->Taper[n] * (row[pair] - means[pair]);
          signal[2 * pair + 1] = this->Taper[n] * (row[pairs + pair] - means[pairs + pair]);
        }
      }
      transform.Forward(signals.get(), modes.get());
      for (Index bin = 0; bin < this->Bins(); ++bin)
      {
        const double* plus = modes.get() + bin * width;
        const double* minus = modes.get() + (length - bin) % length * width;
        for (Index c = 0; c < components; ++c)
        {
          double energy = 0;
          for (Index n = 2 * c; n < width; n += Index{ 2 } * components)
          {
            energy += (plus[n] * plus[n] + plus[n + 1] * plus[n + 1]) +
              (minus[n] * minus[n] + minus[n + 1] * minus[n + 1]);
          }
          densities[c * this->Bins() + bin] += scale * this->Sides(bin) * energy;
        }
      }
    }
  };
}

double Welch::FrequencyNear(Index bin, const std::vector<double>& density) const
{
  if (bin + 1 == this->Bins())
  {
    return static_cast<double>(bin) * this->BinWidth();
  }
  const auto amplitude = [&](Index n) { return std::sqrt(density[n] / this->Sides(n)); };
  const double lean = Lean(amplitude(bin - 1), amplitude(bin), amplitude(bin + 1));
  const std::vector<double> window =
    WindowOf(this->Shape, std::min(this->SegmentLength(), LongWindow));
  double offset = 0;
  double reach = 0.25;
  for (int n = 0; n < Bisections; ++n, reach /= 2)
  {
    const double ofSine =
      Lean(Response(window, offset + 1), Response(window, offset), Response(window, offset - 1));
    offset += ofSine < lean ? reach : -reach;
  }
  return (static_cast<double>(bin) + offset) * this->BinWidth();
}
}
