#include "Filters/Surfaces/MaskBoundary.h"

#include "Common/Core/ParallelFor.h"
#include "Common/Core/Vectorise.h"

#include <vtkMarchingCubesTriangleCases.h>

#include <numeric>

namespace wallflow
{
namespace
{
/// An edge of a cube in VTK's numbering: its lower corner, and its axis.
struct CubeEdge
{
  int X;
  int Y;
  int Z;
  int Axis;
};
constexpr std::array<CubeEdge, 12> CubeEdges{ { { 0, 0, 0, 0 }, { 1, 0, 0, 1 }, { 0, 1, 0, 0 },
  { 0, 0, 0, 1 }, { 0, 0, 1, 0 }, { 1, 0, 1, 1 }, { 0, 1, 1, 0 }, { 0, 0, 1, 1 }, { 0, 0, 0, 2 },
  { 1, 0, 0, 2 }, { 0, 1, 0, 2 }, { 1, 1, 0, 2 } } };

/// The bits of up to 64 zeros and ones. The last is repeated to fill the word.
Word PackFlags(const unsigned char* flags, Index count)
{
  if (count == WordBits)
  {
    return Pack<0>(flags);
  }
  Word bits = flags[count - 1] != 0 ? ~LowBits(count) : 0;
  for (Index n = 0; n < count; ++n)
  {
    bits |= Word{ flags[n] } << n;
  }
  return bits;
}
}

template <typename Visit>
void MaskBoundary::ForEachWord(const Visit& visit) const
{
  const Index rows = this->Size[1] * this->Size[2];
  ParallelFor(rows, rows * this->Size[0],
    [&](Index begin, Index end)
    {
      Vectorised( // for the instructions that count bits
        [&]
        {
          for (Index row = begin; row < end; ++row)
          {
            Index3 start{ 0, row % this->Size[1], row / this->Size[1] };
            for (Index word = row * this->Strides[1]; start[0] < this->Size[0]; ++word)
            {
              visit(word, start);
              start[0] += WordBits;
            }
          }
        });
    });
}

inline Word MaskBoundary::Next(Index word, const Index3& start, int axis) const
{
  const bool last = start[axis] + (axis == 0 ? WordBits : 1) >= this->Size[axis];
  const Word own = this->Bits[word];
  const Word next = last ? own : this->Bits[word + this->Strides[axis]];
  return axis > 0 ? next : own >> 1 | (last ? own >> (WordBits - 1) : next) << (WordBits - 1);
}

inline std::array<Word, 3> MaskBoundary::Crossed(Index word, const Index3& start) const
{
  std::array<Word, 3> crossed{};
  for (int axis = 0; axis < 3; ++axis)
  {
    crossed[axis] =
      (this->Bits[word] ^ this->Next(word, start, axis)) & LowBits(this->Size[0] - start[0]);
  }
  return crossed;
}

template <typename Visit>
void MaskBoundary::ForEachCube(Index word, const Index3& start, const Visit& visit) const
{
  if (start[1] + 1 == this->Size[1] || start[2] + 1 == this->Size[2])
  {
    return;
  }
  std::array<Word, 8> corners{};
  for (std::size_t layer = 0; layer < 2; ++layer)
  {
    const Index front = layer == 0 ? word : word + this->Strides[2];
    const Index back = front + this->Strides[1];
    corners[4 * layer] = this->Bits[front];
    corners[4 * layer + 1] = this->Next(front, start, 0);
    corners[4 * layer + 2] = this->Next(back, start, 0);
    corners[4 * layer + 3] = this->Bits[back];
  }
  Word mixed = 0;
  for (const Word corner : corners)
  {
    mixed |= corner ^ corners[0];
  }
  mixed &= LowBits(this->Size[0] - 1 - start[0]);
  const auto* cases = mixed != 0 ? vtkMarchingCubesTriangleCases::GetCases() : nullptr;
  ForEachBit(mixed,
    [&](int bit)
    {
      Word pattern = 0;
      for (int corner = 0; corner < 8; ++corner)
      {
        pattern |= (corners[corner] >> bit & 1) << corner;
      }
      visit(bit, cases[pattern].edges);
    });
}

inline Index MaskBoundary::PointOn(Index word, int bit, int axis) const
{
  const Index holder = word + bit / WordBits;
  const std::array<Word, 3>& edges = this->Edges[holder];
  return this->FirstPoint[holder] + __builtin_popcountll(edges[0] & (axis > 0 ? ~Word{} : 0)) +
    __builtin_popcountll(edges[1] & (axis > 1 ? ~Word{} : 0)) +
    __builtin_popcountll(edges[axis] & LowBits(bit % WordBits));
}

MaskBoundary::MaskBoundary(const unsigned char* mask, const Box& box)
  : Size{ box.Size(0), box.Size(1), box.Size(2) }
{
  const Index row = (this->Size[0] + WordBits - 1) / WordBits;
  this->Strides = { 1, row, row * this->Size[1] };
  const Index words = this->Strides[2] * this->Size[2];
  this->Bits.resize(words);
  this->Edges.resize(words);
  this->FirstPoint.resize(words + 1);
  this->FirstTriangle.resize(words + 1);

  const Box fromZero{ {}, this->Size };
  this->ForEachWord(
    [&](Index word, const Index3& start)
    {
      this->Bits[word] = PackFlags(
        mask + fromZero.Offset(start), std::min<Index>(WordBits, this->Size[0] - start[0]));
    });
  this->ForEachWord(
    [&](Index word, const Index3& start)
    {
      this->Edges[word] = this->Crossed(word, start);
      for (const Word crossed : this->Edges[word])
      {
        this->FirstPoint[word + 1] += __builtin_popcountll(crossed);
      }
      this->ForEachCube(word, start,
        [&](int, const int* edges)
        {
          for (int first = 0; first < 15; first += 3) // a cube has at most five
          {
            this->FirstTriangle[word + 1] += edges[first] >= 0 ? 1 : 0;
          }
        });
    });
  for (std::vector<Index>* counts : { &this->FirstPoint, &this->FirstTriangle })
  {
    std::partial_sum(counts->begin(), counts->end(), counts->begin());
  }
}

void MaskBoundary::Fill(float* points, vtkTypeInt64* triangles) const
{
  this->ForEachWord(
    [&](Index word, const Index3& start)
    {
      float* point = points + 3 * this->FirstPoint[word];
      for (int axis = 0; axis < 3; ++axis)
      {
        ForEachBit(this->Edges[word][axis],
          [&](int bit)
          {
            point[0] = static_cast<float>(start[0] + bit);
            point[1] = static_cast<float>(start[1]);
            point[2] = static_cast<float>(start[2]);
            point[axis] += 0.5F;
            point += 3;
          });
      }
      vtkTypeInt64* corner = triangles + 3 * this->FirstTriangle[word];
      this->ForEachCube(word, start,
        [&](int bit, const int* edges)
        {
          for (; *edges >= 0; ++edges)
          {
            const CubeEdge& edge = CubeEdges[*edges];
            *corner++ = this->PointOn(word + edge.Y * this->Strides[1] + edge.Z * this->Strides[2],
              bit + edge.X, edge.Axis);
          }
        });
    });
}
}
