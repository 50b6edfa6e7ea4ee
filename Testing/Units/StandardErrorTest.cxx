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
