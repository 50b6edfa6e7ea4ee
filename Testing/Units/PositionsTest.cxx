#include "Common/Core/Positions.h"

#include <gtest/gtest.h>

using namespace wallflow;

TEST(Positions, SurviveBeingStoredAsFloatsFarFromTheOrigin)
{
  const double width = 1e-2;
  const double wall = 1000.1;
  const double stored = static_cast<float>(wall); // off by 0.24 % of the cell
  EXPECT_TRUE(SamePosition(stored, wall, width, RoundingOf(wall, Precision::Single)));
  EXPECT_FALSE(SamePosition(stored, wall, width, RoundingOf(wall, Precision::Double)));
}

TEST(Positions, AreJudgedAlikeInEveryUnitOfLength)
{
  for (const double unit : { 1e-9, 1.0, 1e9 })
  {
    const double rounding = RoundingOf({ -2 * unit, 0, unit }, Precision::Single);
    EXPECT_EQ(rounding, RoundingOf(2 * unit, Precision::Single));
    EXPECT_TRUE(SamePosition(unit, 1.00005 * unit, 0.1 * unit, rounding));
    EXPECT_FALSE(SamePosition(unit, 1.0005 * unit, 0.1 * unit, rounding));
  }
}

TEST(Positions, NeverJoinACentreToItsFace)
{
  // Whole numbers pass for floats, whose rounding would be 0.8 of these cells.
  EXPECT_FALSE(SamePosition(4e6, 4e6 + 0.5, 1, RoundingOf(4e6, Precision::Single)));
}

TEST(Positions, ThatAreNotFiniteAreNowhere)
{
  EXPECT_FALSE(SamePosition(NotANumber, NotANumber, 1, 0));
  EXPECT_FALSE(SamePosition(Infinity, 0, 1, RoundingOf(Infinity, Precision::Double)));
}
