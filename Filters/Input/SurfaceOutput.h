#pragma once

#include "Filters/Surfaces/LevelSet.h"

class vtkDataArray;
class vtkPolyData;

namespace wallflow
{
/// Fills an output with the surface around the samples where a field is below a level: triangles
/// with outward normals, or lines on a flat grid. All but EnclosedVolume is collective.
class SurfaceOutput
{
public:
  /// With `labels`, only samples whose label is not negative are inside.
  SurfaceOutput(vtkPolyData* output, const FlowGrid& grid, const Field& field, double below,
    const std::int32_t* labels);

  /// Of the cells on all ranks that are inside.
  double EnclosedVolume() const { return this->Volume; }
  /// Interpolates a field of the grid to the surface's points, with Cartesian components.
  vtkDataArray* Add(const std::string& name, const Field& field);
  /// Adds UPlus and YPlus.
  void AddWallUnits(const Field& velocity, const WallScaling::Heights& units);
  /// Gives each point and cell the label of what it encloses.
  void AddLabels(const std::string& name);

private:
  void MoveIntoSpace(Index count, double* points, float* normals);

  vtkPolyData* Output;
  const FlowGrid& Grid;
  std::vector<Turn> Frames; ///< of the points, if the grid's components are not Cartesian
  LevelSet Surface;
  double Volume = 0;
};
}
