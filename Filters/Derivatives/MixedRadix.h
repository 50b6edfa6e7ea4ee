#pragma once

#include "Common/Core/Box.h"

#include <vector>

namespace wallflow
{
/**
 * Stockham's self-sorting Fourier transform of sequences that lie side by side, as Fourier lays
 * them out. Each vector holds the same position of several sequences, so it needs no plan to be
 * fast: FFTW's estimated plans take several times as long here, and its measured ones would round
 * differently from run to run.
 */
class MixedRadix
{
public:
  /// Whether the length has no prime factor above 7, and the sequences fill the widest vectors.
  static bool Suits(Index length, int sequences);

  MixedRadix(Index length, int sequences);

  /// With exp(sign i k x). It overwrites the source.
  void Run(int sign, double* source, double* target) const;

private:
  struct Pass
  {
    int Radix;
    Index Groups;
    Index Run;                 ///< the numbers in a row that share a twiddle factor
    std::vector<double> Turns; ///< the cosine and sine of each group's factors
  };

  std::vector<Pass> Passes;
};
}
