#include "Filters/Setup/Lattice.h"

#include "Common/Core/Error.h"

#include "Filters/Grid/PlaneNodes.h"

#include <iomanip>

namespace wallflow
{
namespace
{
template <typename... Parts>
[[noreturn]] void FailAt(const CellBox& cell, const Parts&... parts)
{
  const auto middle = [&](int axis) { return (cell.Lower[axis] + cell.Upper[axis]) / 2; };
  Fail("The input's mesh is not Cartesian: the cell at (", std::setprecision(6), middle(0), ", ",
    middle(1), ", ", middle(2), ") ", std::setprecision(3), parts..., " ", WhatMeshesWork);
}

/// The first of some sorted items that `isBefore` does not hold for. Without branches, since cells
/// in random order would defeat their prediction.
template <typename Item, typename Predicate>
Index FirstAfter(const std::vector<Item>& items, Predicate isBefore)
{
  Index first = 0;
  for (Index count = Length(items); count > 1; count -= count / 2)
  {
    first += isBefore(items[first + count / 2 - 1]) ? count / 2 : 0;
  }
  return first + (!items.empty() && isBefore(items[first]) ? 1 : 0);
}
}

CellBox::CellBox(const Vector3* corners, Index count, int dimension)
  : Lower(corners[0])
  , Upper(corners[0])
{
  double sum = 0;
  for (Index n = 0; n < count; ++n)
  {
    for (int axis = 0; axis < 3; ++axis)
    {
      this->Lower[axis] = std::min(this->Lower[axis], corners[n][axis]);
      this->Upper[axis] = std::max(this->Upper[axis], corners[n][axis]);
      sum += corners[n][axis];
    }
  }
  if (!std::isfinite(sum))
  {
    Fail("The input's mesh has a point whose coordinates are not finite.");
  }
  if (count != Index{ 1 } << dimension)
  {
    FailAt(*this, "has ", count, " corners, not ", 1 << dimension, ".");
  }
  const auto width = [&](int axis) { return this->Upper[axis] - this->Lower[axis]; };
  std::array<int, 3> byWidth{ 0, 1, 2 };
  if (dimension < 3)
  {
    std::sort(byWidth.begin(), byWidth.end(), [&](int a, int b) { return width(a) > width(b); });
  }
  for (int n = 0; n < 3; ++n)
  {
    const int axis = byWidth[n];
    this->Flat[axis] = n >= dimension;
    const double size = width(byWidth[std::min(n, dimension - 1)]);
    this->Tolerance[axis] = MeshTolerance(size, std::max(-this->Lower[axis], this->Upper[axis]));
    if (this->Flat[axis] && width(axis) > this->Tolerance[axis])
    {
      FailAt(*this, "is tilted by ", width(axis), " along ", AxisName(axis), ", ",
        100 * width(axis) / size, " % of its size.");
    }
  }

  unsigned seen = 0;
  Index distinct = 0;
  for (Index n = 0; n < count; ++n)
  {
    unsigned corner = 0;
    for (int axis = 0; axis < 3; ++axis)
    {
      const double below = corners[n][axis] - this->Lower[axis];
      const double above = this->Upper[axis] - corners[n][axis];
      if (std::min(below, above) > this->Tolerance[axis])
      {
        FailAt(*this, "is skewed by ", std::min(below, above), " along ", AxisName(axis), ", ",
          100 * std::min(below, above) / width(axis), " % of its size.");
      }
      corner |= (above < below && !this->Flat[axis] ? 1U : 0U) << axis;
    }
    distinct += (seen >> corner & 1U) == 0 ? 1 : 0;
    seen |= 1U << corner;
  }
  if (distinct != count)
  {
    FailAt(*this, "has only ", distinct, " distinct corners, not ", count, ".");
  }
}

void PlaneFinder::Add(int axis, double position, double tolerance)
{
  std::vector<Plane>& planes = this->Planes[axis];
  const Index next =
    FirstAfter(planes, [&](const Plane& plane) { return plane.High + plane.Tolerance < position; });
  if (next < Length(planes))
  {
    Plane& plane = planes[next];
    const double least = std::min(tolerance, plane.Tolerance);
    if (position >= plane.Low - least && position <= plane.High + least)
    {
      plane = { std::min(plane.Low, position), std::max(plane.High, position), least };
      return;
    }
  }
  this->Pending[axis].push_back({ position, position, tolerance });
  if (this->Pending[axis].size() > planes.size())
  {
    this->Merge(axis);
  }
}

void PlaneFinder::Merge(int axis)
{
  std::vector<Plane> all = std::move(this->Pending[axis]);
  std::vector<Plane>& planes = this->Planes[axis];
  all.insert(all.end(), planes.begin(), planes.end());
  std::sort(all.begin(), all.end(), [](const Plane& a, const Plane& b) { return a.Low < b.Low; });
  this->Pending[axis].clear();
  planes.clear();
  for (const Plane& plane : all)
  {
    const double least = planes.empty() ? 0 : std::min(plane.Tolerance, planes.back().Tolerance);
    if (!planes.empty() && plane.Low <= planes.back().High + least)
    {
      planes.back() = { planes.back().Low, std::max(planes.back().High, plane.High), least };
    }
    else
    {
      planes.push_back(plane);
    }
  }
}

void PlaneFinder::Add(const CellBox& cell)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    this->Add(axis, cell.Lower[axis], cell.Tolerance[axis]);
    this->Add(axis, cell.Upper[axis], cell.Tolerance[axis]);
  }
}

