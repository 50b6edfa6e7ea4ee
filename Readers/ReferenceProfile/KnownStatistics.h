#pragma once

#include "Readers/IO/TextFile.h"

namespace wallflow
{
/// A range of values, with its ends.
struct Band
{
  double Least = -Infinity;
  double Most = Infinity;

  ///@{
  /// Neither is true of NaN.
  bool Holds(double value) const { return value >= this->Least && value <= this->Most; }
  bool Excludes(double value) const { return value < this->Least || value > this->Most; }
  ///@}
};

/// How the numbers of a column must bear out its name.
enum class Check
{
  Coordinate,
  SemiLocal,   ///< a height that starts out as y+ does
  Property,    ///< it is positive, and is divided by its value at the wall
  Velocity,    ///< it follows the law of the wall
  Temperature, ///< it grows from 0 at the wall
  Slope,       ///< it is 1 at the wall
  Peak,        ///< its peak lies in Size, and its power of y+ at the wall in Growth
  Rate,        ///< as Peak, after division by Re_tau if it is in outer units
  Small,       ///< its peak lies in Size, and a velocity or stress confirms the unit
  Lowest,      ///< its lowest value other than 0 lies in Size
  Budget,      ///< a term of the budget that ColumnChecks.cxx identifies
  Unused       ///< a known quantity that WallProfiles lacks, left without a warning
};

/// A statistic that published tables hold: one line of the table in KnownStatistics.cxx.
struct Statistic
{
  const char* Target; ///< its column in WallProfiles
  const char* Names;
  Check Test;
  Band Size{};
  int Sign = 0; ///< next to a wall, where it is given this sign
  Band Growth{};
  const char* Needs = ""; ///< if one of these fails its check, so does this
  /// For a name without a mark of wall units: its peak over T+ at that height, which shows whether
  /// both have one unit.
  Band OverMean{};
};

const std::vector<Statistic>& Statistics();
/// Whether a target is a stress, which includes the density where that varies.
bool IsStress(const std::string& target);
/// The columns of WallProfiles onto which a file can be mapped, in their order.
const std::vector<std::string>& ProfileTargets();
/// The target with this name in any letter case; empty if there is none.
std::string FindTarget(std::string_view name);
}
