#pragma once

#include "Filters/Statistics/Profiles.h"
#include "Filters/Statistics/Spectra.h"

namespace wallflow
{
/// One row of a report.
struct ReportRow
{
  std::string Name;
  double Value;
  std::string Usual;   ///< empty where there is nothing to judge
  std::string Verdict; ///< the same
};

/**
 * The numbers with which a paper describes its simulation, each judged against its usual value: is
 * the box large enough, the grid fine enough, the momentum in balance and the average converged?
 *
 * It reads them off the profiles over the whole gap and the spectra, and so assumes what those do.
 * A number that the flow cannot give is left out. The usual values are those of turbulent DNS.
 */
class RunReport : public RunningStatistics
{
public:
  /// Collective.
  RunReport(const FlowGrid& grid, const Snapshot& snapshot, const ProfileOptions& options,
    bool onCells, Messages& summary, Messages& warnings);

  void Add(const FlowGrid& grid, const Snapshot& snapshot) override;
  void Keep(const Ledger& ledger) override;
  Index NonFinite() const { return this->Means.NonFinite(); }
  std::vector<ReportRow> Finish(const FlowGrid& grid, Messages& summary, Messages& warnings) const;

private:
  Results MeasureGrid(
    const FlowGrid& grid, const Gap& gap, const Table& profiles, const Profile& widths) const;
  double StressImbalance(const FlowGrid& grid, const WallRows& rows, const Table& profiles) const;
  double Divergence() const;
  Results MeasureSpectra(const FlowGrid& grid, const Profile& widths) const;

  FlowFrame Frame;
  bool OnCells;
  bool IsAverage;
  std::shared_ptr<const RingSamples> Rings;
  bool IsCut = false; ///< the grid is a plane or a line of a flow that varies across it
  Profiles Means;
  Moments Gradients;
  std::vector<Spectra> Transforms; ///< along each direction that allows one
};
}
