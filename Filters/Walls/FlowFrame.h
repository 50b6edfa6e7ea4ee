#pragma once

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
constexpr const char* HowToAddWalls = "Set WallNormal and Walls in FlowSetup, before this filter.";

/// The wall-normal axis: the described one, else the only one with walls. -1 if there is none.
int FindWallNormal(const FlowGrid& grid);

/// The axes of a flow along a wall.
struct FlowFrame
{
  int Stream = 0;
  int Normal = 1;
  int Span = 2;

  /// A stream that is not described is the direction of the most kinetic energy. Collective.
  /// Throws, naming FlowSetup, if the wall-normal axis is unknown.
  static FlowFrame Find(const FlowGrid& grid, const Field& velocity);
  /// The axis, other than `excluded`, along which the flow has the most kinetic energy. Collective.
  static int MainDirection(const FlowGrid& grid, const Field& velocity, int excluded);
};
}
