#pragma once

#include "Filters/Grid/Accumulator.h"
#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/WallStress.h"

namespace wallflow
{
/// Streamwise stations, each with a weight.
using StationWeights = std::vector<std::pair<Index, double>>;

/// What passes through some faces, over the description's viscosity or diffusivity.
struct WallForce
{
  double Along = 0; ///< the stream
  double Across = 0;
  double Area = 0; ///< by which it is to be divided
};

/**
 * The drag on walls that are more than two planes, or the heat through them, summed over snapshots:
 * that on every face of the bodies in a periodic stream, by pressure too, and that on side walls.
 * A flow without solids or side walls costs nothing.
 */
class WallTotals
{
public:
  explicit WallTotals(const FlowFrame& frame)
    : Frame(frame)
  {
  }

  /// Whether a grid has solids in a stream that repeats, so that they act as roughness.
  bool CountsBodies(const FlowGrid& grid) const;
  /// Comes before the first snapshot, and may come again.
  void PlanFor(const FlowGrid& grid);
  /// Collective.
  void Add(const FlowGrid& grid, const WallStress& stress, const WallFinder& walls);
  void Keep(const Ledger& ledger);

  /// Whether bodies have flanks that are no side walls.
  bool IsRough(const FlowGrid& grid) const;
  /// Whether solids close the span.
  bool HasSolidSides(const FlowGrid& grid) const { return this->SpanOf(grid).SolidSides > 0; }
  /// Whether the bodies are the same all along the stream.
  bool IsStraight(const FlowGrid& grid) const;

  /// On the floor and the bodies below (side 0) or above a position, over the plan's area. Solid
  /// sides are shared among so many `walls`.
  WallForce OnBodies(const FlowGrid& grid, int side, double divide, int walls) const;
  /// On the domain's side walls, in the lower (side 0) or the upper half of the gap.
  WallForce OnSideWalls(const FlowGrid& grid, int side, const StationWeights& stations) const;
  /// Warns of what the drag on the bodies lacks.
  void Check(const FlowGrid& grid, int walls, Messages& warnings) const;
  /// Warns if an average along the stream or the span has blurred the bodies.
  void CheckShares(Messages& warnings) const;
  /// The height of solid side walls, on average.
  double HeightOfSolidSides(const FlowGrid& grid) const;

private:
  struct Span
  {
    double Plan = 0;
    double SolidSides = 0; ///< their area
    int Sides = 0;
  };
  Span SpanOf(const FlowGrid& grid) const;
  /// A variable's sum over the rows on one side of a position.
  double Sum(const FlowGrid& grid, int variable, int side, double divide) const;
  double Sum(const FlowGrid& grid, int variable) const
  {
    return this->Sum(grid, variable, 0, Infinity);
  }
  Index BinOfColumn(const FlowGrid& grid, Index column) const;
  Index BinOfStation(const FlowGrid& grid, Index station, int side) const;
  void AddRun(
    const FlowGrid& grid, const WallStress& stress, const WallRun& run, Accumulator& sums) const;

  FlowFrame Frame;
  double Blurred = 0; ///< 1 if cells were partly solid
  Accumulator Sums; ///< by row, then by place across the span, then by station and half of the gap
};
}
