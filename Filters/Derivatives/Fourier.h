#pragma once

#include "Common/Core/Box.h"
#include "Common/Core/Memory.h"

#include <memory>
#include <string>

struct fftw_plan_s;

namespace wallflow
{
class MixedRadix;

/// Uninitialised scratch, aligned as transforms need it.
template <typename T>
using Scratch = std::unique_ptr<T, void (*)(void*)>;

template <typename T>
Scratch<T> NewScratch(Index count)
{
  return { static_cast<T*>(AllocateField(count * sizeof(T))), ReleaseField };
}

/**
 * The one Fourier transform. It is MixedRadix's where that suits, else FFTW's if the plugin was
 * built with it, and else vtkFFT's. WALLFLOW_FFT=fftw or vtk asks for a library at every length.
 *
 * It takes several complex sequences at once, laid out as [position][sequence][real, imaginary],
 * from one Scratch, which it may overwrite, to another. Neither direction divides by the length.
 * Threads may share one.
 */
class Fourier
{
public:
  Fourier(Index length, int sequences);

  /// Says which transforms are in use.
  static std::string Library();

  void Forward(double* values, double* modes) const { this->Run(0, values, modes); }
  void Backward(double* modes, double* values) const { this->Run(1, modes, values); }

private:
  void Run(int backward, double* source, double* target) const;

  Index Size;
  int Sequences;
  std::shared_ptr<const MixedRadix> Own;
  std::array<std::shared_ptr<fftw_plan_s>, 2> Plans; ///< all three are null for vtkFFT
};
}
