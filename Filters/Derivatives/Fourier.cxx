#include "Filters/Derivatives/Fourier.h"

#include "Filters/Derivatives/MixedRadix.h"

#include <vtkFFT.h>

#if defined(WALLFLOW_FFTW)
#include <fftw3.h>
#endif

#include <cstdlib>
#include <mutex>
#include <string>

namespace wallflow
{
namespace
{
bool IsAskedFor(const std::string& library)
{
  const char* setting = std::getenv("WALLFLOW_FFT");
  return setting && setting == library;
}

bool UsesOnlyLibrary()
{
  return IsAskedFor("fftw") || IsAskedFor("vtk");
}

#if defined(WALLFLOW_FFTW)
std::mutex plannerLock; // of FFTW's functions, only those that execute are thread safe

bool UsesFftw()
{
  return !IsAskedFor("vtk");
}

fftw_complex* AsComplex(double* values)
{
  return reinterpret_cast<fftw_complex*>(values);
}

std::shared_ptr<fftw_plan_s> MakePlan(Index length, int sequences, int sign)
{
  const Scratch<double> source = NewScratch<double>(2 * length * sequences);
  const Scratch<double> target = NewScratch<double>(2 * length * sequences);
  const int size = static_cast<int>(length);
  std::unique_lock<std::mutex> lock(plannerLock);
  // A measured plan may be faster, but its rounding would differ from run to run.
  fftw_plan plan = fftw_plan_many_dft(1, &size, sequences, AsComplex(source.get()), nullptr,
    sequences, 1, AsComplex(target.get()), nullptr, sequences, 1, sign, FFTW_ESTIMATE);
  lock.unlock();
  return { plan,
    [](fftw_plan used)
    {
      const std::lock_guard<std::mutex> guard(plannerLock);
      fftw_destroy_plan(used);
    } };
}
#else
bool UsesFftw()
{
  return false;
}
#endif
}

Fourier::Fourier(Index length, int sequences)
  : Size(length)
  , Sequences(sequences)
{
  if (MixedRadix::Suits(length, sequences) && !UsesOnlyLibrary())
  {
    this->Own = std::make_shared<MixedRadix>(length, sequences);
  }
#if defined(WALLFLOW_FFTW)
  else if (UsesFftw())
  {
    this->Plans = { MakePlan(length, sequences, FFTW_FORWARD),
      MakePlan(length, sequences, FFTW_BACKWARD) };
  }
#endif
}

std::string Fourier::Library()
{
  const std::string library = UsesFftw() ? "FFTW" : "vtkFFT";
  return UsesOnlyLibrary() ? library
                           : library + " for lengths with a prime factor above 7, else built in";
}

void Fourier::Run(int backward, double* source, double* target) const
{
  if (this->Own)
  {
    return this->Own->Run(backward != 0 ? 1 : -1, source, target);
  }
#if defined(WALLFLOW_FFTW)
  if (this->Plans[backward])
  {
    return fftw_execute_dft(this->Plans[backward].get(), AsComplex(source), AsComplex(target));
  }
#endif
  // Swapping the real and imaginary parts, before and after, reverses a transform.
  std::vector<vtkFFT::ComplexNumber> values(this->Size);
  for (Index sequence = 0; sequence < this->Sequences; ++sequence)
  {
    const auto place = [&](Index n) { return 2 * (n * this->Sequences + sequence); };
    for (Index n = 0; n < this->Size; ++n)
    {
      values[n] = { source[place(n) + backward], source[place(n) + 1 - backward] };
    }
    values = vtkFFT::Fft(values);
    for (Index n = 0; n < this->Size; ++n)
    {
      target[place(n) + backward] = values[n].r;
      target[place(n) + 1 - backward] = values[n].i;
    }
  }
}
}
