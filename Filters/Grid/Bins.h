#pragma once

#include "Common/Core/Box.h"

namespace wallflow
{
/// How the samples of a region fall into bins: one for each index of the kept axes. The other axes
/// are averaged over.
struct Bins
{
  Box Region;
  std::array<bool, 3> Kept{};

  /// The bins as a box, in which the index along an averaged axis is 0.
  Box All() const
  {
    Box all = this->Region;
    for (int axis = 0; axis < 3; ++axis)
    {
      all = this->Kept[axis] ? all : all.With(axis, 0, 1);
    }
    return all;
  }
  Index Count() const { return this->All().Count(); }
  Index Of(const Index3& sample) const
  {
    Index bin = 0;
    for (int axis = 2; axis >= 0; --axis)
    {
      if (this->Kept[axis])
      {
        bin = bin * this->Region.Size(axis) + sample[axis] - this->Region.Begin[axis];
      }
    }
    return bin;
  }
  /// The samples that share a bin with this one.
  Box SamplesWith(const Index3& sample) const
  {
    Box samples = this->Region;
    for (int axis = 0; axis < 3; ++axis)
    {
      samples = this->Kept[axis] ? samples.With(axis, sample[axis], sample[axis] + 1) : samples;
    }
    return samples;
  }
};
}
