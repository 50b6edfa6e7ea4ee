#include "Filters/Checks/PlaneWalls.h"

#include "Common/Core/Box.h"

#include <cmath>

namespace wallflow
{
namespace
{
/// Geometry: a circle's mean height is pi / 4 of its diameter. A staircase of ten cells is off by
/// up to the second value.
constexpr double RoundFilling = 0.785;
constexpr double RoundTolerance = 0.07;

constexpr const char* OfPipes =
  " The cross-section is round, so these wall units are not those of the pipe. Set FlowSetup's "
  "Geometry to Pipe.";
}

bool IsRound(const std::array<std::vector<WallStrip>, 2>& strips)
{
  if (strips[0].size() < 3 || strips[1].size() < 3)
  {
    return false;
  }
  std::array<double, 2> means{};
  for (int side = 0; side < 2; ++side)
  {
    double area = 0;
    for (const WallStrip& strip : strips[side])
    {
      area += strip.Area;
      means[side] += strip.Area * strip.Position;
    }
    means[side] /= area;
  }
  const double height = strips[1].back().Position - strips[0].front().Position;
  return std::abs((means[1] - means[0]) / height - RoundFilling) < RoundTolerance;
}

void WarnOfHeights(
  const std::array<std::vector<WallStrip>, 2>& strips, const std::string& taken, Messages& warnings)
{
  warnings.Add("Walls lie at several heights. ", taken,
    IsRound(strips)
      ? OfPipes
      : " Over a rough wall, ribs or riblets, that leaves out the form drag and the shear on their "
        "flanks. If the flow repeats along the stream, set FlowSetup's PeriodicAxes; else give it "
        "the FrictionVelocity of the whole drag.");
}

void WarnOfCrossSection(bool round, Messages& warnings)
{
  warnings.Add("The duct is no rectangle, but its drag is divided by a rectangle's perimeter.",
    round ? OfPipes : "",
    " Give FlowSetup the FrictionVelocity; WallShear's ViscousDrag over the true walls' area is "
    "its "
    "square.");
}
}
