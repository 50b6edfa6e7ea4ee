#pragma once

#include "Common/Core/Field.h"

#include <vector>

namespace wallflow
{
/// Some samples of one array, at all times of a series.
struct SeriesBlock
{
  Field Values; ///< all samples of the first time, then of the second
  /// Each sample's share of the whole fluid's volume; 0 in solids.
  std::vector<double> Weights;
  /// For each time, the part of the values that means nothing, as a pressure's arbitrary level.
  std::vector<double> Levels;

  Index Samples() const { return Length(this->Weights); }
  Index Times() const { return Length(this->Levels); }
};

/**
 * A few samples of a block, small enough for the cache: their means over time, and a row of
 * fluctuations for each time, in double. Rows have the components interleaved, and zeros past the
 * end of the block and in solids.
 *
 * A value that is not finite is taken to be its sample's mean over the other times.
 */
class SeriesTile
{
public:
  /// Rows are a multiple of this long, and so are their halves a whole number of samples.
  static constexpr Index SampleStep = 16;
  static Index SamplesFor(int components);
  static Index CountIn(const SeriesBlock& block);

  explicit SeriesTile(const SeriesBlock& block);
  void Load(Index tile);
  /// Multiplies the rows and the means by Roots, so that a sum of products is a volume mean.
  void Weigh();

  const double* Row(Index time) const { return &this->Rows[time * this->Width]; }

  Index Width;
  std::vector<double> Rows;
  std::vector<double> Means;
  std::vector<double> Roots;   ///< of the weights; 0 for a value that is never finite
  std::vector<double> Missing; ///< by time, the weight of the values that were replaced
  std::vector<Index> Unknown;  ///< the values of the fluid that are never finite

private:
  template <typename Real>
  void Read(Index first, Index count);
  void Mend(Index value);

  const SeriesBlock& Block;
};

/// A field that is a sum of a series' fluctuations and its mean, each times a factor.
struct Combination
{
  std::vector<double> OfFluctuations;
  double OfMean = 0;
};

/// Fills `fields` with one combination after another, each over the block's samples. They are 0 in
/// solids, and NaN where a value is never finite.
void Combine(
  const SeriesBlock& block, const std::vector<Combination>& combinations, const Field& fields);
}
