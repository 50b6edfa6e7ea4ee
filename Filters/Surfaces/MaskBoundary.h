#pragma once

#include "Filters/Grid/BitWords.h"

#include <vtkType.h>

#include <vector>

namespace wallflow
{
/**
 * The triangles between the ones and zeros of a mask, with a point in the middle of each edge that
 * they cross. They are those of marching cubes (Lorensen and Cline 1987), from VTK's table, and
 * face the zeros. It counts first, and then fills arrays of the caller's.
 *
 * vtkFlyingEdges3D gives the same, but visits each cube between a row's first and last crossing,
 * which in turbulence is nearly all. With the mask as bits, this passes over 64 cubes at a time.
 */
class MaskBoundary
{
public:
  /// `mask` holds 0 or 1 for each sample of a box with at least two along every axis.
  MaskBoundary(const unsigned char* mask, const Box& box);

  Index Points() const { return this->FirstPoint.back(); }
  Index Triangles() const { return this->FirstTriangle.back(); }
  /// Writes three coordinates a point, in indices from the box's first sample, and three points a
  /// triangle.
  void Fill(float* points, vtkTypeInt64* triangles) const;

private:
  /// Calls visit(word, start) in parallel for each word, with the indices of its first sample.
  template <typename Visit>
  void ForEachWord(const Visit& visit) const;
  /// Calls visit(bit, edges) for each cube of a word that has triangles. The edges end with -1.
  template <typename Visit>
  void ForEachCube(Index word, const Index3& start, const Visit& visit) const;
  /// For each sample of a word, the next along an axis; at the box's end, the sample itself.
  Word Next(Index word, const Index3& start, int axis) const;
  /// The edges from a word's samples, along each axis, that the surface crosses.
  std::array<Word, 3> Crossed(Index word, const Index3& start) const;
  /// The point on the edge along an axis, from the sample that lies `bit` past a word's first.
  Index PointOn(Index word, int bit, int axis) const;

  Index3 Size;
  Index3 Strides;         ///< in words
  std::vector<Word> Bits; ///< each row is padded with copies of its last sample
  std::vector<std::array<Word, 3>> Edges;
  std::vector<Index> FirstPoint;    ///< of each word, and then the total
  std::vector<Index> FirstTriangle; ///< likewise
};
}
