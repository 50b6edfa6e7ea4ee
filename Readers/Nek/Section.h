#pragma once

#include "Readers/Nek/Polynomials.h"

#include <optional>

namespace wallflow::nek
{
using Vector2 = std::array<double, 2>;

/// A place in an element, from -1 to 1 in both directions.
struct SectionPlace
{
  Index Element = -1;
  Vector2 Local{};
};

/// The curved quadrilaterals of a mesh's cross-section.
class Section
{
public:
  /// `nodes` go by element, with the first local index fastest.
  Section(Basis basis, std::vector<Vector2> nodes);

  const Basis& Polynomials() const { return this->Lagrange; }
  Index Count() const { return Length(this->Bounds); }
  const Vector2& Node(Index element, int i, int j) const
  {
    return this->Nodes[(element * this->Lagrange.Count() + j) * this->Lagrange.Count() + i];
  }
  /// The point at a place, and its derivatives along the two local directions.
  std::array<Vector2, 3> Map(const SectionPlace& place) const;
  /// The elements that may hold a point.
  std::vector<Index> Near(const Vector2& point) const;
  /// By Newton's method. A point that lies just outside the mesh gets the nearest element. `guess`
  /// is the place of a point close by, if there is one.
  std::optional<SectionPlace> Find(const Vector2& point, const SectionPlace& guess) const;

private:
  struct Rectangle
  {
    Vector2 Lower{ Infinity, Infinity };
    Vector2 Upper{ -Infinity, -Infinity };

    void Add(const Vector2& point);
  };

  Index BinOf(double position, int axis) const;
  /// How far out the place has ended: at most 1 inside the element, infinite if it has not settled.
  double Settle(const Vector2& point, SectionPlace& place) const;

  Basis Lagrange;
  std::vector<Vector2> Nodes;
  std::vector<Rectangle> Bounds;
  Rectangle Whole;
  Index BinsAcross = 1;
  std::vector<std::vector<Index>> Bins;
};
}
