#pragma once

#include "Filters/Walls/AlongWall.h"
#include "Filters/Walls/WallStress.h"

#include <vtkType.h>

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

  Index FaceCount() const { return this->FirstFaces.back(); }
  Index PointCount() const { return this->Nodes.empty() ? 0 : this->Nodes.back().EndPoint(); }

  /// Throws, naming FlowSetup, if there is no wall or no viscosity. Collective.
  Totals Write(const Field& velocity, const WallPressure& pressure, const Arrays& arrays,
    Messages& warnings) const;

private:
  /// Grid nodes that follow each other along x, and are consecutive points.
  struct NodeRun
  {
    Index3 First;
    Index Count;
    Index Point;

    Index EndPoint() const { return this->Point + this->Count; }
  };

  void NumberNodes();
  void WritePoints(const NodeRun& nodes, double* points) const;
  void WriteFaces(Index run, const Arrays& arrays) const;
  /// From each face's own frame.
  void TurnIntoSpace(const Arrays& arrays) const;

  const FlowGrid& Grid;
  WallFinder Walls;
  std::array<std::vector<double>, 3> Lines;
  std::vector<WallRun> Runs;
  std::vector<Index> FirstFaces{ 0 }; ///< of each run, and one past the last
  std::vector<Index> FirstCorners;    ///< the four points of each run's first face
  std::vector<NodeRun> Nodes;
};
}
