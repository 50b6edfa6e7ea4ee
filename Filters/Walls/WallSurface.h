#pragma once

#include "Filters/Walls/AlongWall.h"
#include "Filters/Walls/WallStress.h"

#include <vtkType.h>

#include <atomic>

namespace wallflow
{
/// A rank's own wall faces as quadrilaterals that face the fluid and share their corners. It is
/// sized first, and then written straight into the output's arrays.
class WallSurface
{
public:
  struct Arrays
  {
    double* Points;        ///< x, y, z
    vtkTypeInt64* Corners; ///< four points a face
    vtkTypeInt64* Offsets; ///< where each face's corners start, and where the last end
    double* Stress;        ///< a vector
    double* Normals;
    double* FrictionVelocity;
    double* FirstCellYPlus;
    double* Pressure; ///< only if there is one
  };
  /// Over all ranks.
  struct Totals
  {
    Results Values;
    Index NonFinite = 0; ///< faces without a finite shear
    AlongWall Along;     ///< empty if the wall-normal axis is unknown
  };

  /// Collective.
  explicit WallSurface(const FlowGrid& grid);

  Index FaceCount() const { return this->Faces; }
  Index PointCount() const { return this->PointsBefore.back(); }

  /// Throws, naming FlowSetup, if there is no wall or no viscosity. Collective.
  Totals Write(const Field& velocity, const WallPressure& pressure, const Arrays& arrays,
    Messages& warnings) const;

private:
  void FindPatches();
  void MarkCorners(const WallRun& run);
  /// The number of the point at a corner of some face.
  Index PointAt(const Index3& node) const;
  /// Those of some words of IsCorner.
  void WritePoints(Index begin, Index end, double* points) const;
  void WriteFaces(const WallRun& run, Index face, const Arrays& arrays) const;
  /// From each face's own frame.
  void TurnIntoSpace(const Arrays& arrays) const;

  const FlowGrid& Grid;
  WallFinder Walls;
  std::array<std::vector<double>, 3> Lines;
  std::vector<WallPatch> Patches; ///< none is empty
  Index Faces = 0;
  Box Nodes;                                        ///< the corners of this rank's own cells
  std::vector<std::atomic<std::uint64_t>> IsCorner; ///< a bit for each of the nodes
  std::vector<Index> PointsBefore{ 0 };             ///< each word of those bits, and their end
};
}
