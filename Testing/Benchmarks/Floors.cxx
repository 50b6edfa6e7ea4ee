// Loops that only read a stage's input and write its output, with the plugin's own allocation and
// threads. No stage can be faster.

#include "Common/Core/Memory.h"
#include "Common/Core/ParallelFor.h"
#include "Common/Core/Vectorise.h"

#include <memory>

using namespace wallflow;

namespace
{
template <typename T>
std::unique_ptr<T, void (*)(void*)> Allocate(Index count)
{
  return { static_cast<T*>(AllocateField(count * sizeof(T))), ReleaseField };
}

template <typename Body>
void ForEachCell(Index count, Body body)
{
  ParallelFor(count, count,
    [&](Index begin, Index end)
    {
      Vectorised(
        [=]
        {
          const Body local = body;
          WALLFLOW_INDEPENDENT
          for (Index n = begin, stop = end; n < stop; ++n)
          {
            local(n);
          }
        });
    });
}

template <typename T>
void FloorOfQ(const T* velocity, const T* /*cp*/, Index count)
{
  const auto q = Allocate<T>(count);
  ForEachCell(count,
    [=, out = q.get()](Index n)
    { out[n] = velocity[3 * n] + velocity[3 * n + 1] + velocity[3 * n + 2]; });
}

template <typename T>
void FloorOfCavitation(const T* /*velocity*/, const T* cp, Index count)
{
  const auto number = Allocate<T>(count);
  const auto margin = Allocate<T>(count);
  const auto flags = Allocate<bool>(count);
  ForEachCell(count,
    [=, first = number.get(), second = margin.get(), third = flags.get()](Index n)
    {
      first[n] = second[n] = cp[n];
      third[n] = true;
    });
}

template <typename T>
void FloorOfWallUnits(const T* velocity, const T* cp, Index count)
{
  const auto yPlus = Allocate<T>(count);
  const auto uPlus = Allocate<T>(count);
  const auto pressure = Allocate<T>(count);
  const auto scaled = Allocate<T>(3 * count);
  ForEachCell(count,
    [=, y = yPlus.get(), u = uPlus.get(), p = pressure.get(), v = scaled.get()](Index n)
    {
      y[n] = p[n] = cp[n];
      u[n] = v[3 * n] = velocity[3 * n];
      v[3 * n + 1] = velocity[3 * n + 1];
      v[3 * n + 2] = velocity[3 * n + 2];
    });
}
}

extern "C" void FloorOfQ64(const double* velocity, const double* cp, Index count)
{
  FloorOfQ(velocity, cp, count);
}

extern "C" void FloorOfQ32(const float* velocity, const float* cp, Index count)
{
  FloorOfQ(velocity, cp, count);
}

extern "C" void FloorOfCavitation64(const double* velocity, const double* cp, Index count)
{
  FloorOfCavitation(velocity, cp, count);
}

extern "C" void FloorOfCavitation32(const float* velocity, const float* cp, Index count)
{
  FloorOfCavitation(velocity, cp, count);
}

extern "C" void FloorOfWallUnits64(const double* velocity, const double* cp, Index count)
{
  FloorOfWallUnits(velocity, cp, count);
}

extern "C" void FloorOfWallUnits32(const float* velocity, const float* cp, Index count)
{
  FloorOfWallUnits(velocity, cp, count);
}
