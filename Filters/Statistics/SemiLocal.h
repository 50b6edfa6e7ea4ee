#pragma once

// The scalings that map the mean profile of a fluid whose density and viscosity vary onto that of a
// uniform one. With rho and mu over their values at the wall:
//
//   y* = y+ sqrt(rho) / mu,   van Driest's dU = sqrt(rho) dU+,   Trettel and Larsson's
//   dU = mu (dy* / dy+) dU+.
//
// The integrals run from the wall, over the cubics through the rows.

#include "Common/Core/Table.h"
#include "Filters/Walls/WallReference.h"

namespace wallflow
{
/// Adds YStar, UVanDriestPlus, UTrettelLarssonPlus and ReTauStar to a table that has UPlus,
/// DensityRatio and ViscosityRatio. y = 0 lies `origin` above the wall.
void AddSemiLocal(const WallRows& rows, double origin, Table& table);
}
