#pragma once

#include "Filters/Grid/Accumulator.h"

#include <functional>

namespace wallflow
{
/**
 * Adds batches of samples to an accumulator with vector instructions.
 *
 * A pass over a batch forms one product, and sums it and a few of the products that build on it,
 * so most products are never stored. The sums of a bin wait in lanes until another bin comes. The
 * number of lanes is the same for every instruction set, and so is the order of the additions.
 */
class TermSums
{
public:
  static constexpr Index Capacity = 192;
  struct alignas(64) Batch : std::array<double, Capacity>
  {
  };

  /// The samples will stand in `variables`, less their references, and in `weights`. Each has room
  /// for a whole batch, which may be written to beyond the samples.
  TermSums(Accumulator& target, const std::vector<double*>& variables, double* weights);

  /// Adds `count` samples in rows of `length`, each of which goes to the bins from `first` on. If a
  /// value may not be finite, it first calls `mend`, which must set all such to 0.
  void Add(Index first, Index length, Index count, const std::function<void()>& mend);
  /// Completes the accumulator's sums.
  void Flush();

private:
  /// Judgement: the sums of a pass must fit in the 16 registers of AVX2.
  static constexpr int MostLeaves = 5;
  struct Pass
  {
    const double* Parent;
    const double* Factor;
    double* Product;
    bool KeepsProduct; ///< for later passes
    int Term;          ///< of the product; past the last term if an earlier pass has summed it
    int LeafCount;
    std::array<const double*, MostLeaves> LeafFactors;
    std::array<int, MostLeaves> LeafTerms;
  };

  void Plan(int term, int depth);
  Index Pad(Index count) const;
  void WaitFor(Index first, Index bins);
  bool AreFinite(Index padded) const;
  void AddRows(Index first, Index length, Index count);
  /// Sets Trial to Waiting plus the samples, and returns whether they are surely finite.
  bool TryOneBin(Index padded);
  template <int Width, int Leaves>
  static void SumInLanes(const Pass& pass, Index count, const double* before, double* after);

  Accumulator& Target;
  Index TermCount;
  std::vector<double*> Variables;
  double* Weights;
  Batch Ones;
  std::vector<Batch> Products; ///< by the number of their variables
  std::vector<Pass> Passes;
  std::vector<double> Waiting; ///< by term, and then by lane or by place in the batch
  std::vector<double> Trial;
  Index FirstBin = 0;
  Index WaitingBins = 0;
  Index WaitingLanes = 0; ///< how many of each term's are in use
};
}
