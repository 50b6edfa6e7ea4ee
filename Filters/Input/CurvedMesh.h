#pragma once

#include "Filters/Input/MeshBlocks.h"
#include "Filters/Setup/CurvedLattice.h"

namespace wallflow
{
/// The curved lattice of a mesh that is not Cartesian, for the reason `whyNot`. Throws, saying
/// where, if there is none. Every rank gets one plane of it. Collective.
CurvedLattice FindCurvedLattice(
  const MeshBlocks& mesh, const std::string& whyNot, Communicator& ranks);

/// As MeshBlocks::Places. Points have a second list for each block, after all the first ones, since
/// those on the cut through a closed lattice lie at both of its ends.
std::vector<std::vector<Index>> CurvedPlaces(
  const MeshBlocks& mesh, const CurvedLattice& lattice, bool cells);
}
