#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>

namespace wallflow
{
using Index = std::int64_t;
using Index3 = std::array<Index, 3>;
using Vector3 = std::array<double, 3>;

constexpr double NotANumber = std::numeric_limits<double>::quiet_NaN();
constexpr double Infinity = std::numeric_limits<double>::infinity();
constexpr double Pi = 3.14159265358979323846;

inline char AxisName(int axis)
{
  return "xyz"[axis];
}

/// The axis that is neither of two different ones.
inline int ThirdAxis(int first, int second)
{
  return 3 - first - second;
}

inline double Norm(const Vector3& v)
{
  return std::sqrt(v[0] * v[0] + v[1] * v[1] + v[2] * v[2]);
}

/// The size of a container, as a signed index.
template <typename Container>
Index Length(const Container& items)
{
  return static_cast<Index>(items.size());
}

/// The indices Begin <= (i, j, k) < End of a block of samples, stored with i fastest.
struct Box
{
  Index3 Begin{ 0, 0, 0 };
  Index3 End{ 0, 0, 0 };

  Index Size(int axis) const { return std::max<Index>(0, this->End[axis] - this->Begin[axis]); }
  Index Count() const { return this->Size(0) * this->Size(1) * this->Size(2); }
  bool Empty() const { return this->Size(0) == 0 || this->Size(1) == 0 || this->Size(2) == 0; }
  Index Offset(Index i, Index j, Index k) const
  {
    return (i - this->Begin[0]) +
      this->Size(0) * ((j - this->Begin[1]) + this->Size(1) * (k - this->Begin[2]));
  }
  Index Offset(const Index3& at) const { return this->Offset(at[0], at[1], at[2]); }
  bool Spans(int axis, Index index) const
  {
    return index >= this->Begin[axis] && index < this->End[axis];
  }
  bool Contains(const Index3& at) const
  {
    return this->Spans(0, at[0]) && this->Spans(1, at[1]) && this->Spans(2, at[2]);
  }
  bool Contains(const Box& other) const { return this->Intersect(other).Count() == other.Count(); }
  Box Intersect(const Box& other) const
  {
    Box common;
    for (int axis = 0; axis < 3; ++axis)
    {
      common.Begin[axis] = std::max(this->Begin[axis], other.Begin[axis]);
      common.End[axis] = std::min(this->End[axis], other.End[axis]);
    }
    return common;
  }
  /// This box with another range along one axis.
  Box With(int axis, Index begin, Index end) const
  {
    Box changed = *this;
    changed.Begin[axis] = begin;
    changed.End[axis] = end;
    return changed;
  }
  bool operator==(const Box& other) const
  {
    return this->Begin == other.Begin && this->End == other.End;
  }
};

/// The least box that holds two.
inline Box Around(const Box& first, const Box& second)
{
  Box both = first.Empty() ? second : first;
  for (int axis = 0; axis < 3 && !second.Empty(); ++axis)
  {
    both.Begin[axis] = std::min(both.Begin[axis], second.Begin[axis]);
    both.End[axis] = std::max(both.End[axis], second.End[axis]);
  }
  return both;
}

/// Calls visit(j, k) for each row of a box.
template <typename Visit>
void ForEachRow(const Box& box, Visit&& visit)
{
  if (box.Empty())
  {
    return;
  }
  for (Index k = box.Begin[2]; k < box.End[2]; ++k)
  {
    for (Index j = box.Begin[1]; j < box.End[1]; ++j)
    {
      visit(j, k);
    }
  }
}

/// Calls visit({ i, j, k }) for each sample of a box, in storage order.
template <typename Visit>
void ForEachSample(const Box& box, Visit&& visit)
{
  ForEachRow(box,
    [&](Index j, Index k)
    {
      for (Index i = box.Begin[0]; i < box.End[0]; ++i)
      {
        visit(Index3{ i, j, k });
      }
    });
}
}
