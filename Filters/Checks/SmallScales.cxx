#include "Filters/Checks/SmallScales.h"

namespace wallflow
{
void ReportStaggering(bool hasFaces, Messages& summary)
{
  summary.Add("Staggering: ",
    hasFaces ? "the variance, skewness, flatness and spectrum of each component are those of its "
               "own faces. Products of two components, derivatives, quadrants and joint densities"
             : "the input lacks VelocityFaceDifference, so all statistics",
    " take the mean of a cell's two faces, which has half the energy of a wave four cells long, "
    "and none of the shortest.");
}

void WarnOfDampedSpectra(Messages& warnings)
{
  warnings.Add("The velocity was staggered, and is the mean of each cell's two faces. That halves "
               "a spectrum at half the Nyquist wavenumber, so a run looks better resolved than it "
               "is. Keep the array 'VelocityFaceDifference', in the reader's Arrays too.");
}
}
