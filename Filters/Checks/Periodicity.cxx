#include "Filters/Checks/Periodicity.h"

namespace wallflow
{
namespace
{
// Rounding bounds: differences below this share of the values say nothing.
constexpr double SingleNoise = 1e-5;
constexpr double DoubleNoise = 1e-9;
/// Judgement: a copied plane differs by less than this share of what its neighbours do.
constexpr double CopyError = 1e-3;
/// Error that matters: a third difference of this share of the first changes a slope by about 1 %.
constexpr double LeastJump = 0.03;
/// Judgements: the third differences of a periodic flow vary by less than this factor over three
/// planes, or by the second where a body's corner may lie on the seam.
constexpr double UsualRoughness = 2.5;
constexpr double RoughnessAtBodies = 10;
/// Judgements, for turbulence so coarse that it is rough everywhere: where its mean steps vary by
/// less than the first factor, the seam's is within the second of the largest. In four simulations,
/// periodic seams reached 1.07, and cuts started at 1.29.
constexpr double EvenSteps = 2.5;
constexpr double UsualStep = 1.25;
/// The samples on each side of the seam whose third differences are compared.
constexpr Index Reach = 6;

class Ends
{
public:
  Ends(const Axis& axis, const LineEnds& lines)
    : Along(axis)
    , Depth(lines.Depth)
  {
    for (auto line = lines.Values.begin(); line != lines.Values.end(); line += 2 * lines.Depth)
    {
      if (std::all_of(line, line + 2 * lines.Depth, [](double v) { return std::isfinite(v); }))
      {
        this->Lines.push_back(&*line);
      }
    }
  }

  /// The norm, over the lines, of a weighted sum of planes. An index may lie beyond the ends.
  double Norm(std::initializer_list<std::pair<Index, double>> planes) const
  {
    std::vector<double> sums(this->Lines.size(), 0.0);
    for (const auto& [index, weight] : planes)
    {
      const Index place = this->PlaceOf(index);
      for (std::size_t n = 0; n < sums.size(); ++n)
      {
        sums[n] += weight * this->Lines[n][place];
      }
    }
    double squares = 0;
    for (const double sum : sums)
    {
      squares += sum * sum;
    }
    return std::sqrt(squares);
  }

  double Difference(Index a, Index b) const { return this->Norm({ { a, 1 }, { b, -1 } }); }

  /// The slopes from a plane to the next, summed without sign so that no single eddy decides.
  double Slopes(Index first) const
  {
    const Index from = this->PlaceOf(first);
    const Index to = this->PlaceOf(first + 1);
    double sum = 0;
    for (const double* line : this->Lines)
    {
      sum += std::abs(line[to] - line[from]);
    }
    return sum / (this->Along.Position(first + 1) - this->Along.Position(first));
  }

  /// Of the four planes from `first` on, which need not be evenly spaced.
  double ThirdDifference(Index first) const
  {
    const auto x = [&](Index n) { return this->Along.Position(first + n); };
    const auto term = [&](Index n)
    {
      double weight = 6;
      for (Index other = 0; other < 4; ++other)
      {
        weight *= other == n ? 1 : (x(3) - x(0)) / 3 / (x(n) - x(other));
      }
      return std::pair(first + n, weight);
    };
    return this->Norm({ term(0), term(1), term(2), term(3) });
  }

private:
  Index PlaceOf(Index index) const
  {
    const Index i = this->Along.Wrap(index);
    return i < this->Depth ? i : i - this->Along.Count() + 2 * this->Depth;
  }

