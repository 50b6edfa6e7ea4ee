#include "Filters/Statistics/StandardErrors.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

using namespace wallflow;

namespace
{
struct Trials
{
  double Covered = 0; ///< the share whose mean is within two standard errors of the truth
  double Independent = 0;
};

/// Series of unit variance about 5, each value correlated with the last.
Trials Try(int series, int length, double correlation)
{
  Trials trials;
  for (int seed = 0; seed < series; ++seed)
  {
    std::mt19937_64 random(seed);
    std::normal_distribution<double> normal;
    CorrelatedSeries values(1);
    double deviation = normal(random);
    double mean = 0;
    for (int n = 0; n < length; ++n)
    {
      values.Add(n, 1, Profile(1, 5 + deviation));
      mean += deviation / length;
      deviation =
        correlation * deviation + std::sqrt(1 - correlation * correlation) * normal(random);
    }
    const CorrelatedSeries::Uncertainty found = values.Estimate()[0];
    trials.Covered += std::abs(mean) <= 2 * found.StandardError ? 1.0 / series : 0;
    trials.Independent += found.Independent / series;
  }
  return trials;
}
}

TEST(StandardError, CoversTheMeanOfCorrelatedValues)
{
  const Trials trials = Try(200, 400, 0.8);
  RecordProperty("covered", std::to_string(trials.Covered));
  EXPECT_GE(trials.Covered, 0.88);
  EXPECT_NEAR(trials.Independent, 400 * (1 - 0.8) / (1 + 0.8), 5);
}

TEST(StandardError, CountsTheSameInBatches)
{
  const Trials trials = Try(100, 9000, 0.8);
  EXPECT_GE(trials.Covered, 0.88);
  EXPECT_NEAR(trials.Independent, 1000, 150);
}

TEST(StandardError, TakesUncorrelatedValuesAsNearlyIndependent)
{
  EXPECT_NEAR(Try(50, 400, 0).Independent, 400, 60);
}

TEST(StandardError, IsUnknownFromFewValues)
{
  EXPECT_TRUE(std::isnan(Try(1, 7, 0).Independent));
}

TEST(StandardError, OfInterleavedPartsIsThatOfTheWholeSeries)
{
  for (const int length : { 300, 5000 })
  {
    std::mt19937_64 random(1);
    std::normal_distribution<double> normal;
    CorrelatedSeries whole(1);
    std::array<CorrelatedSeries, 2> parts{ whole, whole };
    std::array<double, 2> totals{};
    double value = 0;
    for (int n = 0; n < length; ++n)
    {
      value = 0.9 * value + normal(random);
      whole.Add(n, 1, Profile(1, value));
      parts[n % 2].Add(n, 1, Profile(1, value + n % 2));
      totals[n % 2] += value;
    }
    parts[0].Merge(parts[1], Profile(1, totals[1]));
    // A long series is in batches, which the parts have cut elsewhere.
    EXPECT_NEAR(parts[0].Estimate()[0].StandardError / whole.Estimate()[0].StandardError, 1,
      length < 512 ? 1e-12 : 0.05);
  }
}
