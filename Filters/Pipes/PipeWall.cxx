#include "Filters/Pipes/PipeWall.h"

#include "Common/Core/Positions.h"

#include <cmath>
#include <tuple>

namespace wallflow
{
namespace
{
/// Fact: a cubic through the wall takes three.
constexpr int Layers = 3;
/// Geometry: the fourth of even layers lies 4/3 as far from the wall as the third.
constexpr double LayerRatio = 1.25;
/// Judgement: the three layers of a facet lie within so many rings.
constexpr Index SearchedRings = 8;
/// Geometry: in cells. A facet of this width has samples over it at every depth.
constexpr double FacetWidth = 2;

double Dot(const Vector3& a, const Vector3& b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

Vector3 Plus(const Vector3& a, double factor, const Vector3& b)
{
  return { a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2] };
}

double AngleOf(const Pipe& pipe, const Vector3& place)
{
  const Turn turn = pipe.TurnAt(place);
  return std::atan2(turn.Sin, turn.Cos);
}

/// A sample over a facet.
struct Probe
{
  Index Face;
  double Distance;
  double Volume;
  Vector3 Rise; ///< the velocity less the wall's, with cylindrical components
};

/// Sorts the probes, and keeps each facet's nearest layers. Returns how many each facet has.
std::vector<int> KeepNearest(std::vector<Probe>& probes, Index faces, double leastLayer)
{
  std::sort(probes.begin(), probes.end(),
    [](const Probe& a, const Probe& b)
    { return std::tie(a.Face, a.Distance) < std::tie(b.Face, b.Distance); });
  std::vector<int> layers(faces, 0);
  std::vector<Probe> kept;
  double end = 0;
  for (const Probe& probe : probes)
  {
    int& count = layers[probe.Face];
    if (count < Layers && (count == 0 || probe.Distance > end))
    {
      ++count;
      end = std::max(LayerRatio * probe.Distance, probe.Distance + leastLayer);
    }
    if (probe.Distance <= end)
    {
      kept.push_back(probe);
    }
  }
  probes = std::move(kept);
  return layers;
}

/// The slope at 0 of the least-squares polynomial through the origin.
Vector3 FitThroughWall(const Probe* first, const Probe* end, int degree)
{
  const double depth = end[-1].Distance;
  // The normal equations, with a column for each component. The highest power comes first.
  std::array<std::array<double, Layers + 3>, Layers> rows{};
  for (const Probe* probe = first; probe != end; ++probe)
  {
    const double y = probe->Distance / depth;
    const std::array<double, Layers + 3> terms{ y * y * y, y * y, y, probe->Rise[0], probe->Rise[1],
      probe->Rise[2] };
    for (int row = 0; row < Layers; ++row)
    {
      for (int column = 0; column < Layers + 3; ++column)
      {
        rows[row][column] += probe->Volume * terms[row] * terms[column];
      }
    }
  }
  for (int pivot = Layers - degree; pivot < Layers; ++pivot)
  {
    for (int row = pivot + 1; row < Layers; ++row)
    {
      const double factor = rows[row][pivot] / rows[pivot][pivot];
      for (int column = 0; column < Layers + 3; ++column)
      {
        rows[row][column] -= factor * rows[pivot][column];
      }
    }
  }
  const auto& last = rows.back();
  return Plus({}, 1 / (last[Layers - 1] * depth), { last[Layers], last[Layers + 1], last.back() });
}
}

Facet::Facet(const Pipe& pipe, const std::vector<Vector3>& corners)
  : CornerCount(std::min(4, static_cast<int>(corners.size())))
  , Angles{ Infinity, -Infinity }
  , Ends{ Infinity, -Infinity }
{
  const Index count = Length(corners);
  for (int n = 0; n < this->CornerCount; ++n)
  {
    this->Corners[n] = corners[n * count / this->CornerCount];
  }
  for (Index n = 0; n < count; ++n)
  {
    const Vector3 a = Plus(corners[n], -1, corners[0]);
    const Vector3 b = Plus(corners[(n + 1) % count], -1, corners[0]);
    this->Normal = Plus(this->Normal, 0.5,
      { a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0] });
    this->Centre = Plus(this->Centre, 1 / static_cast<double>(count), corners[n]);
  }
  this->Area = std::sqrt(Dot(this->Normal, this->Normal));
  this->Normal = Plus({}, 1 / this->Area, this->Normal);
  const double middle = AngleOf(pipe, this->Centre);
  for (const Vector3& corner : corners)
  {
    const double angle = middle + std::remainder(AngleOf(pipe, corner) - middle, 2 * Pi);
    this->Angles = { std::min(this->Angles[0], angle), std::max(this->Angles[1], angle) };
    this->Ends = { std::min(this->Ends[0], corner[pipe.Along]),
      std::max(this->Ends[1], corner[pipe.Along]) };
  }
}

