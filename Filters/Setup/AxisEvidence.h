#pragma once

// What a velocity shows of the two ends of one axis: walls, a period, or neither. Only positive
// evidence counts, and it comes from 256 lines along the axis, whatever the size of the grid.
//
// A wall: each line's velocity tends to one and the same vector, in the plane of that end, and the
// flow is sheared there. A wall that moves must also be where the lines' differences die out, or
// any window on a shear flow would have two. It is at rest if a shift by part of the first cell
// explains its velocity.
//
// A period: the velocity varies along the axis, and runs on from the last plane to the first as it
// does between their neighbours, which are more alike than distant planes are.

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
struct EndEvidence
{
  enum Kinds
  {
    Unclear,
    Open, ///< without shear, as a free stream or a slip lid is
    Wall
  };

  Kinds Kind = Unclear;
  Vector3 Velocity{};     ///< of a wall
  bool Estimated = false; ///< that velocity is uncertain enough to matter
  bool MayBeCut = false;  ///< an open end is neither clearly a slip lid nor a free stream
  int DevelopsAlong = -1; ///< the axis along which a boundary layer on this wall grows
};

struct AxisEvidence
{
  enum Seams
  {
    Unclear,
    Uniform, ///< nothing varies along the axis
    Rough,   ///< the last plane differs more from the first than from its other neighbour
    Coarse,  ///< neighbouring planes differ as distant ones do
    Quiet,   ///< the ends vary far less than the interior
    Kinked,  ///< the mean flow turns sharply there
    Jumps,
    Halo, ///< planes at one end are copies of those at the other
    Periodic
  };

  Seams Seam = Unclear;
  bool RepeatsEnd = false; ///< the last plane of a periodic axis is the first again
  std::array<EndEvidence, 2> Ends;
  /// Two walls at rest are dragged in opposite directions, as by a deviation from Couette flow.
  bool AreDraggedApart = false;
  /// The velocity vanishes on both ends, which may be walls or the nodes of a wave.
  bool HasNodes = false;

  /// 1 for a lower wall + 2 for an upper.
  int Walls() const
  {
    return (this->Ends[0].Kind == EndEvidence::Wall ? 1 : 0) +
      (this->Ends[1].Kind == EndEvidence::Wall ? 2 : 0);
  }
  /// Whether a wall faces an end that may or may not be one.
  bool HasLoneWall() const
  {
    return this->Walls() != 0 &&
      (this->Ends[0].Kind == EndEvidence::Unclear || this->Ends[1].Kind == EndEvidence::Unclear);
  }
  /// Whether another snapshot would add nothing.
  bool IsSettled() const
  {
    return this->Walls() != 0 ? !this->HasLoneWall()
                              : this->Seam == Jumps || this->Seam == Halo || this->Seam == Periodic;
  }
};

/// The velocity has the grid's own components, and the grid has whole lines along the axis.
/// `positions` are those given for its walls, or equal. Collective.
AxisEvidence JudgeAxis(
  const FlowGrid& grid, const Field& velocity, int axis, const std::array<double, 2>& positions);
}
