#pragma once

#include "Filters/Setup/GeometrySettings.h"

namespace wallflow
{
/// A straight round pipe along x, y or z, in a mesh that need not follow its rays and circles.
struct Pipe
{
  int Along = 0; ///< the axis
  Vector3 Centre{};
  double Radius = 0;
  /// How far from that radius the wall may be: half a cell of a mask, and 0 if it is known.
  double Slack = 0;
  Vector3 WallVelocity{}; ///< with the components of TurnAt

  int Radial() const { return (this->Along + 1) % 3; }
  int Azimuthal() const { return (this->Along + 2) % 3; }
  double RadiusAt(const Vector3& place) const;
  /// From cylindrical components at a place to Cartesian ones.
  Turn TurnAt(const Vector3& place) const;
  Vector3 Place(double along, double radius, double angle) const;

  /// None if the field data describes no pipe.
  static std::optional<Pipe> From(const Metadata& fieldData);
  /// Without a radius, it removes a pipe from the field data.
  Metadata ToMetadata() const;
};

/// The circle on which a mesh's outermost points lie.
struct Outline
{
  Pipe Fitted;
  double Scatter = 0; ///< of those points about it
};

using PointVisitor = std::function<void(const Vector3&)>;
/// None unless the points, seen along an axis, fill a circle. Collective.
std::optional<Outline> FindOutline(
  const std::function<void(const PointVisitor&)>& forEachPoint, int along, Communicator& ranks);

/// The pipe that was `found`, with what the user has said of it. Throws if they are further apart
/// than `tolerance`.
Pipe WithSettings(Pipe found, double tolerance, const GeometrySettings& shape,
  const FlowSettings& settings, Provenance& origins);
/// The pipe in a box, from its mask or else from the settings. Collective.
Pipe PipeInBox(const FlowGrid& grid, const GeometrySettings& shape, const FlowSettings& settings,
  Provenance& origins);
/// The settings of a box around a pipe, whose ends are no walls.
FlowSettings AroundPipe(FlowSettings settings);
/// Collective.
void WarnOfRoundMask(const FlowGrid& grid, Messages& warnings);

/// Throws, saying what works, if the field data describes a pipe.
void RefusePipe(const Metadata& fieldData, const std::string& what = "This filter");
}
