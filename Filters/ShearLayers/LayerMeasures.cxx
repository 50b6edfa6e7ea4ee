#include "Filters/ShearLayers/LayerMeasures.h"

#include "Filters/Checks/WallProfile.h"

#include <cmath>
#include <deque>

namespace wallflow
{
namespace
{
/// The definition of the 99 % thickness.
constexpr double EdgeShare = 0.99;
// Rounding bounds, as shares of the velocity: sums that were split in another way, and floats.
constexpr double SumRounding = 1e-13;
constexpr double LeastJump = 1e-6;
// Judgements. The free stream drifts if the two halves of the last quarter rise alike, to the first
// share. Unless it is straight further in too, each must rise by less than the second share of the
// velocity:
constexpr double DriftBend = 0.3;
constexpr double LargestDrift = 0.002;
// From a height to twice that, a free stream bends by less than the first share of its velocity,
// and changes by less than the second. Fact: a logarithmic layer bends 20 times as much.
constexpr double StraightBend = 3e-4;
constexpr double SteepestStream = 0.06;
// Errors that matter, as shares of the velocity in the last quarter: a drift below the first
// changes the momentum thickness by 0.1 %, and one above the second by 2 %.
constexpr double LeastDrift = 1e-5;
constexpr double MostIgnoredDrift = 2e-3;
/// Measured on Reichardt's profile: the cubic's error before the first sample is up to this many
/// times its difference from the quartic.
constexpr double ErrorPerDifference = 4;
// The law of the wall fills in from this y+ of the first sample, if that keeps to it within the
// share. Both are judgements. Its nodes halve the distance twice in three, down to y+ = 1.
constexpr double SublayerYPlus = 5;
constexpr double LawTolerance = 0.15;
constexpr double LawNodeRatio = 0.63;
/// At the top of the grid, a profile has levelled off if it rises by less than this in a thickness.
constexpr double LevelSlope = 0.03;

Index IndexOfGreatest(const std::vector<double>& values, Index begin, Index end)
{
  // Of values that are equal to rounding the first counts, however the sums behind them were split.
  const double top = *std::max_element(values.begin() + begin, values.begin() + end);
  return std::find_if(values.begin() + begin, values.begin() + end,
           [&](double value) { return value >= top - SumRounding * std::abs(top); }) -
    values.begin();
}

/// The number of nodes up to three times the first height from which the profile rises by less than
/// 1 % within twice that height. Beyond them is only free stream.
Index NodesOfLayer(const Curve& profile)
{
  const auto countUpTo = [&](double height) -> Index
  { return std::upper_bound(profile.X.begin(), profile.X.end(), height) - profile.X.begin(); };
  const double greatest = profile.Y[IndexOfGreatest(profile.Y, 0, profile.Count())];
  std::deque<Index> peaks; // the nodes from n up to `end` that exceed all later ones
  for (Index n = 1, end = 1; n + 1 < profile.Count(); ++n)
  {
    for (; end < n + 2 || (end < profile.Count() && profile.X[end] <= 2 * profile.X[n]); ++end)
    {
      while (!peaks.empty() && profile.Y[peaks.back()] <= profile.Y[end])
      {
        peaks.pop_back();
      }
      peaks.push_back(end);
    }
    if (peaks.front() < n)
    {
      peaks.pop_front();
    }
    const double next = profile.Y[peaks.front()];
    if (profile.Y[n] > EdgeShare * next && next > greatest / 2)
    {
      return std::min(profile.Count(), std::max(n + 3, countUpTo(3 * profile.X[n])));
    }
  }
  return profile.Count();
}

/// The last node up to three times the first height from which the profile is a straight free
/// stream to twice that height; 0 if there is none.
Index TopOfStraightStream(const Curve& profile)
{
  const double greatest = *std::max_element(profile.Y.begin(), profile.Y.end());
  Index end = 1;
  for (Index n = 1; n + 3 < profile.Count(); ++n)
  {
    while (end + 1 < profile.Count() && profile.X[end] < 2 * profile.X[n])
    {
      ++end;
    }
    const double slope = (profile.Y[end] - profile.Y[n]) / (profile.X[end] - profile.X[n]);
    bool straight = end >= n + 3 && profile.Y[n] > greatest / 2 &&
      profile.X[end] >= 1.5 * profile.X[n] &&
      std::abs(slope) * profile.X[n] < SteepestStream * profile.Y[n];
    for (Index m = n + 1; straight && m < end; ++m)
    {
      straight = std::abs(profile.Y[m] - profile.Y[n] - slope * (profile.X[m] - profile.X[n])) <
        StraightBend * profile.Y[n];
    }
    if (straight)
    {
      return std::upper_bound(profile.X.begin() + end + 1, profile.X.end(), 3 * profile.X[n]) -
        profile.X.begin() - 1;
    }
  }
  return 0;
}

/// The slope of a profile's last quarter up to a node, if that is straight; else 0.
double FreeStreamDrift(const Curve& profile, Index top, double largest)
{
  const double height = profile.X[top];
  const double inner = profile.At(0.875 * height) - profile.At(0.75 * height);
  const double outer = profile.Y[top] - profile.At(0.875 * height);
  const double share = std::abs(outer) / profile.Y[top];
  const bool straight = std::abs(outer - inner) < DriftBend * std::abs(outer) && share < largest;
  return straight && 2 * share > LeastDrift ? outer / (0.125 * height) : 0;
}
}

BoundaryLayer::BoundaryLayer(const Curve& profile)
{
  const Index nodes = profile.Count() < 4 ? 0 : NodesOfLayer(profile);
  Index top = nodes == 0 ? 0 : IndexOfGreatest(profile.Y, 0, nodes);
  if (top == 0)
  {
    return;
  }
  // The deficit is measured from the free stream, continued to the wall.
  const Index straight = TopOfStraightStream(profile);
  double drift = straight > 0 ? FreeStreamDrift(profile, straight, Infinity) : 0;
  if (drift != 0)
  {
    top = straight;
  }
  else if (top + 1 == nodes)
  {
    drift = FreeStreamDrift(profile, top, LargestDrift);
    this->Drifts = drift == 0 && nodes < profile.Count() &&
      profile.Y[top] - profile.At(0.75 * profile.X[top]) > MostIgnoredDrift * profile.Y[top];
  }
  const auto freeStream = [&](double y) { return profile.Y[top] - drift * (profile.X[top] - y); };
  Curve share = profile;
  for (Index n = 0; n < share.Count(); ++n)
  {
    share.Y[n] /= freeStream(share.X[n]);
  }
  const double thickness = share.Crossing(EdgeShare, 0, top);
  const double slopeAtTop = (share.Y[top] - share.Y[top - 1]) / (share.X[top] - share.X[top - 1]);
  if (top + 1 == profile.Count() && slopeAtTop * thickness > LevelSlope)
  {
    return;
  }
  this->Scales = { 0, thickness, 0, freeStream(thickness) };
  this->Displacement = share.Integral([](double u) { return 1 - u; }, 0, profile.X[top]);
  this->Momentum = share.Integral([](double u) { return u * (1 - u); }, 0, profile.X[top]);
}

double UncertaintyOfFirstStep(const Curve& profile, const BoundaryLayer& layer)
{
  if (profile.Count() < 5 || std::isnan(layer.Displacement))
  {
    return 0;
  }
  const auto flow = [&](int nodes)
  {
    const Curve start{ { profile.X.begin(), profile.X.begin() + nodes },
      { profile.Y.begin(), profile.Y.begin() + nodes }, nodes };
    return start.Integral([](double u) { return u; }, 0, profile.X[1]);
  };
  return ErrorPerDifference * std::abs(flow(5) - flow(4)) /
    (layer.Scales.Velocity * layer.Displacement);
}

Curve WithLawOfTheWall(const Curve& profile, double frictionVelocity, double viscosity)
{
  const double first = profile.Count() > 1 ? profile.X[1] * frictionVelocity / viscosity : 0;
  if (first < SublayerYPlus ||
    !(std::abs(profile.Y[1] / frictionVelocity / LawOfTheWall(first) - 1) < LawTolerance))
  {
    return profile;
  }
  Curve filled = profile;
  for (int n = 1; first * std::pow(LawNodeRatio, n) > 1; ++n)
  {
    const double share = std::pow(LawNodeRatio, n);
    filled.X.insert(filled.X.begin() + 1, share * profile.X[1]);
    filled.Y.insert(
      filled.Y.begin() + 1, profile.Y[1] * LawOfTheWall(share * first) / LawOfTheWall(first));
  }
  return filled;
}

MixingLayer::MixingLayer(const Curve& profile, bool wallOnSlowSide, bool wallOnFastSide)
{
  const Index count = profile.Count();
  if (count < 4)
  {
    return;
  }
  const Index fastEnd =
    wallOnFastSide || wallOnSlowSide ? IndexOfGreatest(profile.Y, 0, count) : count - 1;
  const double slow = profile.Y.front();
  const double jump = profile.Y[fastEnd] - slow;
  if (!(jump > LeastJump * std::abs(profile.Y[fastEnd])))
  {
    return;
  }
  // Over a cavity, the layer ends where the flow beneath it turns back.
  Index slowEnd = wallOnSlowSide ? fastEnd : 0;
  while (slowEnd > 0 && profile.Y[slowEnd] > slow)
  {
    --slowEnd;
  }
  const double start =
    profile.Y[slowEnd] < slow ? profile.Crossing(slow, slowEnd, fastEnd) : profile.X[slowEnd];

  std::vector<double> slopes(fastEnd);
  for (Index n = 0; n < fastEnd; ++n)
  {
    slopes[n] = (profile.Y[n + 1] - profile.Y[n]) / (profile.X[n + 1] - profile.X[n]);
  }
  const Index steepest = IndexOfGreatest(slopes, slowEnd, fastEnd);
  const double centre = profile.PeakNear((profile.X[steepest] + profile.X[steepest + 1]) / 2, 1);
  const double slope = profile.PieceAfter(profile.NodeBefore(centre), 6).Derivative().At(centre);
  this->Attached = wallOnSlowSide && slowEnd == 0 && slopes[0] > slope / 2;
  this->Scales = { profile.Crossing(slow + jump / 2, fastEnd, slowEnd), jump / slope, slow, jump };
  this->Momentum =
    profile.Integral([&](double u) { return (u - slow) / jump * (1 - (u - slow) / jump); }, start,
      profile.X[fastEnd]);
}

LayerScales MeasureRadialJet(const Curve& overSquaredRadius)
{
  const Curve& profile = overSquaredRadius;
  const double centreline = profile.Count() < 3 ? NotANumber : profile.At(0);
  if (!(centreline > 0 && profile.Y[0] > centreline / 2))
  {
    return {};
  }
  return { 0, std::sqrt(profile.Crossing(centreline / 2, 0, profile.Count() - 1)), 0, centreline };
}

LayerScales MeasurePlaneJet(const Curve& profile)
{
  const Index top = profile.Count() < 3 ? 0 : IndexOfGreatest(profile.Y, 0, profile.Count());
  if (profile.Count() < 3 || !(profile.Y[top] > 0))
  {
    return {};
  }
  const double centreline =
    Curve{ profile.X, profile.Y, 6 }.At(profile.PeakNear(profile.X[top], 0));
  const double lower = profile.Crossing(centreline / 2, top, 0);
  const double upper = profile.Crossing(centreline / 2, top, profile.Count() - 1);
  return { (lower + upper) / 2, (upper - lower) / 2, 0, centreline };
}
}
