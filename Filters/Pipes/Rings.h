#pragma once

#include "Filters/Grid/Accumulator.h"
#include "Filters/Pipes/Pipe.h"

namespace wallflow
{
/// A cell or a point of a pipe's mesh.
struct PipeSample
{
  Index Block;
  Index Id;
  double Volume;
  double Depth;    ///< how far its cell reaches along the radius
  double Distance; ///< from the wall
  double Along;
  double Cos; ///< of its angle
  double Sin;
};

/// One array, on each block of a mesh.
struct MeshField
{
  std::vector<Field> Blocks;
  int Components = 1;
  bool Turns = false; ///< it is a vector or a tensor
};

/// The mean of an array's cylindrical components over the distance from the wall.
struct RingMeans
{
  /// By ring and component: the mean, and what moves a sample's value onto its ring. That is a
  /// polynomial in the sample's distance from the ring.
  std::vector<double> Values;
  std::vector<std::array<double, 3>> Corrections;
  double AxialSlope = 0; ///< of a scalar; it is no fluctuation
};

/**
 * A pipe's samples, grouped by their distance from the wall. Where the mesh has layers, each is a
 * ring. Elsewhere a ring is about one cell deep.
 *
 * The mean flow varies across such a ring, which would pass for a fluctuation. So each sample is
 * taken about the mean at its own distance. No value is interpolated between samples.
 */
class Rings
{
public:
  /// Collective.
  Rings(const Pipe& pipe, const std::vector<PipeSample>& samples, Communicator& ranks);

  Index Count() const { return Length(this->Distances); }
  /// The rings' radii. Here, as in all of this class, the innermost ring is the first.
  const Axis& Radii() const { return this->Radius; }
  /// Those of this rank, from the outermost `count` rings.
  std::pair<const PipeSample*, const PipeSample*> NearWall(Index count) const;

  /// The profile is moved away from the wall by `offset`. Collective.
  RingMeans Average(const MeshField& field, double offset, bool sloping, Communicator& ranks) const;
  /// The mean gradient without which a scalar repeats along a periodic pipe; 0 for none. `trend` is
  /// its AxialSlope as a fit gives it, which a wave has too. Collective.
  double GradientOverPeriod(const MeshField& scalar, double trend, Communicator& ranks) const;
  /// How far beyond the pipe's radius, within its slack, the mean velocity meets the wall's.
  double WallOffset(const RingMeans& velocity) const;
  /// Adds this rank's samples, with a bin for each ring. The variables are the fields' components,
  /// and then the `constants` of each ring.
  void AddTo(Accumulator& sums,
    const std::vector<std::pair<const MeshField*, const RingMeans*>>& fields,
    const std::vector<Profile>& constants) const;

  /// Writes a sample's cylindrical components. False if one is not finite.
  bool Read(const MeshField& field, const PipeSample& sample, double* values) const;

private:
  const PipeSample* FirstOf(Index ring) const { return this->Samples.data() + this->Firsts[ring]; }

  Pipe Shape;
  std::vector<PipeSample> Samples; ///< by ring
  std::vector<Index> Firsts;       ///< of each ring, and one past the last
  Profile Distances;
  Profile Spreads;   ///< the variance of the distance
  double Middle = 0; ///< along the axis
  Axis Radius;
};
}
