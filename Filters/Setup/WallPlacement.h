#pragma once

#include "Common/Core/Provenance.h"
#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/// Where a snapshot has shown a wall to be.
struct WallFinding
{
  std::optional<double> Position;
  bool Estimated = false;              ///< it is not on the face where the grid would have it
  std::optional<double> Transpiration; ///< the velocity across it; 0 for none
  std::optional<Index> Plane{};        ///< the nearest that holds fluid
  std::optional<bool> InSublayer{};    ///< whether a window off the wall starts there
};

/// The walls at the ends of one axis, whose velocities the description already has.
struct WallPlacement
{
  int Axis = 0;
  const char* Property = "WallPositions";
  std::array<double, 2> Given{}; ///< equal for automatic
  Field Velocity;                ///< may be absent
  bool IsDeviation = false;
};

/**
 * Moves the walls of an axis from its end faces to where they are, and fits the faces to them.
 *
 * Without a position, a wall lies past any solid layers at the end. For point data whose faces
 * nobody has described, it lies where the mean profile meets the wall's velocity, which is an
 * assumption unless that is on the end points. A position that is given for an end without a wall
 * is the top of the flow. A window that starts in the viscous sublayer reaches its wall. A wall
 * through which the fluid passes gets that velocity, as an assumption. Collective.
 */
void PlaceWalls(const FlowGrid& grid, const WallPlacement& walls,
  std::array<WallFinding, 2>& findings, FlowDescription& flow, Provenance& origins);

/// Of all faces that have the samples in their middles, those whose widths do not zigzag. Empty if
/// there are none.
std::vector<double> SmoothFaces(const std::vector<double>& centres);

/// Whether any samples lie beyond a described wall.
bool HasSamplesBeyondWalls(const FlowGrid& grid);
/// Writes the grid's mask, with those samples as solids.
void MaskBeyondWalls(const FlowGrid& grid, unsigned char* fluid);
}
