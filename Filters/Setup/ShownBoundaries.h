#pragma once

#include "Common/Core/Provenance.h"
#include "Filters/Setup/AxisEvidence.h"

#include <optional>

namespace wallflow
{
struct FlowSettings;

/**
 * The walls and periods that a velocity shows, as far as the settings leave them open.
 *
 * Each axis is judged once for a whole series. Walls are taken all together or not at all: with one
 * of them missing, the friction velocity or the outer length would be wrong.
 */
class ShownBoundaries
{
public:
  /// Judges the axes that have not been, and along which the grid has whole lines. Collective.
  void Look(const FlowGrid& grid, const Field& velocity, const FlowSettings& settings);
  /// Lets the next Look judge the axes that showed nothing clear. False if there are none.
  bool Reopen(const FlowSettings& settings);
  /// Ends that, whether or not a Look has come.
  void Close() { this->Reopened = {}; }

  bool IsPeriodic(int axis, const FlowSettings& settings) const;
  bool RepeatsEnd(int axis) const { return this->Axes[axis] && this->Axes[axis]->RepeatsEnd; }
  /// 1 for a lower wall + 2 for an upper.
  int Walls(int axis, const FlowSettings& settings) const;
  const Vector3& WallVelocity(int axis, int side) const
  {
    return this->Axes[axis].value().Ends[side].Velocity;
  }
  /// WallNormal, or else the axis with a wall that moves, or with the narrowest gap. -1 if it has
  /// no wall.
  int WallNormal(const FlowGrid& grid, const FlowSettings& settings) const;

  /// Says what `flow` has taken from the evidence, and in `missing` what is left to the user.
  /// Collective.
  void Report(const FlowGrid& grid, const Field& velocity, const FlowSettings& settings,
    const FlowDescription& flow, Provenance& origins, Messages& missing) const;

private:
  /// Null if the axis has not been judged, or the user has made it periodic.
  const AxisEvidence* EvidenceOf(int axis, const FlowSettings& settings) const;
  bool Develops(int axis) const;
  void ReportWalls(
    int axis, const FlowSettings& settings, const FlowDescription& flow, Provenance& origins) const;
  std::string WhyNoWalls(const FlowSettings& settings) const;
  std::string WhyNoPeriod(const FlowGrid& grid, int axis) const;

  std::array<std::optional<AxisEvidence>, 3> Axes;
  std::array<bool, 3> Reopened{};
};
}
