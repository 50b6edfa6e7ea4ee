#pragma once

#include "Common/Core/Memory.h"
#include "Filters/Surfaces/Surroundings.h"
#include "Filters/Walls/WallScaling.h"

#include <memory>

namespace wallflow
{
/**
 * The surface around the fluid samples where a field is below a level, as far as it lies among one
 * rank's samples and the next plane above them, which may be a period on.
 *
 * A contouring routine needs only to know which samples are inside, and says which edges between
 * samples the surface crosses. Where it crosses them is worked out here, on the stretched grid.
 * Towards a solid or a sample without a value, that is on the face between the two cells.
 */
class LevelSet
{
public:
  /// With `labels`, only samples whose label is not negative are inside. Collective.
  LevelSet(const FlowGrid& grid, const Field& field, double below, const std::int32_t* labels);

  /// The corners of this rank's cubes.
  const Box& Corners() const { return this->AllCorners; }
  /// Writes 1 for each corner that is inside, and else 0. Returns the volume of the rank's own
  /// cells that are inside.
  double Mark(unsigned char* inside) const;

  /// Finds the crossings and their outward normals. An edge is given by its middle, in indices from
  /// the first corner.
  void Cross(const float* middles, Index count, double* points, float* normals);
  /// The values of a field at the crossings, in the same precision. Collective.
  void Interpolate(const Field& source, const Field& target) const;
  /// The same for U+ and y+, which spares their fields. Collective.
  void Interpolate(const Field& velocity, const WallScaling::Heights& units, const Field& uPlus,
    const Field& yPlus) const;
  /// The label of the sample inside a crossing.
  std::int32_t LabelAt(Index crossing) const;

private:
  using Place = Surroundings::Place;
  /// The ends of an edge. If one has no value, both are the other.
  struct Crossing
  {
    Place Lower;
    Place Upper;
    double Share; ///< of the way from the one to the other
  };
  struct Sample
  {
    Place Where;
    double Value;
    Vector3 Gradient;
  };

  /// Calls visit(n, crossing, first, second) in parallel, with a field's tuples at the two ends.
  template <typename Visit>
  void ForEachCrossing(const Field& source, const Visit& visit) const;
  template <typename Real>
  void PrefetchAbove(const float* middle) const;
  template <typename Real>
  Crossing CrossEdge(const float* middle, double* point, float* normal) const;
  template <typename Real>
  Sample SampleAt(Index i, Index j, Index k) const;
  Sample AnySample(const Index3& at) const;
  /// NaN in solids, and for infinity.
  double ValueAt(const Place& place) const;
  bool IsInside(const Place& place) const;
  Vector3 GradientAt(const Index3& at, double value) const;
  double Position(int axis, Index index) const { return this->Positions[axis][index + 1]; }
  void MarkRow(const Index3& start, unsigned char* inside) const;

  const FlowGrid& Grid;
  Surroundings Around;
  Field Source;
  double Below;
  bool HasLabels;
  Surroundings::Values Values;
  Surroundings::Values Fluid;
  Surroundings::Values Labels;
  Box Held;
  Box AllCorners;
  std::array<std::vector<double>, 3> Positions;    ///< from index -1 on
  std::array<std::vector<double>, 3> InverseSpans; ///< of the central differences
  std::unique_ptr<Crossing[], void (*)(void*)> Crossings{ nullptr, ReleaseField };
  Index CrossingCount = 0;
};
}