  const Axis& Along;
  Index Depth;
  std::vector<const double*> Lines;
};

bool StepsFurtherAtSeam(const Ends& ends)
{
  std::vector<double> beside;
  for (Index n = 0; n + 1 < Reach; ++n)
  {
    beside.insert(beside.end(), { ends.Slopes(n), ends.Slopes(-2 - n) });
  }
  const auto [least, most] = std::minmax_element(beside.begin(), beside.end());
  return *most < EvenSteps * *least && ends.Slopes(-1) > UsualStep * *most;
}

/// The fewest planes at the end that are copies of the first, to within `tolerance`; 0 if there are
/// none, or if the axis merely holds several periods of the flow.
Index FindOverlap(const Axis& axis, const Ends& ends, Index depth, double tolerance)
{
  const Index count = axis.Count();
  for (Index overlap = axis.RepeatsEnd ? 2 : 1; overlap <= std::min(depth - 2, count / 2);
       ++overlap)
  {
    const auto repeatsUpTo = [&](Index planes)
    {
      bool repeats = true;
      for (Index n = 0; n < planes && repeats; ++n)
      {
        repeats = ends.Difference(n, count - overlap + n) <= tolerance;
      }
      return repeats;
    };
    if (repeatsUpTo(overlap))
    {
      return repeatsUpTo(overlap + 2) ? 0 : overlap;
    }
  }
  return 0;
}
}

std::optional<SeamFinding> JudgeSeam(const Axis& axis, const LineEnds& lines)
{
  const Ends ends(axis, lines);
  const Index count = axis.Count();
  const Index reach = std::min(Reach, axis.Distinct());
  if (reach < 4)
  {
    return SeamFinding();
  }
  // The steps between planes, and their third differences, beside the seam and across it.
  double step = 0;
  double beside = 0;
  double across = 0;
  for (Index first = -reach; first + 1 < reach; ++first)
  {
    step = std::max(step, first == -1 ? 0 : ends.Difference(first, first + 1));
    if (first + 3 < reach)
    {
      double& largest = first < 0 && first + 3 >= 0 ? across : beside;
      largest = std::max(largest, ends.ThirdDifference(first));
    }
  }
  const double noise =
    (lines.Type == Precision::Single ? SingleNoise : DoubleNoise) * ends.Norm({ { 0, 1 } });
  if (std::max(step, across) <= noise)
  {
    return {};
  }
  SeamFinding seam;
  seam.Jumps = reach == Reach && across > std::max(noise, LeastJump * step) &&
    (lines.MeetBodies ? across > RoughnessAtBodies * beside
                      : across > UsualRoughness * beside || StepsFurtherAtSeam(ends));
  seam.Overlap = FindOverlap(axis, ends, lines.Depth, CopyError * step);
  // In a flow that is symmetric about a smooth seam, the planes on its two sides are alike too.
  bool mirrored = !seam.Jumps;
  for (Index n = 0; n <= seam.Overlap && mirrored; ++n)
  {
    mirrored = ends.Difference(n, count - 1 - n) <= CopyError * step;
  }
  seam.Overlap = mirrored ? 0 : seam.Overlap;
  return seam;
}

void ReportSeam(const SeamFinding& seam, int axis, const Axis* given, const Box& points,
  bool isMesh, Messages& warnings)
{
  // A cell that repeats the first is a halo, whatever the period.
  const bool areCells = given && points.Size(axis) > given->Count();
  if (given && seam.Overlap == 1 && !given->RepeatsEnd && !areCells)
  {
    warnings.Add("Along ", AxisName(axis), " the last plane repeats the first, so Period, ",
      given->Period, ", is one step too long, and means and derivatives are wrong. Set it to ",
      given->Centres.back() - given->Centres.front(), ", or to 0 to have it found.");
  }
  else if (given && seam.Overlap == 0 && seam.Jumps && given->RepeatsEnd)
  {
    const auto count = static_cast<double>(given->Count());
    warnings.Add("Along ", AxisName(axis), ", Period is ", given->Period,
      ", which makes the last plane a copy of the first, but the velocity does not run on smoothly "
      "there. So derivatives at those ends, and spectra, are wrong. If the period is one step "
      "longer, set Period to ",
      given->Period * count / (count - 1),
      ", or to 0 to have it found. If the flow is not periodic, take ", "XYZ"[axis],
      " out of PeriodicAxes.");
  }
  else if (seam.Overlap > 0)
  {
    const char name = AxisName(axis);
    warnings.Add("Along ", name, " the last ",
      seam.Overlap == 1 ? "plane repeats" : Concat(seam.Overlap, " planes repeat"),
      " the first, as a solver's halo or ghost layers do. So the period is too long, and means and "
      "derivatives are wrong. Before this FlowSetup, put ",
      isMesh ? "one without settings, and then " : "", "an Extract Subset whose VOI along ", name,
      " is ", points.Begin[axis] + seam.Overlap / 2, " to ",
      points.End[axis] - 1 - (seam.Overlap + 1) / 2, ".",
      given ? " Then set Period to 0, to have it found." : "");
  }
  else if (seam.Jumps)
  {
    warnings.Add("The velocity is not periodic along ", AxisName(axis),
      ": it does not run on smoothly from the last plane to the first, so derivatives at those "
      "ends, and spectra, are wrong. If the grid is a part of a larger one, or the flow develops, "
      "take ",
      "XYZ"[axis],
      " out of PeriodicAxes. If it has ghost layers, cut them off with Extract Subset.");
  }
}
}
