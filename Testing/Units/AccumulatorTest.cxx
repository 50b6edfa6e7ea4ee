#include "Filters/Statistics/Moments.h"
#include "Testing/Units/GridFixture.h"

#include <gtest/gtest.h>

#include <deque>
#include <random>

using namespace wallflow;

namespace
{
const std::vector<Moments::Product> Products{ { 0, 0, 0, 0 }, { 0, 1, 2 }, { 1, 1, 2 }, { 0, 1 } };

/// Cuts a box at random, into up to 2^depth boxes.
void Cut(const Box& box, int depth, std::mt19937& random, std::vector<Box>& boxes)
{
  const auto axis = static_cast<int>(random() % 3);
  if (depth == 0 || box.Size(axis) < 2)
  {
    return boxes.push_back(box);
  }
  const Index at = box.Begin[axis] + 1 + static_cast<Index>(random() % (box.Size(axis) - 1));
  Cut(box.With(axis, box.Begin[axis], at), depth - 1, random, boxes);
  Cut(box.With(axis, at, box.End[axis]), depth - 1, random, boxes);
}

/// Skewed noise on a mean that differs from one snapshot to the next, around a body.
void AddSnapshot(std::deque<GridFixture>& snapshots, std::mt19937& random)
{
  std::gamma_distribution<double> noise(2);
  const double mean = 50 + noise(random);
  snapshots
    .emplace_back(std::array{ StretchedFaces(9), StretchedFaces(7), StretchedFaces(5) },
      FlowDescription(),
      [&](const Vector3& x)
      {
        const double shared = noise(random);
        return Vector3{ mean + shared + x[1], shared * noise(random), noise(random) - shared };
      })
    .KeepAsFluid([](const Vector3& x) { return x[0] > 0.3 || x[1] > 0.4; });
}

/// The textbook's two passes, in long double, over the samples of one bin.
double Expected(const std::deque<GridFixture>& snapshots, const Box& samples,
  const Moments::Product& product, const std::array<long double, 3>& means = {})
{
  long double sum = 0;
  long double volume = 0;
  for (const GridFixture& snapshot : snapshots)
  {
    const auto& axes = snapshot.Grid.Axes;
    ForEachSample(samples,
      [&](const Index3& at)
      {
        const Index sample = snapshot.Grid.Whole().Offset(at);
        if (snapshot.Mask[sample])
        {
          long double term = axes[0].Width(at[0]) * axes[1].Width(at[1]) * axes[2].Width(at[2]);
          volume += term;
          for (const int variable : product)
          {
            term *= snapshot.Values[sample][variable] - means[variable];
          }
          sum += term;
        }
      });
  }
  return static_cast<double>(sum / volume);
}
}

TEST(Accumulator, MergesAnySplitInAnyOrderToTheMomentsOfOnePass)
{
  for (unsigned seed = 0; seed < 70; ++seed)
  {
    std::mt19937 random(seed);
    std::deque<GridFixture> snapshots;
    for (unsigned n = 0; n < 2 + seed % 4; ++n)
    {
      AddSnapshot(snapshots, random);
    }
    const unsigned kept = seed % 7;
    const Bins bins{ snapshots[0].Grid.Whole(),
      { (kept & 1) != 0, (kept & 2) != 0, (kept & 4) != 0 } };
    const Moments empty(bins, 3, Products);
    Moments single = empty;
    std::vector<Moments> parts(1 + random() % 9, empty);
    for (const GridFixture& snapshot : snapshots)
    {
      single.AddSnapshot(snapshot.Grid, { snapshot.Velocity });
      std::vector<Box> boxes;
      Cut(bins.Region, 4, random, boxes);
      for (const Box& box : boxes)
      {
        parts[random() % parts.size()].AddBox(snapshot.Grid, { snapshot.Velocity }, box);
      }
    }
    for (; parts.size() > 1; parts.pop_back())
    {
      std::shuffle(parts.begin(), parts.end(), random);
      Moments loaded(bins, 3, Products);
      loaded.Load(parts.back().Save());
      parts.front().Merge(loaded);
    }

    ForEachSample(bins.All(),
      [&](const Index3& at)
      {
        const Box samples = bins.SamplesWith(at);
        const Index bin = bins.Of(at);
        if (single.Weight(bin) == 0)
        {
          EXPECT_EQ(parts[0].Weight(bin), 0);
          return;
        }
        std::array<long double, 3> means{};
        for (int variable = 0; variable < 3; ++variable)
        {
          means[variable] = Expected(snapshots, samples, { variable });
          EXPECT_NEAR(parts[0].Mean(bin, variable), means[variable], 1e-12) << seed;
        }
        for (const Moments::Product& product : Products)
        {
          double scale = 1;
          for (const int variable : product)
          {
            scale *= std::sqrt(Expected(snapshots, samples, { variable, variable }, means));
          }
          const double merged = parts[0].Central(product)[bin];
          EXPECT_NEAR(merged, single.Central(product)[bin], 1e-12 * scale) << seed;
          EXPECT_NEAR(merged, Expected(snapshots, samples, product, means), 1e-12 * scale) << seed;
        }
      });
  }
}

TEST(Accumulator, RefusesOtherBinsOrTerms)
{
  Accumulator sums(4, 2, { { 0, 1 } });
  EXPECT_THROW(sums.Merge(Accumulator(5, 2, { { 0, 1 } })), Error);
  EXPECT_THROW(sums.Merge(Accumulator(4, 2, { { 0, 0 } })), Error);
  EXPECT_THROW(sums.Load(Accumulator(4, 2).Save()), Error);
}

TEST(Moments, LeaveOutOnlyTheDerivativesOfALostSamplesNeighbours)
{
  GridFixture fixture({ UniformFaces(0, 12, 12), { 0 }, { 0 } }, {},
    [](const Vector3& x) {
      return Vector3{ 2 * x[0], 0, 0 };
    });
  fixture.Values[2][0] = NotANumber;
  Moments moments({ fixture.Grid.Whole(), {} }, 3, { { 0, 3 } }, DerivativeMethod{ 2 });
  moments.AddSnapshot(fixture.Grid, { fixture.Velocity });
  EXPECT_EQ(moments.NonFinite(), 1);
  EXPECT_NEAR(moments.Mean(0, 0), (144.0 - 5) / 11, 1e-13);
  EXPECT_NEAR(moments.Mean(0, moments.Gradient(0, 0)), 2, 1e-13);
  EXPECT_NEAR(moments.Central({ 0, 3 })[0], 0, 1e-13);
}
