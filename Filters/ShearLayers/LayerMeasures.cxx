#include "Filters/ShearLayers/LayerMeasures.h"

#include <cmath>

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
// share, and each by less than the second share of the velocity:
constexpr double DriftBend = 0.3;
constexpr double LargestDrift = 0.002;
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
  for (Index n = 1; n + 1 < profile.Count(); ++n)
  {
    const double next =
      profile.Y[IndexOfGreatest(profile.Y, n, std::max(n + 2, countUpTo(2 * profile.X[n])))];
    if (profile.Y[n] > EdgeShare * next &&
      next > profile.Y[IndexOfGreatest(profile.Y, 0, profile.Count())] / 2)
    {
      return std::min(profile.Count(), std::max(n + 3, countUpTo(3 * profile.X[n])));
    }
  }
  return profile.Count();
}

/// The slope of a profile's last quarter up to a node, if that is straight; else 0.
double FreeStreamDrift(const Curve& profile, Index top)
{
  const double height = profile.X[top];
  const double inner = profile.At(0.875 * height) - profile.At(0.75 * height);
  const double outer = profile.Y[top] - profile.At(0.875 * height);
  const bool straight =
    std::abs(outer - inner) < DriftBend * outer && outer < LargestDrift * profile.Y[top];
  return straight ? outer / (0.125 * height) : 0;
}
}

BoundaryLayer::BoundaryLayer(const Curve& profile)
{
  const Index nodes = profile.Count() < 4 ? 0 : NodesOfLayer(profile);
  const Index top = nodes == 0 ? 0 : IndexOfGreatest(profile.Y, 0, nodes);
  if (top == 0)
  {
    return;
  }
  // The deficit is measured from the free stream, continued to the wall.
  const double drift = top + 1 == nodes ? FreeStreamDrift(profile, top) : 0;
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

  std::vector<double> slopes;
  for (Index n = 0; n < fastEnd; ++n)
  {
    slopes.push_back((profile.Y[n + 1] - profile.Y[n]) / (profile.X[n + 1] - profile.X[n]));
  }
  const Index steepest = IndexOfGreatest(slopes, slowEnd, fastEnd);
  const double centre = profile.PeakNear((profile.X[steepest] + profile.X[steepest + 1]) / 2, 1);
  const double slope = Curve{ profile.X, profile.Y, 6 }.At(centre, 1);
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
