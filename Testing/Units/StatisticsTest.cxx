#include "Filters/Derivatives/Basis.h"
#include "Filters/Statistics/Moments.h"
#include "Filters/Statistics/Spectra.h"
#include "Testing/Units/GridFixture.h"

#include <gtest/gtest.h>

#include <numeric>

using namespace wallflow;

namespace
{
/// A channel between y = 0 and 1 whose cells differ in width along y and z.
GridFixture Channel(Index cells, const std::function<Vector3(const Vector3&)>& velocity)
{
  FlowDescription flow;
  flow.Fluid.Viscosity = 0.01;
  flow.Boundaries.Streamwise = 0;
  flow.Axes[1].Faces = StretchedFaces(6);
  flow.SetPeriod(0, 2 * Pi);
  flow.SetWall(1, 0, {});
  return { { UniformFaces(0, 2 * Pi, cells), flow.Axes[1].Faces, StretchedFaces(5) }, flow,
    velocity };
}
}

TEST(Moments, KeepTheDigitsOfASmallWaveOnALargeMean)
{
  const GridFixture fixture = Channel(16,
    [](const Vector3& x) {
      return Vector3{ 1e6 + 1e-2 * std::sin(x[0]), std::sin(x[0]) + std::cos(2 * x[0]), x[2] };
    });
  Moments moments(
    { fixture.Grid.Whole(), { false, true, false } }, 3, { { 0, 0, 0, 0 }, { 0, 0, 1 } });
  moments.AddSnapshot(fixture.Grid, { fixture.Velocity });
  for (Index bin = 0; bin < 6; ++bin)
  {
    EXPECT_NEAR(moments.Mean(bin, 0), 1e6, 1e-9);
    EXPECT_NEAR(moments.Mean(bin, 2), 0.5, 1e-14);
    EXPECT_NEAR(moments.Central({ 0, 0 })[bin], 1e-4 / 2, 1e-11);
    EXPECT_NEAR(moments.Central({ 0, 1 })[bin], 1e-2 / 2, 1e-9);
    EXPECT_NEAR(moments.Central({ 0, 0, 1 })[bin], -1e-4 / 4, 1e-11);
    EXPECT_NEAR(moments.Central({ 0, 0, 0, 0 })[bin], 3e-8 / 8, 1e-15);
  }
}

TEST(Moments, OfASpectralGradientAreExactUpToTheHighestMode)
{
  const GridFixture fixture = Channel(16,
    [](const Vector3& x) {
      return Vector3{ 0, std::sin(7 * x[0]), 0 };
    });
  const int slope = 3 + 3; // dv/dx, after the velocity
  Moments moments({ fixture.Grid.Whole(), {} }, 3, { { slope, slope } },
    DerivativeMethod{ 2, DerivativeMethod::Spectral });
  moments.AddSnapshot(fixture.Grid, { fixture.Velocity });
  EXPECT_NEAR(moments.Central({ slope, slope })[0], 49.0 / 2, 1e-12);
}

TEST(Spectra, WeighEachLineAndPutEachWaveInItsMode)
{
  for (const Index cells : { 12, 13 })
  {
    const GridFixture fixture = Channel(cells,
      [](const Vector3& x)
      {
        return Vector3{ 100 * x[1] + x[2] * (1 + std::cos(3 * x[0] + 9 * x[2])),
          std::cos(3 * x[0] + 9 * x[2] + 1), 0 };
      });
    const Axis& span = fixture.Grid.Axes[2];
    double squares = 0;
    for (Index k = 0; k < span.Count(); ++k)
    {
      squares += span.Width(k) * span.Centres[k] * span.Centres[k];
    }
    Messages warnings;
    Snapshot planned;
    planned.Velocity = fixture.Velocity;
    Spectra spectra(fixture.Grid, planned, false, Half::Lower, warnings);
    Snapshot snapshot;
    snapshot.Velocity = fixture.Velocity;
    spectra.Add(fixture.Grid, snapshot);
    const std::array<Map, 2> maps = spectra.Finish(fixture.Grid, warnings);
    for (Index mode = 0; mode <= 6; ++mode)
    {
      const auto at = [&](const char* name) { return maps[0].Data.Find(name)->Values[6 - mode]; };
      EXPECT_NEAR(at("Euu"), mode == 3 ? squares / 2 : (mode == 0 ? squares - 0.25 : 0), 1e-13);
      EXPECT_NEAR(at("Evv"), mode == 3 ? 0.5 : 0, 1e-13);
      EXPECT_NEAR(at("Euv"), mode == 3 ? std::cos(1.0) / 4 : 0, 1e-13);
      EXPECT_EQ(at("Eww"), 0);
      EXPECT_NEAR(maps[1].Data.Find("Rvv")->Values[mode],
        std::cos(6 * Pi * static_cast<double>(mode) / static_cast<double>(cells)), 1e-13);
    }
  }
}

TEST(ChebyshevPoints, GiveTheSlopeOnBetweenAndJustBeyondThem)
{
  for (const bool lobatto : { true, false })
  {
    const ChebyshevPoints points{ 24, lobatto, 1, 0.5 };
    std::vector<double> profile(points.Count);
    for (Index n = 0; n < points.Count; ++n)
    {
      profile[n] = std::exp(2 * points.Position(n));
    }
    for (const double x : { 0.499, 0.5, 0.77, points.Position(5) + 1e-15, 1.5 })
    {
      const std::vector<double> weights = points.SlopeWeights(x);
      EXPECT_NEAR(std::inner_product(weights.begin(), weights.end(), profile.begin(), 0.0),
        2 * std::exp(2 * x), 1e-10);
    }
    const std::vector<double> slopes = points.Slopes(profile);
    for (Index n = 0; n < points.Count; ++n)
    {
      EXPECT_NEAR(slopes[n], 2 * profile[n], 1e-10);
    }
  }
}