void PlaneFinder::Add(const PlaneFinder& other)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    for (const std::vector<Plane>* planes : { &other.Planes[axis], &other.Pending[axis] })
    {
      this->Pending[axis].insert(this->Pending[axis].end(), planes->begin(), planes->end());
    }
  }
}

std::array<std::vector<double>, 3> PlaneFinder::Finish(Communicator& ranks)
{
  std::array<std::vector<double>, 3> lines;
  for (int axis = 0; axis < 3; ++axis)
  {
    this->Merge(axis);
    this->Pending[axis] = ranks.AllGather(this->Planes[axis]);
    this->Planes[axis].clear();
    this->Merge(axis);
    for (const Plane& plane : this->Planes[axis])
    {
      if (plane.High - plane.Low > 4 * plane.Tolerance)
      {
        Fail("The input's mesh is not Cartesian: the grid plane at ", AxisName(axis), " = ",
          std::setprecision(6), plane.Low, " wanders by ", std::setprecision(3),
          plane.High - plane.Low, ". If the mesh is turned, turn it back with Transform.");
      }
      lines[axis].push_back((plane.Low + plane.High) / 2);
    }
  }
  return lines;
}

Index3 Lattice::PointAt(const Vector3& position) const
{
  Index3 at{};
  for (int axis = 0; axis < 3; ++axis)
  {
    const std::vector<double>& lines = this->Lines[axis];
    const double x = position[axis];
    const Index above =
      std::min(FirstAfter(lines, [x](double line) { return line < x; }), Length(lines) - 1);
    at[axis] = above - (above > 0 && x - lines[above - 1] < lines[above] - x ? 1 : 0);
  }
  return at;
}

Index3 Lattice::CellOf(const CellBox& cell) const
{
  const Index3 at = this->PointAt(cell.Lower);
  for (int axis = 0; axis < 3; ++axis)
  {
    const std::vector<double>& lines = this->Lines[axis];
    if (cell.Flat[axis])
    {
      if (lines.size() > 1)
      {
        FailAt(cell, "is flat along ", AxisName(axis), ", but the mesh spans ",
          lines.back() - lines.front(), " there.");
      }
      continue;
    }
    const Index next = std::min(at[axis] + 1, Length(lines) - 1);
    if (next == at[axis] ||
      (next + 1 < Length(lines) &&
        cell.Upper[axis] - lines[next] > (lines[next + 1] - lines[next]) / 2))
    {
      FailAt(cell, "spans ", AxisName(axis), " = ", std::setprecision(6), cell.Lower[axis], " to ",
        cell.Upper[axis], ", but another cell ends at ", lines[next], ", ", std::setprecision(3),
        std::min(lines[next] - cell.Lower[axis], cell.Upper[axis] - lines[next]), " inside it.");
    }
  }
  return at;
}
}
