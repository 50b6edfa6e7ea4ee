#pragma once

#include "Filters/Grid/FlowGrid.h"

namespace wallflow
{
/**
 * Finds the samples from one below a rank's own to two above them, across periodic ends too. Unlike
 * a Halo it has the edges and corners, which the cubes between eight samples need.
 */
class Surroundings
{
public:
  /// Where a sample is kept: in the rank's own array (part 0), or in a fetched box.
  struct Place
  {
    Index Offset;
    int Part;
  };

  /// An array with the parts of it that lie on other ranks.
  class Values
  {
  public:
    template <typename T>
    const T* At(const Place& place) const
    {
      const char* start = place.Part == 0 ? this->Held : this->Fetched[place.Part - 1].data();
      return reinterpret_cast<const T*>(start + place.Offset * this->TupleBytes);
    }

  private:
    friend class Surroundings;
    const char* Held = nullptr;
    Index TupleBytes = 0;
    std::vector<Bytes> Fetched;
  };

  explicit Surroundings(const FlowGrid& grid);

  /// Collective.
  Values Fetch(const void* held, std::size_t tupleBytes) const;
  /// Each index must be one that its axis reaches.
  Place Locate(const Index3& at) const
  {
    return this->Held.Contains(at) ? Place{ this->Held.Offset(at), 0 } : this->LocateOutside(at);
  }
  /// The other way, along one axis and within the first period.
  Index IndexOf(const Place& place, int axis) const
  {
    const Box& box = place.Part == 0 ? this->Held : this->Missing[place.Part - 1];
    const Index stride = axis == 0 ? 1 : box.Size(0) * (axis == 1 ? 1 : box.Size(1));
    return box.Begin[axis] +
      (axis == 2 ? place.Offset / stride : place.Offset / stride % box.Size(axis));
  }

private:
  std::vector<Box> MissingBoxes(int rank) const;
  Place LocateOutside(const Index3& at) const;

  const FlowGrid& Grid;
  Box Held;
  std::vector<Box> Missing;
};
}
