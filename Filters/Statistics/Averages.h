#pragma once

#include "Common/Core/Table.h"
#include "Filters/Checks/SinglePlane.h"
#include "Filters/Statistics/History.h"
#include "Filters/Statistics/MeanVariations.h"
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
 *
 * It assumes that the means do not vary along those axes, and that the snapshots are steady. It
 * checks both of the velocity and the temperature. A pressure whose level is arbitrary varies about
 * each snapshot's own level, and its mean has the mean level.
 */
class Averages : public RunningStatistics
{
public:
  /// Plans for snapshots like this one, whose Others are all that is to be averaged. `over` is as
  /// ArrayRecord::AveragedOver, and `method` is that of the dissipation's derivatives.
  Averages(
    const FlowGrid& grid, const Snapshot& snapshot, int over, const DerivativeMethod& method);

  void Add(const FlowGrid& grid, const Snapshot& snapshot) override;
  void Keep(const Ledger& ledger) override;
  Bins ScalarBins(const FlowGrid&) const override { return this->Places; }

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
    History Past{};
    double Levels = 0; ///< the sum of the snapshots'
  };

  const Moments& SumsOf(const Item& item) const { return item.Own ? *item.Own : this->Turbulence; }
  /// What the averaged fields add to a second moment, in the units of the grid; none if the mean
  /// that it is about is not among them.
  std::optional<std::vector<double>> Resolved(const ArrayRecord& moment) const;
  void AddMoment(const std::string& name, const std::string& alias, int components,
    const ArrayRecord& record, AveragedArrays& result, Messages& summary) const;
  /// Null for a field that is absent.
  const Item* ItemOf(const NamedField& field) const;
  /// The mean over all bins of some components of a moment that came with the input, or else 0.
  double Stored(const NamedField& moment, const std::vector<int>& components) const;
  void CheckMeans(const FlowGrid& grid, Messages& warnings) const;
  /// What the data lacks if it is one plane, of which it warns.
  PlaneLacks CheckPlane(const FlowGrid& grid, Messages& warnings) const;
  void MarkSolids(const FlowGrid& grid, AveragedArrays& result) const;

  int Over;
  DerivativeMethod Method;
  Bins Places;
  FlowDescription Flow;
  Snapshot Contents;  ///< tells which fields there are; its data is not kept
  Moments Turbulence; ///< of the velocity, the temperature and the gradient
  std::vector<Item> Items;
  History Past; ///< of the velocity
  MeanVariations FlowVariations;
  MeanVariations TemperatureVariations;
  double Snapshots = 0;
};
}
