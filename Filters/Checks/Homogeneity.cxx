#include "Filters/Checks/Homogeneity.h"

#include <numeric>

namespace wallflow
{
namespace
{
/// Lagrange's weights for a value from one, two or three on either side.
constexpr Index MostReach = 3;
constexpr std::array<std::array<double, MostReach>, MostReach> Interpolation{ { { 0.5, 0, 0 },
  { 2.0 / 3, -1.0 / 6, 0 }, { 0.75, -0.3, 0.05 } } };
/// Judgements: a jump is none of the field's own steps if it is so many times the worst prediction
/// elsewhere, and so many standard errors of its mean over the lines. Short lines have few steps to
/// compare with, and a kink shows in the predictions beside the seam alone.
constexpr double JumpOverSteps = 3;
constexpr double JumpOverFewSteps = 100;
constexpr double JumpOverError = 6;
constexpr double KinkOverSteps = 10;
/// Geometry: a prediction from one side and its two trials take five steps on each side of the
/// seam.
constexpr Index FewestForOneSide = 11;
/// Errors that matter: a share of the variance, and a jump over the rms that changes nothing.
constexpr double LeastShare = 0.02;
constexpr double LeastJump = 1e-3;
/// Rounding bound: the prediction amplifies that of the values so much.
constexpr double RoundingGain = 8;
/// Rounding bound: a scatter that comes from sums of squares is good to this share of the mean.
constexpr double ScatterRounding = 1e-6;
/// Fact: a parabola whose ends meet in a kink has this rms, over the samples times the prediction's
/// error beside the kink.
constexpr double RmsOfKink = 0.25;

/// Judgement: streaks and rolls of one snapshot put less than this share of its variance into the
/// means over planes, or into the difference between the ends of single lines.
constexpr double MostShareByChance = 0.5;
/// Judgement: turbulence on a DNS grid is correlated over about so many samples.
constexpr double SamplesPerEddy = 16;
/// Rounding bound: a variation below this share of the mean square may be that of floats.
constexpr double LeastVariation = 1e-12;

/// The steps of one line around its period.
class Steps
{
public:
  explicit Steps(const Axis& axis)
    : Count(axis.Distinct())
    , Reach(std::clamp<Index>((this->Count - 2) / 2, 1, MostReach))
    , Slopes(this->Count + 2 * MostReach)
  {
    for (Index i = 0; i < this->Count; ++i)
    {
      this->Lengths.push_back(axis.Position(i) - axis.Position(i - 1));
    }
  }

  /// Takes a line that gains `jump` in each period.
  void Take(const Profile& line, double jump)
  {
    double* slopes = &this->Slopes[MostReach];
    for (Index i = 0; i < this->Count; ++i)
    {
      slopes[i] =
        (line[i] - (i > 0 ? line[i - 1] : line[this->Count - 1] - jump)) / this->Lengths[i];
    }
    for (Index k = 1; k <= this->Reach; ++k)
    {
      slopes[-k] = slopes[this->Count - k];
      slopes[this->Count + k - 1] = slopes[k - 1];
    }
  }
  /// The step up to a sample, less what those beside it predict.
  double Surprise(Index i) const
  {
    const double* slope = &this->Slopes[MostReach + i];
    double surprise = *slope;
    for (Index k = 1; k <= this->Reach; ++k)
    {
      surprise -= Interpolation[this->Reach - 1][k - 1] * (slope[-k] + slope[k]);
    }
    return surprise * this->Lengths[i];
  }

  /// The same, by the parabola through the three steps that follow it in one direction.
  double SurpriseFrom(Index i, Index direction) const
  {
    const auto slope = [&](Index k)
    { return this->Slopes[MostReach + (i + direction * k + this->Count) % this->Count]; };
    return (slope(0) - 3 * (slope(1) - slope(2)) - slope(3)) *
      this->Lengths[(i + this->Count) % this->Count];
  }

  const Index Count;
  const Index Reach;

private:
  Profile Lengths;
  Profile Slopes;
};

/// The mean and the rms of those values that are not NaN; 0 without any.
struct Tally
{
  double Count = 0;
  double Sum = 0;
  double Squares = 0;

