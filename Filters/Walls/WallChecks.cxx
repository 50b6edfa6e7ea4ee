#include "Filters/Walls/WallChecks.h"

#include "Common/Core/Vectorise.h"

#include <cmath>
#include <iomanip>

namespace wallflow
{
namespace
{
// The limits are measured on Reichardt's profile. The slip, and the lead, are shares of the rise.
// While the wall is resolved the lead stays between -0.11 and 0.
constexpr double LeastLead = -0.15;
constexpr double MostLead = 0.08;
// From this y+ of the first sample, the friction velocity is 5 % or more too high; from the second
// on a stretched grid, which shows in a lead below StretchedLead.
constexpr double CoarseYPlus = 4.5;
constexpr double CoarseStretchedYPlus = 6;
constexpr double StretchedLead = -0.06;
// Beyond the viscous sublayer, a lead of this size shows the bend of the buffer layer.
constexpr double SublayerYPlus = 2.9;
constexpr double BufferLead = 0.03;
// A parabola has less slip than this, and its slope is exact at any y+.
constexpr double ParabolaSlip = 2e-3;
// Judgement: in corners and eddies the shear is slight and the profile of any shape, so these hold.
constexpr double MostSlipAnywhere = 0.6;
constexpr double MostLeadAnywhere = 0.25;
// Judgement, for the wording alone: a fluid at rest, a wall within reach, a component worth
// showing.
constexpr double RestShare = 0.05;
constexpr double FarthestOffset = 1.2;
constexpr double ShownShare = 0.01;

enum Evidence
{
  Distance,
  Slope,
  Rise,
  Slip,
  Lead,       ///< the slip along the rise, with its sign
  SlipVector, ///< three components, as is the next
  WallValue = SlipVector + 3,
  EvidenceCount = WallValue + 3
};
}

WallEvidence::WallEvidence()
  : Accumulator(6, EvidenceCount)
{
}

void WallEvidence::AddRun(const WallRun& run, const WallGradients& gradients, const Chunk& areas)
{
  // Fixed lanes give every instruction set the same bits.
  constexpr Index lanes = 8;
  std::array<std::array<double, lanes>, 8> sums{};
  Vectorised(
    [&]
    {
      alignas(64) std::array<Chunk, 8> terms;
      const auto dot = [](const std::array<Chunk, 3>& a, const std::array<Chunk, 3>& b, Index n)
      { return a[0][n] * b[0][n] + a[1][n] * b[1][n] + a[2][n] * b[2][n]; };
      WALLFLOW_INDEPENDENT
      for (Index n = 0, faces = run.Count; n < faces; ++n)
      {
        const double slope = std::sqrt(dot(gradients.Slope, gradients.Slope, n));
        const double rise = std::sqrt(dot(gradients.Rise, gradients.Rise, n));
        const double lead = dot(gradients.Slip, gradients.Rise, n) / (rise > 0 ? rise : 1);
        const auto weighed = [area = areas[n], slope](double value)
        { return IsFinite(slope) ? area * value : 0; };
        terms[0][n] = weighed(1);
        terms[1][n] = weighed(slope);
        terms[2][n] = weighed(rise);
        terms[3][n] = weighed(std::sqrt(dot(gradients.Slip, gradients.Slip, n)));
        terms[4][n] = weighed(lead);
        terms[5][n] = weighed(gradients.Slip[0][n]);
        terms[6][n] = weighed(gradients.Slip[1][n]);
        terms[7][n] = weighed(gradients.Slip[2][n]);
      }
      for (std::size_t term = 0; term < terms.size(); ++term)
      {
        std::fill_n(terms[term].begin() + run.Count, (lanes - run.Count % lanes) % lanes, 0.0);
        std::array<double, lanes> sum{};
        for (Index n = 0; n < run.Count; n += lanes)
        {
#pragma omp simd
          for (Index lane = 0; lane < lanes; ++lane)
          {
            sum[lane] += terms[term][n + lane];
          }
        }
        sums[term] = sum;
      }
    });
  const auto total = [&](int term)
  {
    const std::array<double, lanes>& s = sums[term];
    return ((s[0] + s[1]) + (s[2] + s[3])) + ((s[4] + s[5]) + (s[6] + s[7]));
  };
  const Index wall = 2 * run.First.Axis + run.First.Side;
  const double area = total(0);
  this->Sums(0)[wall] += area;
  this->Sums(1 + Distance)[wall] += area * gradients.FirstDistance;
  for (int term = Slope; term < WallValue; ++term)
  {
    this->Sums(1 + term)[wall] += total(term);
  }
  for (int c = 0; c < 3 && !gradients.Extrapolated && area > 0; ++c)
  {
    this->Sums(1 + WallValue + c)[wall] += area * gradients.Value[c][0];
  }
}

void WallEvidence::CheckShear(const FlowGrid& grid, int axis, int side, Messages& warnings) const
{
  const FlowDescription& flow = grid;
  const auto mean = [&](int term) { return this->Mean(2 * axis + side, term); };
  if (!(mean(Rise) > 0) || flow.Boundaries.FrictionVelocity > 0)
  {
    return;
  }
  const auto yPlusFor = [&](double slope)
  { return mean(Distance) * std::sqrt(std::abs(slope) / flow.Fluid.Viscosity); };
  const double slip = mean(Slip) / mean(Rise);
  const double lead = mean(Lead) / mean(Rise);
  const double yPlus = yPlusFor(mean(Slope));
  // The slope of the samples alone, which a wrong place or velocity of the wall leaves as it is.
  const double ownSlope = (mean(Rise) - mean(Lead)) / mean(Distance);

  const bool coarse =
    (yPlus > (lead > StretchedLead ? CoarseYPlus : CoarseStretchedYPlus) && slip > ParabolaSlip) ||
    (yPlus > SublayerYPlus && lead > BufferLead);
  const bool mainWall = flow.Boundaries.WallNormal < 0 || axis == flow.Boundaries.WallNormal;
  const bool described = flow.Boundaries.Ends[axis][side].IsWall;
  const bool leads = described && mainWall && (lead > MostLead || lead < LeastLead);
  if (!coarse && !leads && slip <= MostSlipAnywhere &&
    (!mainWall || std::abs(lead) <= MostLeadAnywhere))
  {
    return;
  }
  const Vector3 wall{ mean(WallValue), mean(WallValue + 1), mean(WallValue + 2) };
  const Vector3 fluid{ wall[0] + mean(SlipVector), wall[1] + mean(SlipVector + 1),
    wall[2] + mean(SlipVector + 2) };
  const char* setting = side == 0 ? "LowerWallVelocity" : "UpperWallVelocity";
  std::string cause;
  if (!described && !coarse)
  {
    cause = "That is a body's surface, which is taken to be at rest on the faces of its cells. "
            "Check FlowSetup's Mask; "
            "if that is right, the mesh is too coarse there.";
  }
  else if (Norm(fluid) < RestShare * Norm(wall))
  {
    cause =
      Concat("The wall moves, but the fluid at it is at rest. If the data is a deviation from "
             "the laminar flow, set FlowSetup's BaseFlow; else correct its ",
        setting, ".");
  }
  else if (coarse && (yPlusFor(ownSlope) > SublayerYPlus || !described))
  {
    cause = Concat("The first sample lies at y+ = ", std::setprecision(2), yPlus,
      " or more, so the mesh does not resolve the wall. Give FlowSetup the solver's "
      "FrictionVelocity.");
  }
  else if (const double offset = mean(Lead) / ownSlope;
           ownSlope > 0 && std::abs(offset) < FarthestOffset * mean(Distance))
  {
    cause = Concat("The profile meets the wall's velocity ", std::setprecision(3), std::abs(offset),
      offset > 0 ? " beyond" : " short of", " it. If the wall is there, set FlowSetup's ",
      mainWall ? "WallPositions" : "SideWallPositions",
      "; if not, the mesh is too coarse, and its FrictionVelocity serves.");
  }
  else
  {
    const auto shown = [&](int c)
    { return std::abs(fluid[c]) > ShownShare * Norm(fluid) ? fluid[c] : 0; };
    cause = Concat("The fluid at it moves at (", std::setprecision(3), shown(0), ", ", shown(1),
      ", ", shown(2), "). If the wall does too, set FlowSetup's ", setting,
      "; if it is no wall, correct its ", mainWall ? "Walls." : "SideWalls.");
  }
  warnings.Add("At the ", side == 0 ? "lower" : "upper", " wall in ", AxisName(axis),
    ", the velocity does not approach the wall's, so the wall shear is not reliable. ", cause);
}

void WarnOfSpan(const FlowGrid& grid, int span, const char* advice, Messages& warnings)
{
  if (grid.Axes[span].Count() > 1 && !grid.Axes[span].Homogeneous)
  {
    warnings.Add("The results are means over the span, ", AxisName(span), ", which ",
      grid.Boundaries.HasWall(span) ? "has side walls" : "is not periodic",
      ", so the mean flow's variation along it counts as fluctuation. ", advice,
      grid.Boundaries.HasWall(span)
        ? ""
        : " If the flow repeats along it, set FlowSetup's PeriodicAxes.");
  }
}
}
