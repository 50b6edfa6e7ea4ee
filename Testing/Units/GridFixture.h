#pragma once

#include "Filters/Grid/FlowGrid.h"

#include <cmath>
#include <functional>

namespace wallflow
{
/// A grid of cells on one rank, with a velocity given by a formula.
struct GridFixture
{
  GridFixture(const std::array<std::vector<double>, 3>& faces, const FlowDescription& flow,
    const std::function<Vector3(const Vector3&)>& velocity)
  {
    Messages dropped;
    static_cast<FlowDescription&>(this->Grid) = flow;
    this->Grid.Ranks = &this->Ranks;
    for (int axis = 0; axis < 3; ++axis)
    {
      FitAxis(axis, { faces[axis], true, 0 }, this->Grid, dropped);
    }
    this->Grid.Layout = { { this->Grid.Whole() }, { this->Grid.Whole() } };
    ForEachSample(this->Grid.Whole(),
      [&](const Index3& at) { this->Values.push_back(velocity(this->Grid.Centre(at))); });
    this->Velocity = { this->Values.data(), Precision::Double, 3 };
  }

  /// Makes solids of the cells whose centre fails a test, and poisons their velocity.
  void KeepAsFluid(const std::function<bool(const Vector3&)>& isFluid)
  {
    ForEachSample(this->Grid.Whole(),
      [&](const Index3& at)
      {
        this->Mask.push_back(isFluid(this->Grid.Centre(at)));
        this->Values[this->Mask.size() - 1][0] += this->Mask.back() ? 0 : NotANumber;
      });
    this->Grid.Mask = this->Mask.data();
    this->Grid.HasMask = true;
  }

  Communicator Ranks;
  FlowGrid Grid;
  std::vector<Vector3> Values;
  std::vector<unsigned char> Mask;
  Field Velocity;
};

/// From 0 to 1, three times as wide in the middle as at the ends, and smooth when repeated.
inline std::vector<double> StretchedFaces(Index cells)
{
  std::vector<double> faces = UniformFaces(0, 1, cells);
  for (double& face : faces)
  {
    face -= 0.5 * std::sin(2 * Pi * face) / (2 * Pi);
  }
  return faces;
}
}
