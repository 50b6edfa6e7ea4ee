#pragma once

#include "Readers/ReferenceProfile/KnownStatistics.h"

namespace wallflow
{
/// What the name of a column claims that it holds. The numbers may still refute it.
struct Meaning
{
  std::string Target;   ///< of a line of Statistics(); empty if the name is not known
  double Power = 1;     ///< 2 for an rms where the target is a variance, 0.5 for the reverse
  bool Doubled = false; ///< as pp, which some write for the variance and others for the rms
  Check Test = Check::Unused;
  std::string Stress{};   ///< of a term of a budget, if the name gives one: uu, vv, ww, uv or k
  bool Negated = false;   ///< as in -uv
  bool WallUnits = false; ///< the name says so, as in U+ or U/u_tau
  bool Bare = false;      ///< one letter, which could stand for any statistic or unit
  bool Worded = false;    ///< the component is given in words, so the file's axes do not matter
  bool AlongZ = false;    ///< a wall distance that is called z
  bool Favre = false;     ///< marked as such, as {u} is, which may also be mere TeX
  bool Weighted = false;  ///< a stress that includes the density
  double Base = 0; ///< of a y+ that is given as a logarithm; negative if the name leaves it open

  /// Of columns for one target, only those of the lowest rank that pass are looked at.
  int Rank() const { return this->Weighted ? 0 : (this->Base == 0 ? 1 : 2); }
  bool Known() const { return this->Test != Check::Unused; }
  bool IsCoordinate() const { return this->Test == Check::Coordinate; }
};

/// Reads a symbol (u'v'+, R_uu, y/\delta) or a description ("rms of the spanwise velocity"). In a
/// pipe, z is streamwise, r points to the wall and t or phi is spanwise.
Meaning MeaningOf(std::string_view name, bool pipe = false);
/// The meanings of a table's names, which depend on each other: they show its axes, and whether it
/// is a budget. `statistic` is "Skewness" or "Flatness" if the table is described as only that.
std::vector<Meaning> MeaningsOf(
  const std::vector<std::string>& names, bool calledPipe, const std::string& statistic);
/// Whether a name that is not known seems to be that of a statistic which could be mapped.
bool LooksLikeStatistic(std::string_view name);
}
