#pragma once

#include "Common/Core/Communicator.h"
#include "Filters/Grid/Ledger.h"
#include "Filters/Grid/Profile.h"

#include <memory>

namespace wallflow
{
/**
 * The one accumulator: weighted sums of some variables, and of products of them, in bins.
 *
 * Any part of the data may be added to one, such as a box of a snapshot, and the parts merged in
 * any order: those of threads, of ranks, and of time steps. Sums are in double, about a reference
 * that is near the data of their bin, so a small variance on a large mean keeps its digits. Merge
 * moves the other's sums to this one's references by the binomial theorem.
 *
 * The last few variables may be unknown at a sample whose others are known, as a gradient is next
 * to a lost vector. They count as 0 there, and one more variable, which is 1 where they are known,
 * gives their moments a weight of their own.
 */
class Accumulator
{
public:
  using Product = std::vector<int>; ///< variables, with repeats

  /// The sum of an earlier term times one more variable. Term 0 is the weight alone, and term 1 + n
  /// is variable n.
  struct Term
  {
    int Parent = 0;
    int Variable = 0;
    bool HasChildren = false;
  };

  explicit Accumulator(Index bins = 0, int variables = 0, const std::vector<Product>& products = {},
    int sometimesUnknown = 0);
  ///@{
  /// Takes out all samples, and leaves the bins, terms and references.
  void Clear();
  Accumulator Emptied() const;
  ///@}

  /// Adds one sample. Threads may add to different bins at once.
  void Add(Index bin, double weight, const double* values);
  /// Counts samples that were not added since they were not finite.
  void LeaveOut(Index count) { this->Data.back() += static_cast<double>(count); }
  ///@{
  /// For kernels that add many samples at once: by bin, a variable's references and a term's sums.
  /// A reference may be set while its bin is empty.
  const std::vector<Term>& Terms() const;
  double* References(int variable) { return &this->Data[variable * this->Count]; }
  double* Sums(Index term) { return &this->Data[(this->Variables + term) * this->Count]; }
  ///@}

  /// Multiplies the weight of every sample so far.
  void Reweigh(Index factor);
  /// Throws unless the other has the same bins and terms.
  void Merge(const Accumulator& other);
  /// Merges the `part` of every rank, so that all ranks have the same sums. `prepare` gets
  /// the sum of those parts first, and may change it. While parts of the snapshot follow, the
  /// part waits for them, so `prepare` always gets a whole snapshot. Collective.
  void MergeRanks(
    Accumulator part, Communicator& ranks, const std::function<void(Accumulator&)>& prepare = {});
  /// Calls add(task, part) in parallel, and merges the parts in their order. Where the sums are
  /// large, several tasks add to one part in turn. `samples` is as for ParallelFor.
  void AddInParallel(
    Index tasks, Index samples, const std::function<void(Index, Accumulator&)>& add);
  ///@{
  /// The sums as bytes, which an accumulator with the same bins and terms can take for its own.
  Bytes Save() const;
  void Load(const Bytes& saved);
  ///@}

  /// How many variables, from the first, have references. Without products none has.
  int ReferenceCount() const { return this->Variables; }
  Index BinCount() const { return this->Count; }
  Index NonFinite() const { return static_cast<Index>(this->Data.back()); }
  double Weight(Index bin) const { return this->Sum(0, bin); }
  /// The weighted sum of a variable.
  double Total(Index bin, int variable) const;
  /// NaN in a bin without samples, as are the moments.
  double Mean(Index bin, int variable) const;
  Profile Weights() const;
  Profile Means(int variable) const;
  /// The mean product of deviations from the means, for one of the products or a part of one.
  Profile Central(const Product& product) const;

private:
  friend Ledger;
  struct Layout;
  double Sum(Index term, Index bin) const
  {
    return this->Data[(this->Variables + term) * this->Count + bin];
  }
  /// Takes the sums about the target's references. The target's empty bins adopt this one's.
  void MoveReferences(Accumulator& target);

  std::shared_ptr<const Layout> Plan;
  Index Count;
  int Variables;            ///< those that have references
  std::vector<double> Data; ///< the references, the sums, and the number of samples left out
  std::shared_ptr<const Accumulator> EarlierParts; ///< this rank's, of an unfinished snapshot
};
}