  void Add(double value)
  {
    if (!std::isnan(value))
    {
      ++this->Count;
      this->Sum += value;
      this->Squares += value * value;
    }
  }
  double Mean() const { return this->Sum / std::max(1.0, this->Count); }
  double Rms() const { return std::sqrt(this->Squares / std::max(1.0, this->Count)); }
  double Variance() const
  {
    return std::max(0.0, std::pow(this->Rms(), 2) - std::pow(this->Mean(), 2));
  }
};

/// A kink beside the seam, as at the edge of a body, spoils the prediction from both sides, whose
/// error is `doubt`. This is the jump by the side or sides that predict far better; else NaN.
double JumpFromSmoothSides(const std::vector<Profile>& lines, Steps& steps, double doubt)
{
  Tally smooth;
  for (const Index direction : { -1, 1 })
  {
    Tally jumps;
    Tally trials;
    for (const Profile& line : lines)
    {
      steps.Take(line, 0);
      if (!std::isnan(steps.Surprise(0)))
      {
        jumps.Add(-steps.SurpriseFrom(0, direction));
        trials.Add(steps.SurpriseFrom(direction, direction));
        trials.Add(steps.SurpriseFrom(2 * direction, direction));
      }
    }
    smooth.Add(
      trials.Count > 0 && KinkOverSteps * trials.Rms() < doubt ? jumps.Mean() : NotANumber);
  }
  return smooth.Count > 0 ? smooth.Mean() : NotANumber;
}
}

Seam ExamineSeam(const std::vector<Profile>& lines, const Axis& axis, double rounding)
{
  Steps steps(axis);
  const Index count = steps.Count;
  Tally jumps;
  Tally sizes;
  Tally variances; // of the periodic part of each line
  std::vector<Tally> surprises(count);
  for (const Profile& line : lines)
  {
    steps.Take(line, 0);
    const double jump = axis.RepeatsEnd ? line[count] - line[0] : -steps.Surprise(0);
    if (std::isnan(jump))
    {
      continue;
    }
    jumps.Add(jump);
    sizes.Add(line[0]);
    steps.Take(line, jump);
    Tally periodic;
    for (Index i = 0; i < count; ++i)
    {
      surprises[i].Add(steps.Surprise(i));
      periodic.Add(line[i] - line[0] - jump / axis.Period * (axis.Centres[i] - axis.Centres[0]));
    }
    variances.Add(periodic.Variance());
  }

  double beside = 0; // the worst predictions of the mean line, and of single ones
  double elsewhere = 0;
  double single = 0;
  for (Index i = 0; i < count; ++i)
  {
    double& worst = std::min(i, count - i) <= steps.Reach ? beside : elsewhere;
    worst = std::max(worst, std::abs(surprises[i].Mean()));
    single = std::max(single, surprises[i].Rms());
  }
  // A repeated plane gives the jump itself, with no need of a prediction.
  const double doubt = axis.RepeatsEnd ? 0 : std::max(beside, elsewhere);
  single = axis.RepeatsEnd ? 0 : single;
  const double variance = variances.Mean();
  const double least =
    std::max(LeastJump * std::sqrt(variance), RoundingGain * rounding * sizes.Rms());
  const double jump = std::abs(jumps.Mean());
  const double scatter = std::sqrt(jumps.Variance());
  const double margin = steps.Reach < MostReach ? JumpOverFewSteps : JumpOverSteps;

  const bool uniform = jump > least && jump > margin * doubt &&
    jump * std::sqrt(jumps.Count) > JumpOverError * scatter;
  const bool uneven = scatter > std::max(least, ScatterRounding * jump) &&
    scatter > margin * single && scatter * scatter / 12 > LeastShare * variance;
  const bool curved = uniform && count > 4 * MostReach && beside > least &&
    beside > KinkOverSteps * elsewhere &&
    std::pow(RmsOfKink * beside * static_cast<double>(count), 2) > LeastShare * variance;
  Seam seam;
  seam.IsBroken = uneven || curved;
  seam.IsSuspect = seam.IsBroken || jump > std::max(least, doubt);
  if (uniform && !seam.IsBroken)
  {
    const double better = axis.RepeatsEnd || count < FewestForOneSide
      ? NotANumber
      : JumpFromSmoothSides(lines, steps, beside);
    seam.MeanGradient = (std::isnan(better) ? jumps.Mean() : better) / axis.Period;
  }
  return seam;
}

void WarnOfBrokenSeam(const std::vector<std::string>& arrays, int axis, Messages& warnings)
{
  if (!arrays.empty())
  {
    warnings.Add("The axis ", AxisName(axis), " is periodic, but '", Join(arrays, "', '"),
      arrays.size() == 1 ? "' does" : "' do",
      " not repeat along it, even without a uniform mean gradient. The change of the mean counts "
      "as fluctuation. If the flow develops along ",
      AxisName(axis), ", leave that axis out of FlowSetup's PeriodicAxes.");
  }
}

void CheckMeanVariation(const std::string& what, const MeanVariation& found, Messages& warnings)
{
  double independent = found.Snapshots;
  for (int axis = 0; axis < 3; ++axis)
  {
    independent *= axis == found.Axis
      ? 1
      : std::max(1.0, static_cast<double>(found.Averaged[axis]) / SamplesPerEddy);
  }
  const auto exceeds = [&](double variation, double share)
  { return variation > std::max(share * found.Variance, LeastVariation * found.MeanSquare); };
  if (exceeds(found.OfProfile, found.HasWall ? LeastShare : MostShareByChance) ||
    exceeds(found.OfTrend, std::max(LeastShare, MostShareByChance / independent)))
  {
    const char axis = AxisName(found.Axis);
    warnings.Add("The mean ", what, " varies along ", axis,
      ", as where a flow is sheared or develops, and in a mean over ", axis,
      " that counts as fluctuation. Leave ", axis,
      " out of Axes. For a total of the turbulence alone, average that filter's Fluctuations "
      "output again.");
  }
}

void CheckLocalMeans(const Bins& bins, const char* cause, Messages& warnings)
{
  if (bins.Count() == bins.Region.Count())
  {
    warnings.Add(cause,
      ", so fluctuations are about the mean at each place. One snapshot leaves nothing to average "
      "over there, so they are all 0. Turn AverageOverTime on for a series, or if the flow is "
      "homogeneous along that axis, add it to FlowSetup's PeriodicAxes.");
  }
}
}