PipeWall::PipeWall(const Pipe& pipe, std::vector<Facet> facets, bool flat)
  : Shape(pipe)
  , Faces(std::move(facets))
  , Flat(flat)
{
  // The order must not depend on how the ranks share the mesh.
  const auto key = [](const Facet& face) { return std::pair(face.Ends, face.Angles); };
  std::sort(this->Faces.begin(), this->Faces.end(),
    [&](const Facet& a, const Facet& b) { return key(a) < key(b); });
  double angles = 0;
  double lengths = 0;
  for (const Facet& face : this->Faces)
  {
    this->Ends = { std::min(this->Ends[0], face.Ends[0]), std::max(this->Ends[1], face.Ends[1]) };
    angles += face.Angles[1] - face.Angles[0];
    lengths += face.Ends[1] - face.Ends[0];
  }
  const auto count = static_cast<double>(this->Faces.size());
  const auto parts = [&](double whole, double sum)
  { return sum > 0 ? static_cast<Index>(std::clamp(whole * count / sum, 1.0, count)) : 1; };
  this->Sectors = parts(2 * Pi, angles);
  this->Slices = parts(this->Ends[1] - this->Ends[0], lengths);
  this->Buckets.resize(this->Sectors * this->Slices);
  for (Index n = 0; n < Length(this->Faces); ++n)
  {
    const Facet& face = this->Faces[n];
    const double aside = NegligibleShareOfCell * (face.Angles[1] - face.Angles[0]);
    const double beyond = NegligibleShareOfCell * (face.Ends[1] - face.Ends[0]);
    const Index first = this->SectorOf(face.Angles[0] - aside);
    const Index last = this->SectorOf(face.Angles[1] + aside);
    for (Index slice = this->SliceOf(face.Ends[0] - beyond);
         slice <= this->SliceOf(face.Ends[1] + beyond); ++slice)
    {
      for (Index sector = first; sector <= last + (last < first ? this->Sectors : 0); ++sector)
      {
        this->Buckets[slice * this->Sectors + sector % this->Sectors].push_back(n);
      }
    }
  }
}

PipeWall PipeWall::InBox(const Pipe& pipe, const std::vector<double>& planes, double cell)
{
  // A multiple of 4 keeps the symmetry of the box.
  const Index around =
    4 * std::max<Index>(2, static_cast<Index>(Pi * pipe.Radius / (2 * FacetWidth * cell)));
  const double step = 2 * Pi / static_cast<double>(around);
  std::vector<Facet> facets;
  for (Index slice = 0; slice + 1 < Length(planes); ++slice)
  {
    for (Index sector = 0; sector < around; ++sector)
    {
      const auto corner = [&](Index i, Index j) {
        return pipe.Place(planes[slice + i], pipe.Radius, static_cast<double>(sector + j) * step);
      };
      facets.emplace_back(
        pipe, std::vector{ corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1) });
    }
  }
  PipeWall wall(pipe, std::move(facets), false);
  wall.LeastLayer = cell;
  return wall;
}

Index PipeWall::SectorOf(double angle) const
{
  return static_cast<Index>((angle / (2 * Pi) + 2) * static_cast<double>(this->Sectors)) %
    this->Sectors;
}

Index PipeWall::SliceOf(double along) const
{
  const double share = (along - this->Ends[0]) / (this->Ends[1] - this->Ends[0]);
  return std::min(this->Slices - 1,
    static_cast<Index>((share > 0 ? std::min(share, 1.0) : 0) * static_cast<double>(this->Slices)));
}

template <typename Visit>
void PipeWall::ForFacetsOver(double angle, double along, const Visit& visit) const
{
  const auto within = [](double offMiddle, const std::array<double, 2>& range)
  { return std::abs(offMiddle) <= (0.5 + NegligibleShareOfCell) * (range[1] - range[0]); };
  for (const Index n : this->Buckets[this->SliceOf(along) * this->Sectors + this->SectorOf(angle)])
  {
    const Facet& face = this->Faces[n];
    if (within(along - (face.Ends[0] + face.Ends[1]) / 2, face.Ends) &&
      within(std::remainder(angle - (face.Angles[0] + face.Angles[1]) / 2, 2 * Pi), face.Angles))
    {
      visit(n, face);
    }
  }
}

double PipeWall::DistanceOf(const Vector3& place) const
{
  double distance = Infinity;
  if (this->Flat)
  {
    this->ForFacetsOver(AngleOf(this->Shape, place), place[this->Shape.Along],
      [&](Index, const Facet& face)
      { distance = std::min(distance, Dot(Plus(place, -1, face.Centre), face.Normal)); });
  }
  return distance < Infinity ? distance : this->Shape.Radius - this->Shape.RadiusAt(place);
}

std::vector<FacetSlope> PipeWall::Slopes(
  const Rings& rings, const MeshField& velocity, double offset, Communicator& ranks) const
{
  const Pipe& pipe = this->Shape;
  std::vector<Probe> probes;
  const auto [first, end] = rings.NearWall(SearchedRings);
  for (const PipeSample* sample = first; sample != end; ++sample)
  {
    Probe probe{ 0, sample->Distance + offset, sample->Volume, {} };
    if (probe.Distance > 0 && rings.Read(velocity, *sample, probe.Rise.data()))
    {
      // A wall that turns has the stress nu r d(u / r)/dr.
      Vector3 wall = pipe.WallVelocity;
      wall[pipe.Azimuthal()] *= 1 - probe.Distance / pipe.Radius;
      probe.Rise = Plus(probe.Rise, -1, wall);
      this->ForFacetsOver(std::atan2(sample->Sin, sample->Cos), sample->Along,
        [&](Index n, const Facet&)
        {
          probe.Face = n;
          probes.push_back(probe);
        });
    }
  }
  KeepNearest(probes, Length(this->Faces), this->LeastLayer);
  probes = ranks.AllGather(probes);
  const std::vector<int> layers = KeepNearest(probes, Length(this->Faces), this->LeastLayer);

  std::vector<FacetSlope> slopes(this->Faces.size());
  for (Index n = 0, next = 0; n < Length(probes); n = next)
  {
    const Index number = probes[n].Face;
    while (next < Length(probes) && probes[next].Face == number)
    {
      ++next;
    }
    const Facet& face = this->Faces[number];
    Vector3 slope = FitThroughWall(&probes[n], probes.data() + next, layers[number]);
    slope[pipe.Radial()] = 0;
    slope = pipe.TurnAt(face.Centre)(slope);
    slopes[number] = { Plus(slope, -Dot(slope, face.Normal), face.Normal), probes[n].Distance };
  }
  return slopes;
}
}
