#pragma once

#include "Common/Core/Table.h"
#include "Filters/Walls/FlowFrame.h"
#include "Filters/Walls/WallFaces.h"

namespace wallflow
{
/// The wall faces of a box that are normal to an axis. Their runs are found anew for each use,
/// since on a ragged wall they would take as much memory as the faces' values.
struct WallPatch
{
  Box Cells;
  int Axis;
  Index FirstFace = 0;
  Index FaceCount = 0;
};

/// A rank's wall faces, in the order of their patches and runs.
struct FaceValues
{
  const WallFinder& Walls;
  const std::vector<WallPatch>& Patches;
  const double* Stress;   ///< a vector
  const double* Pressure; ///< null on a rank without faces too
  bool HasPressure;
};

/**
 * The lower wall along the stream, averaged over the span: of each line along the normal, the
 * lowest face. The flow separates where the stress turns against it, between the stations by a
 * line.
 *
 * The skin friction is based on the description's reference velocity. Without one it is based on
 * the bulk velocity between two walls, and else on the fastest mean velocity, both where the flow
 * enters and as the wall sees them. A closed flow has the speed of its lid.
 */
struct AlongWall
{
  AlongWall() = default;
  /// Collective.
  AlongWall(
    const FlowGrid& grid, const FlowFrame& frame, const Field& velocity, const FaceValues& faces);

  Table Stations; ///< without rows if there is no such wall
  std::vector<double> Separation;
  std::vector<double> Reattachment;
  double Direction = 1; ///< of the stream along its axis

private:
  void FindReversals(const Axis& stream, const std::vector<Index>& stations,
    const std::vector<double>& heights, const std::vector<double>& stresses);
};
}
