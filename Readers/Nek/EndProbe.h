#pragma once

#include "Readers/Nek/Probe.h"

#include <optional>

namespace wallflow::nek
{
/// What a step shows at the two ends of an axis.
struct Ends
{
  /// The velocity is the same all over the end, and it is at rest, turns or shears the flow.
  std::array<bool, 2> IsWall{};
  std::array<Vector3, 2> Velocities{};               ///< the means
  std::array<std::optional<double>, 2> Temperatures; ///< where they are uniform
  bool Repeats = false; ///< neither end is a wall, and the velocity is the same on both
};

/// Field files hold no boundary conditions, but they hold the nodes on which those are imposed.
class EndProbe
{
public:
  /// It looks at `lines` times `lines` points on each end.
  EndProbe(const Layout& layout, int axis, Index lines);

  /// Nothing if the step has no velocity, or its fluid is at rest.
  std::optional<Ends> Look(const Step& step) const;

private:
  /// One component at the points of one of the planes.
  std::vector<double> Plane(const std::vector<double>& values, Index plane, int component) const;

  int Normal;
  int Around;                 ///< the azimuthal component if the ends are cylinders, else -1
  std::vector<double> Planes; ///< an end, beside it, the middle, beside the other end, that end
  bool StartsOnAxis;
  Probe Grid;
};
}
