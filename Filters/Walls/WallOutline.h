#pragma once

#include "Filters/Grid/Section.h"
#include "Filters/Walls/WallFaces.h"

namespace wallflow
{
/// The walls in the section of a body-fitted grid, as straight pieces, from which it gives the true
/// distance of any place. They are the faces of cells, or the tangents at points on the wall.
class WallOutline
{
public:
  struct Foot
  {
    double Distance = NotANumber; ///< to the nearest wall of any kind
    WallFace Face{};              ///< the nearest that is normal to the wall-normal axis
    Point2 Normal;                ///< of that face
  };

  /// Collective.
  WallOutline(const FlowGrid& grid, const WallFinder& walls, int normal);

  Foot Nearest(const Point2& place) const;
  /// By Section::Offset.
  std::vector<Foot> FeetOfSamples() const;

private:
  struct Piece
  {
    Point2 Middle;
    Point2 Normal;
    double HalfLength;
    WallFace Face;
  };
  /// Consecutive pieces, and a circle around them.
  struct Group
  {
    Point2 Centre;
    double Radius;
    Index Begin;
    Index End;
  };
  struct Pieces
  {
    std::vector<Piece> All;
    std::vector<Group> Groups;

    void FormGroups();
    /// Starts from the piece `nearest`, and moves that. Returns its distance.
    double Search(const Point2& place, Index& nearest) const;
  };
  Foot Nearest(const Point2& place, std::array<Index, 2>& hints) const;

  const Section& Plane;
  std::array<Pieces, 2> Walls; ///< those normal to the wall-normal axis, and the others
};
}
