#pragma once

// Where the samples lie along an axis whose elements meet at `edges`.

#include "Common/Core/Axis.h"

namespace wallflow::nek
{
/**
 * Equal cells over one period. The slope of a field jumps between elements, so a mean over equally
 * spaced samples is off by the square of the spacing times Bernoulli's polynomial B2 of the share
 * of a spacing by which they follow an edge. These samples lie at a root of B2, which is why the
 * cells start a little before the mesh does.
 */
Axis PeriodicAxis(const std::vector<double>& edges, Index count);

/// How many equal elements would be as fine as the narrowest, within reason.
Index EqualElements(const std::vector<double>& edges);

/**
 * Gauss's points in each element, in cells as wide as their weights, so that a sum over cells is
 * the polynomials' integral. An element at an end has twice as many, for the slope at a wall.
 * With `count` 0 the others have `nodes`. Along a radius it is the area that is divided so.
 */
Axis BoundedAxis(const std::vector<double>& edges, int nodes, Index count, bool isRadius);

/// Increasing positions from `lower` to `upper` that keep clear of any regular pattern.
std::vector<double> Scattered(double lower, double upper, Index count);
}
