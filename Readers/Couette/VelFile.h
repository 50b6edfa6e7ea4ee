#pragma once

#include "Readers/IO/InputFile.h"

#include <map>

namespace wallflow
{
/// Overflow bound: sums of products of smaller values stay finite. Larger ones are left out of
/// fits.
constexpr double LargestUsable = 1e50;
constexpr double LargestSquare = LargestUsable * LargestUsable;
// Judgements on how many planes a test looks at: one that is made for many candidates, one that is
// made once, and one whose median has to be exact.
constexpr Index FewPlanes = 3;
constexpr Index SomePlanes = 5;
constexpr Index ManyPlanes = 9;

/// A fact of the format: the velocity, the fluxes, the pressure, an unnamed slot, and any
/// temperature.
constexpr int PlainSlots = 8;
constexpr int StratifiedSlots = 9;

/// The array in a vel file: Slots fields of Cells, each with one ghost layer a side.
struct VelShape
{
  Index3 Cells{ 0, 0, 0 };
  int Slots = 0;

  /// The stored indices: cells count from 0, so the ghosts are -1 and Cells.
  Box Stored() const
  {
    return { { -1, -1, -1 }, { this->Cells[0] + 1, this->Cells[1] + 1, this->Cells[2] + 1 } };
  }
  Index SlotOffset(int slot) const
  {
    return slot * this->Stored().Count() * Index{ sizeof(double) };
  }
  bool operator==(const VelShape& other) const
  {
    return this->Cells == other.Cells && this->Slots == other.Slots;
  }
  std::string Text() const;
};

/// Which slot, from 0, holds which field.
struct VelSlots
{
  std::array<int, 3> Velocity{};
  std::array<int, 3> Flux{};
  int Temperature = -1;
  int Pressure = 0;
  int Unnamed = 0;

  /// The fields in their documented order, with the unnamed slot put in at one place.
  static VelSlots WithUnnamedAt(int unnamed, int slots);
};

/// Single rows of a vel file, each read once: the few places from which its layout is inferred.
class VelSampler
{
public:
  VelSampler(const InputFile& file, const VelShape& shape);

  const VelShape& Shape() const { return this->Layout; }
  /// One value. i and j wrap, so that nothing depends on the ghosts in x and y; k may be a ghost.
  double At(int slot, Index i, Index j, Index k);

  /// A whole row, without ghosts.
  std::vector<double> Row(int slot, Index j, Index k) { return this->Cached(slot, j, k); }
  /// The few rows of each plane that are looked at.
  std::vector<Index> SampledRows() const
  {
    return Spread(0, this->Layout.Cells[1], this->RowsPerPlane);
  }

  /// Calls visit(i, j) on a few rows spread over a plane.
  template <typename Visit>
  void ForEachPlace(Visit&& visit) const
  {
    for (const Index j : this->SampledRows())
    {
      for (Index i = 0; i < std::min(this->Layout.Cells[0], MostPlacesInRow); ++i)
      {
        visit(i, j);
      }
    }
  }
  /// Looks at more rows from now on, for a flow that is quiet in most places, or noisy.
  void Widen() { this->RowsPerPlane = ManyRows; }

  /// Up to `count` different indices spread over a range, away from its planes of symmetry.
  static std::vector<Index> Spread(Index begin, Index end, Index count);

private:
  // Judgements, which keep opening a file quick and its memory small.
  static constexpr Index FewRows = 3;
  static constexpr Index ManyRows = 24;
  static constexpr Index MostPlacesInRow = 1024;
  static constexpr Index MostCachedValues = Index{ 1 } << 20;

  const std::vector<double>& Cached(int slot, Index j, Index k);

  const InputFile& File;
  VelShape Layout;
  Index RowsPerPlane = FewRows;
  std::map<Index, std::vector<double>> Rows;
};
}
