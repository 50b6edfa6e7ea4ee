#pragma once

#include "Filters/Pipes/Rings.h"

namespace wallflow
{
/// A face of a pipe's wall.
struct Facet
{
  /// The corners run anticlockwise, seen from the fluid.
  Facet(const Pipe& pipe, const std::vector<Vector3>& corners);
  Facet() = default;

  std::array<Vector3, 4> Corners{}; ///< of a face with more, four that are spread over it
  int CornerCount = 0;
  double Area = 0;
  Vector3 Centre{};
  Vector3 Normal{};               ///< into the fluid
  std::array<double, 2> Angles{}; ///< which it covers; they may lie beyond pi
  std::array<double, 2> Ends{};   ///< along the axis
};

/// The slope of the velocity on one facet.
struct FacetSlope
{
  Vector3 Slope{ NotANumber, NotANumber, NotANumber }; ///< along the facet, and Cartesian
  double FirstDistance = NotANumber;
};

/// The whole wall of a pipe, which every rank holds.
class PipeWall
{
public:
  /// With `flat`, the wall is the facets themselves, as it is for a solver's cells. Otherwise they
  /// only stand for the round one.
  PipeWall(const Pipe& pipe, std::vector<Facet> facets, bool flat);
  /// The round wall in a box, between these planes along the axis, for cells of this size.
  static PipeWall InBox(const Pipe& pipe, const std::vector<double>& planes, double cell);

  const std::vector<Facet>& Facets() const { return this->Faces; }
  /// From the plane of the facet that lies radially beyond a place.
  double DistanceOf(const Vector3& place) const;

  /// By facet: the slope of the cubic through the wall, which fits the three nearest layers of
  /// samples over it. The wall lies `offset` beyond the radius. Collective.
  std::vector<FacetSlope> Slopes(
    const Rings& rings, const MeshField& velocity, double offset, Communicator& ranks) const;

private:
  Index SectorOf(double angle) const;
  Index SliceOf(double along) const;
  template <typename Visit>
  void ForFacetsOver(double angle, double along, const Visit& visit) const;

  Pipe Shape;
  std::vector<Facet> Faces;
  bool Flat;
  double LeastLayer = 0; ///< the depth of a layer of samples, where the mesh has none
  std::array<double, 2> Ends{ Infinity, -Infinity };
  Index Sectors = 1;
  Index Slices = 1;
  std::vector<std::vector<Index>> Buckets; ///< the facets that reach each sector of each slice
};
}
