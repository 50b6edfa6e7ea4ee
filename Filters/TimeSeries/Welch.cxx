#include "Filters/TimeSeries/Welch.h"

#include "Common/Core/Vectorise.h"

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

/// Takes the mean off each of `width` signals, tapers them, and pairs the first half with the
/// second.
inline void Prepare(const double* rows, const std::vector<double>& taper, Index width,
  double* __restrict means, double* __restrict signals)
{
  const Index length = Length(taper);
  const Index pairs = width / 2;
  std::fill_n(means, width, 0.0);
  for (Index n = 0; n < length; ++n)
  {
    std::transform(means, means + width, rows + n * width, means, std::plus<>());
  }
  std::for_each(means, means + width, [&](double& mean) { mean /= static_cast<double>(length); });
  for (Index n = 0; n < length; ++n, rows += width, signals += width)
  {
    const double weight = taper[n];
    for (Index pair = 0; pair < pairs; ++pair)
    {
      signals[2 * pair] = weight * (rows[pair] - means[pair]);
      signals[2 * pair + 1] = weight * (rows[pairs + pair] - means[pairs + pair]);
    }
  }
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

Welch::Adder Welch::NewAdder(Index width, int components, Index segments) const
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
    [this, width, components, segments, pairs, length, scale, signals, modes,
      transform = Fourier(length, static_cast<int>(pairs))](const double* rows, double* densities)
  {
    std::vector<double> sums(width);
    for (Index segment = 0; segment < segments; ++segment, rows += this->Hop * width)
    {
      Vectorised([&] { Prepare(rows, this->Taper, width, sums.data(), signals.get()); });
      transform.Forward(signals.get(), modes.get());
      Vectorised(
        [&]
        {
          double* __restrict energies = sums.data();
          for (Index bin = 0, bins = this->Bins(), count = pairs; bin < bins; ++bin)
          {
            const double* plus = modes.get() + bin * width;
            const double* minus = modes.get() + (bin > 0 ? length - bin : 0) * width;
            for (Index n = 0; n < count; ++n)
            {
              energies[n] = (plus[2 * n] * plus[2 * n] + plus[2 * n + 1] * plus[2 * n + 1]) +
                (minus[2 * n] * minus[2 * n] + minus[2 * n + 1] * minus[2 * n + 1]);
            }
            for (Index c = 0; c < components; ++c)
            {
              double energy = 0;
              for (Index n = c; n < count; n += components)
              {
                energy += energies[n];
              }
              densities[c * bins + bin] += scale * this->Sides(bin) * energy;
            }
          }
        });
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
