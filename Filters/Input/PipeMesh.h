#pragma once

#include "Filters/Input/MeshBlocks.h"
#include "Filters/Pipes/PipeWall.h"

namespace wallflow
{
/// Geometry: the flat faces of a wall with 16 corners lie this share of the radius within them.
constexpr double MostMisfit = 0.02;

/// The cells along a pipe that a Station chooses: all, those at a position, or those in a range.
struct PipePart
{
  std::vector<double> Station;

  bool Holds(double lower, double upper) const;
};

/// This rank's samples of a part of a pipe, and what all ranks know of the whole.
struct PipeSampling
{
  std::vector<PipeSample> Samples;
  std::array<double, 2> Ends{ Infinity, -Infinity }; ///< of the part, along the axis
  double Length = 0;                                 ///< of the whole
  double Step = 0;                                   ///< the longest along the axis
  double Around = 0;                                 ///< the longest along the wall's circle
  std::optional<PipeWall> Wall;                      ///< of a mesh; that in a box is made on demand
  std::vector<double> Planes;                        ///< between the cells of a box

  /// Adds a sample, unless it lies beyond the wall. One on the axis counts for four directions.
  void Add(const Pipe& pipe, PipeSample sample, const Vector3& place);
};

///@{
/// They throw if the input is not that pipe. Collective.
PipeSampling SampleMesh(const MeshBlocks& mesh, const Pipe& pipe, bool onCells,
  const PipePart& part, Communicator& ranks);
PipeSampling SampleBox(const FlowGrid& grid, const Pipe& pipe, const PipePart& part);
///@}

/// None unless the mesh is round, seen along an axis. Collective.
std::optional<Outline> OutlineOf(const MeshBlocks& mesh, int along, Communicator& ranks);
}
