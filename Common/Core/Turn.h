#pragma once

#include "Common/Core/Field.h"
#include "Common/Core/Tiles.h"

namespace wallflow
{
/// A rotation in the plane of two axes, from the First towards the Second. It leads from components
/// in a frame that is turned so to those along x, y and z.
struct Turn
{
  int First = 0;
  int Second = 1;
  double Cos = 1;
  double Sin = 0;

  Turn Inverse() const { return { this->First, this->Second, this->Cos, -this->Sin }; }
  Vector3 operator()(Vector3 v) const
  {
    this->Pair(v[this->First], v[this->Second]);
    return v;
  }
  /// Turns a vector, a symmetric tensor in VTK's order, or a full tensor.
  void Apply(double* tuple, int components) const
  {
    constexpr std::array<int, 9> ofSymmetric{ 0, 3, 5, 3, 1, 4, 5, 4, 2 };
    if (components == 3)
    {
      return this->Pair(tuple[this->First], tuple[this->Second]);
    }
    std::array<double, 9> full{};
    for (int n = 0; n < 9; ++n)
    {
      full[n] = tuple[components == 6 ? ofSymmetric[n] : n];
    }
    for (int n = 0; n < 3; ++n)
    {
      this->Pair(full[3 * n + this->First], full[3 * n + this->Second]);
    }
    for (int n = 0; n < 3; ++n)
    {
      this->Pair(full[3 * this->First + n], full[3 * this->Second + n]);
    }
    for (int n = 0; n < 9; ++n)
    {
      tuple[components == 6 ? ofSymmetric[n] : n] = full[n];
    }
  }

private:
  void Pair(double& first, double& second) const
  {
    const double turned = this->Cos * first - this->Sin * second;
    second = this->Sin * first + this->Cos * second;
    first = turned;
  }
};

/// Writes each tuple of a field over a box, turned by turnAt({ i, j, k }). The target has the
/// source's type, and may be the source.
template <typename TurnAt>
void TurnField(const Box& box, const Field& source, const Field& target, const TurnAt& turnAt)
{
  ForEachTile(box,
    [&](const Box& tile)
    {
      Dispatch(source.Type,
        [&](auto real)
        {
          using Real = decltype(real);
          std::array<double, 9> tuple{};
          ForEachSample(tile,
            [&](const Index3& at)
            {
              const Index sample = box.Offset(at);
              for (int c = 0; c < source.Components; ++c)
              {
                tuple[c] = source.Tuple<Real>(sample)[c];
              }
              turnAt(at).Apply(tuple.data(), source.Components);
              for (int c = 0; c < source.Components; ++c)
              {
                target.Tuple<Real>(sample)[c] = static_cast<Real>(tuple[c]);
              }
            });
        });
    });
}
}
