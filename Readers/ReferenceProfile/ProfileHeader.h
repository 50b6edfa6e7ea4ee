#pragma once

#include "Readers/IO/TextFile.h"

namespace wallflow
{
/// Judgement: no Re_tau or number of rows is this large.
constexpr double LargestStated = 1e9;

/// What the free text above a published table says about it. The names are those of the line,
/// or the legend, in which most are known. Facts are found by their usual labels.
struct ProfileHeader
{
  /// Reads the lines above a table of so many columns.
  ProfileHeader(const std::vector<std::string>& lines, Index columns);

  std::vector<std::string> Names; ///< one a column; empty where the header gives none
  Index SurplusNames = 0;         ///< names for which the table has no column
  std::vector<double> ReTaus;     ///< every distinct Re_tau outside a citation
  Index StatedRows = 0;           ///< 0 if the header does not say
  double Prandtl = 0;             ///< likewise
  bool HoldsUncertainties = false;
  bool CalledPipe = false;
  bool IsField = false;        ///< a Tecplot zone of two or three dimensions
  bool IndexIsUnnamed = false; ///< the last line starts with an empty cell
  std::string Statistic;       ///< "Skewness" or "Flatness" if the table is described as only that
};

/// The lines at which the tables of a file start, the first being 0. A further table starts where
/// rows are interrupted by a zone, or by a line that names a wall distance or starts as the first
/// header does.
std::vector<std::size_t> FindTableStarts(const TextFile& file);
/// For a table that starts with one of Tecplot's zones, the end of the lines above the first zone,
/// which name the variables of all. Else 0.
std::size_t EndOfCommonHeader(const TextFile& file, std::size_t start);
/// Throws for a zone of Tecplot's whose lines are no rows.
void RequirePointPacking(const TextFile& file);
}
