#pragma once

// The faces of a vel file's cells. The format gives no z faces, and may give no lengths.

#include "Readers/Couette/CouetteParameters.h"
#include "Readers/Couette/MeshProportions.h"
#include "Readers/Couette/VelSlotSearch.h"

namespace wallflow
{
/// dx / dy by the parameters; 0 if they lack a length.
double StatedXOverY(const CouetteParameters& parameters, const Index3& cells);

/// The faces of a vel file's cells: lengths from the parameters, proportions from the data.
/// Throws where a header contradicts the data. `zFacesFile` may be empty.
AxisFaces FindFaces(const Index3& cells, MeshProportions mesh, const CouetteParameters& parameters,
  const std::string& zFacesFile, const std::string& velPath, Provenance& origins);

/// Reports the z faces as inferred if they pass a check by something that did not give them, and
/// else as assumed.
void JudgeZFaces(VelSampler& sampler, const MeshProportions& mesh, const VelSlots& slots,
  const AxisFaces& faces, Provenance& origins);

/// `cells` + 1 increasing coordinates, alone on their lines or after an index.
std::vector<double> ParseZFaces(const TextFile& file, Index cells);
}
