#pragma once

#include "Common/Core/Box.h"

#include <cstddef>

namespace wallflow
{
enum class Precision
{
  Single,
  Double
};

inline std::size_t SizeOf(Precision precision)
{
  return precision == Precision::Single ? sizeof(float) : sizeof(double);
}

/// Calls visit with a float or a double, whose type the caller takes with decltype.
template <typename Visit>
void Dispatch(Precision precision, Visit&& visit)
{
  if (precision == Precision::Single)
  {
    visit(float{});
  }
  else
  {
    visit(double{});
  }
}

/// A view of floats or doubles with interleaved components. It owns nothing.
struct Field
{
  void* Data = nullptr;
  Precision Type = Precision::Double;
  int Components = 0; ///< 0 for a field that is absent; Data is also null on an empty rank

  explicit operator bool() const { return this->Components > 0; }
  std::size_t TupleBytes() const { return SizeOf(this->Type) * this->Components; }
  template <typename T>
  T* Tuple(Index sample) const
  {
    return static_cast<T*>(this->Data) + sample * this->Components;
  }
  double Get(Index sample, int component = 0) const
  {
    return this->Type == Precision::Single ? this->Tuple<float>(sample)[component]
                                           : this->Tuple<double>(sample)[component];
  }
  void Set(Index sample, int component, double value) const
  {
    Dispatch(this->Type,
      [&](auto real)
      {
        using Real = decltype(real);
        this->Tuple<Real>(sample)[component] = static_cast<Real>(value);
      });
  }
};
}
