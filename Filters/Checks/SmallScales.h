#pragma once

// Assumed: the velocity at the samples holds all the scales that the solver had. The mean of a
// cell's two faces does not: it has cos(k dx / 2) of a wave's amplitude along the component's axis.

#include "Common/Core/Error.h"

namespace wallflow
{
/// For a velocity that was staggered: says which statistics keep their small scales. `hasFaces`
/// tells whether the difference between the faces came with it.
void ReportStaggering(bool hasFaces, Messages& summary);
/// For the spectra of a staggered velocity that came without that difference.
void WarnOfDampedSpectra(Messages& warnings);
}
