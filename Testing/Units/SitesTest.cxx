#include "Filters/Cavitation/Sites.h"
#include "Filters/Cavitation/SiteCounts.h"
#include "Testing/Units/GridFixture.h"

#include <gtest/gtest.h>

#include <random>

using namespace wallflow;

namespace
{
/// The sites of some cells in a box of 8 x 4 x 4 unit cubes.
struct Labelled
{
  Labelled(const std::vector<Index3>& low, bool periodic, Index minimumCells = 1)
  {
    FlowDescription flow;
    if (periodic)
    {
      flow.SetPeriod(0, 8);
    }
    const GridFixture fixture(
      { UniformFaces(0, 8, 8), UniformFaces(0, 4, 4), UniformFaces(0, 4, 4) }, flow,
      [](const Vector3&) { return Vector3{}; });
    this->Whole = fixture.Grid.Whole();
    std::vector<double> values(this->Whole.Count(), 1.0);
    for (const Index3& at : low)
    {
      values[this->Whole.Offset(at)] = -1;
    }
    values.back() = NotANumber;
    this->Labels.resize(values.size());
    this->Report = LabelSites(
      fixture.Grid, { values.data(), Precision::Double, 1 }, 0, minimumCells, this->Labels.data());
  }

  int At(const Index3& at) const { return this->Labels[this->Whole.Offset(at)]; }
  std::vector<double> operator[](const char* name) const
  {
    return this->Report.Sites.Find(name)->Values;
  }

  Box Whole;
  std::vector<std::int32_t> Labels;
  SiteReport Report;
};
}

TEST(Sites, JoinByFacesOnlyAndCountFromTheLargest)
{
  // A lone cell, and a U whose arms meet only in a later row and which touches it at an edge.
  const std::vector<Index3> cells{ { 1, 0, 0 }, { 2, 1, 0 }, { 4, 1, 0 }, { 2, 2, 0 }, { 3, 2, 0 },
    { 4, 2, 0 } };
  const Labelled sites(cells, false);
  EXPECT_EQ(sites["Volume"], (std::vector<double>{ 5, 1 }));
  EXPECT_EQ(sites.At({ 2, 1, 0 }), 0);
  EXPECT_EQ(sites.At({ 4, 1, 0 }), 0);
  EXPECT_EQ(sites.At({ 1, 0, 0 }), 1);
  EXPECT_EQ(sites.At({ 3, 1, 0 }), -1);
  EXPECT_EQ(sites.Report.NonFinite, 1);
  EXPECT_EQ(Labelled(cells, false, 2).At({ 1, 0, 0 }), -1);
}

TEST(Sites, AreUnwrappedAcrossAPeriodicEnd)
{
  const std::vector<Index3> cells{ { 7, 1, 1 }, { 0, 1, 1 }, { 1, 1, 1 } };
  EXPECT_EQ(Labelled(cells, false)["Cells"], (std::vector<double>{ 2, 1 }));
  const Labelled sites(cells, true);
  EXPECT_EQ(sites["Extent"], (std::vector<double>{ 3, 1, 1 }));
  EXPECT_NEAR(sites["Centroid"][0], 0.5, 1e-14);
}

TEST(Sites, AreCountedAtAllLevelsAsLabellingCountsThemAtEach)
{
  constexpr int never = 7;
  std::mt19937 random(1);
  // Long level stretches and noise, on grids of one task and of several.
  for (const Index3 size : { Index3{ 1, 1, 1 }, { 200, 1, 1 }, { 1, 9, 7 }, { 63, 5, 1 },
         { 64, 1, 6 }, { 5, 4, 6 }, { 70, 45, 50 }, { 70000, 2, 1 }, { 2, 3, 12000 } })
  {
    for (int variant = 0; variant < 4; ++variant)
    {
      FlowDescription flow;
      for (int axis = 0; axis < 3 && variant % 2 == 1; ++axis)
      {
        flow.SetPeriod(axis, 1);
      }
      const GridFixture fixture(
        { UniformFaces(0, 1, size[0]), UniformFaces(0, 1, size[1]), UniformFaces(0, 1, size[2]) },
        flow, [](const Vector3&) { return Vector3{}; });
      const FlowGrid& grid = fixture.Grid;
      SiteCounter counter(grid, never);
      std::vector<double> values;
      ForEachSample(grid.Whole(),
        [&](const Index3& at)
        {
          const double wave = std::sin(0.013 * at[0] + 0.5 * at[1]) * std::cos(0.4 * at[2]) +
            std::sin(0.21 * at[0] - 0.3 * at[2]) * std::cos(0.005 * at[0] + 0.7 * at[1]);
          const auto level = std::clamp(
            static_cast<int>(variant < 2 ? 4 + 3 * wave : random() % (2 * never)), 0, never);
          counter.Set(at, 1, &level);
          values.push_back(level);
        });
      const std::vector<double> changes = counter.Changes();
      std::vector<std::int32_t> labels(values.size());
      double sites = 0;
      for (int level = 0; level < never; ++level)
      {
        sites += changes[level];
        const Field field{ values.data(), Precision::Double, 1 };
        ASSERT_EQ(sites, LabelSites(grid, field, level + 0.5, 1, labels.data()).Count)
          << size[0] << " x " << size[1] << ", variant " << variant << ", level " << level;
      }
    }
  }
}
