#pragma once

#include "Common/Core/Table.h"
#include "Filters/Statistics/Moments.h"
#include "Filters/Statistics/Snapshot.h"

namespace wallflow
{
/// The arrays of a reduced grid, a row a bin.
struct AveragedArrays
{
  Table Data;
  std::vector<ArrayRecord> Records; ///< by column
  std::string Energy;               ///< the column of k; empty if there is none

  void Add(Column column, const ArrayRecord& record);
};

/**
 * Gathers the means of several fields over some axes, and their second moments. A field that is
 * itself a second moment about one of the others gains that mean's variation, so averaging in two
 * steps gives what one does.
 */
class Averages : public RunningStatistics
{
public:
  /// Plans for snapshots like this one, whose Others are all that is to be averaged. `over` is as
  /// ArrayRecord::AveragedOver, and `method` is that of the dissipation's derivatives.
  Averages(
    const FlowGrid& grid, const Snapshot& snapshot, int over, const DerivativeMethod& method);

  void Add(const FlowGrid& grid, const Snapshot& snapshot) override;

  /// The means under their own names, then the moments that the input did not have. Bins without
  /// fluid hold 0, and are marked in a mask.
  AveragedArrays Finish(const FlowGrid& grid, Messages& warnings, Messages& summary) const;
  Index NonFinite() const { return this->Turbulence.NonFinite(); }

  /// Writes a field's departure from its mean, 0 in solids. Throws for a field that was not added.
  void Subtract(const FlowGrid& grid, const NamedField& field, const Field& fluctuation) const;

private:
  struct Item
  {
    NamedField Array; ///< its data is not kept
    std::optional<Moments> Own;
  };

  const Moments& SumsOf(const Item& item) const { return item.Own ? *item.Own : this->Turbulence; }
  /// What the averaged fields add to a second moment, in the units of the grid; none if the mean
  /// that it is about is not among them.
  std::optional<std::vector<double>> Resolved(const ArrayRecord& moment) const;
  void AddMoment(const std::string& name, const std::string& alias, int components,
    const ArrayRecord& record, AveragedArrays& result, Messages& summary) const;
  void WarnOfMeanShear(const FlowGrid& grid, double energy, Messages& warnings) const;
  void MarkSolids(const FlowGrid& grid, AveragedArrays& result) const;

  int Over;
  Bins Places;
  FlowDescription Flow;
  Snapshot Contents;  ///< tells which fields there are; its data is not kept
  Moments Turbulence; ///< of the velocity, the temperature and the gradient
  std::vector<Item> Items;
  double Snapshots = 0;
};
}
