#pragma once

#include "Common/Core/Table.h"
#include "Filters/TimeSeries/Decomposition.h"
#include "Filters/TimeSeries/SeriesSums.h"

namespace wallflow
{
/// The leading modes of a series, and the tables that describe them.
struct ModeList
{
  std::vector<FlowMode> Modes;
  Table Rows;
  Table Coefficients;
  double Nyquist = 0; ///< of DMD
  Messages Warnings;
};

/// Gathers the products of a series' snapshots, block by block, and decomposes them.
class Modes
{
public:
  explicit Modes(const SeriesSubject& subject);

  void Add(const SeriesBlock& block);
  /// Collective.
  void Finish(Communicator& ranks, Messages& warnings) { this->Sums.Finish(ranks, warnings); }

  ModeList Orthogonal(int count) const;
  /// `rank` is that of DynamicModes.
  ModeList Dynamic(int count, int rank) const;

private:
  SnapshotProducts Products() const;

  Index Stride; ///< the number of times, padded for the kernel
  SeriesSums Sums;
};
}
