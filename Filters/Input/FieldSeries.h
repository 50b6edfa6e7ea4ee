#pragma once

#include "Filters/Derivatives/Fourier.h"
#include "Filters/Input/FlowInput.h"
#include "Filters/Input/TimeSteps.h"
#include "Filters/TimeSeries/SeriesSums.h"

namespace wallflow
{
/// Fields that were combined from a series. They stay in the slabs in which they were made, and go
/// from there to any division of the grid.
class SeriesFields
{
public:
  /// Fills a field of the series' type over the grid's Held(). Collective.
  void CopyTo(Index field, const FlowGrid& grid, const Field& target) const;

private:
  friend class FieldSeries;
  struct Slab
  {
    Box Samples;
    Pieces Parts;
    Scratch<char> Values;
  };
  std::vector<Slab> Slabs;
};

/**
 * One array of a filter's input through time, as blocks that hold all times of some samples.
 *
 * A series that is too large for one block is taken slab by slab. An input that can give a part of
 * its grid is asked for each slab alone, so that a small block costs no more reading than a large
 * one. Any other input is read whole for each slab, so its block takes up to half of the memory.
 *
 * The grid, the solids and the weights are those of the first snapshot. A pressure whose level is
 * arbitrary is taken about each snapshot's volume mean. All of it is collective, and belongs within
 * TimeSteps::Run.
 */
class FieldSeries
{
public:
  /// With `mayCut`, the stages upstream give the same values in a part of the grid as in the whole.
  FieldSeries(Request& request, TimeSteps& steps, std::vector<double> times,
    const ArrayChoice& choice, bool mayCut);

  const SeriesSubject& Subject() const { return this->Array; }
  bool IsOnCells() const { return this->OnCells; }
  /// Whether a grid has the samples of the series from `first` on.
  bool Holds(const FlowGrid& grid, const Index3& first) const;
  Box Whole() const { return this->First.Whole(); }
  /// How many fields Combine should be asked for at once.
  Index MostFields() const;

  void ForEachBlock(
    Request& request, TimeSteps& steps, const std::function<void(const SeriesBlock&)>& use);
  SeriesFields Combine(
    Request& request, TimeSteps& steps, const std::vector<Combination>& combinations);
  /// A block that holds the whole series serves every pass until this is called.
  void ReleaseBlock() { this->Memory.reset(); }

private:
  using SlabUser = std::function<void(const Box& slab, const Pieces& parts)>;

  void ReadFirst(Request& request, const InputCatalogue& catalogue, const ArrayChoice& choice);
  bool InputCuts(Request& request, TimeSteps& steps) const;
  Box PointsAround(const Box& samples) const;
  Index LargestPiece() const;
  Index TupleBytes() const { return static_cast<Index>(this->Block.Values.TupleBytes()); }
  /// Loads the block with one slab after another, and leaves room for so many fields.
  void ForEachSlab(Request& request, TimeSteps& steps, Index fields, const SlabUser& use);
  void ReadStep(Request& request, const InputCatalogue& catalogue, Index step, const Box& slab,
    const Pieces& parts);
  void MaskAsMissing(const std::vector<unsigned char>& mask, Index step);

  SeriesSubject Array;
  bool OnCells = false;
  FlowGrid First;              ///< without its mask and its ranks
  Box Points;                  ///< VTK's extent of it
  std::vector<double> Weights; ///< over its Held()
  bool LevelsAreKnown = true;
  bool Cuts = false;
  Index Budget = 0; ///< bytes, for the block and the combined fields
  SeriesBlock Block;
  std::vector<unsigned char> FirstMask; ///< of the block's samples
  Scratch<char> Memory{ nullptr, ReleaseField };
};
}
