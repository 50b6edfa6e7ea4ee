#pragma once

#include "Common/Core/Metadata.h"

#include <optional>
#include <set>

namespace wallflow
{
class Accumulator;
struct FlowGrid;

/**
 * The one way in which a statistic names its state. Its method Keep visits each member once:
 *
 *     ledger.Same("Hole", this->Hole);
 *     ledger.Sum("Moments", this->Sums);
 *     this->Walls.Keep(ledger["Walls"]);
 *
 * The same lines save the members, and add saved ones to them. Adding to a statistic that has been
 * planned but has no snapshots resumes it, and adding again merges. So Keep must work before the
 * first snapshot. It is not collective: all ranks must have the same state.
 *
 * What is added comes from a file. If it does not fit, an Error says what the file "has".
 */
class Ledger
{
public:
  static Ledger Saving(Metadata& entries, const FlowGrid& grid);
  /// Notes in `used` the name of each entry that is asked for.
  static Ledger Adding(const Metadata& entries, const FlowGrid& grid, std::set<std::string>& used);

  /// A section, for a member that has a Keep of its own.
  Ledger operator[](const std::string& section) const;
  bool IsAdding() const { return this->Source != nullptr; }
  /// That of any snapshot, without its mask.
  const FlowGrid& Grid() const { return *this->Described; }

  ///@{
  /// What adds up over snapshots. A size must be planned, and an Index counts.
  void Sum(const std::string& name, Accumulator& sums) const;
  void Sum(const std::string& name, std::vector<double>& sums) const;
  void Sum(const std::string& name, double& sum) const;
  void Sum(const std::string& name, Index& count) const;
  template <typename Sums>
  void Sum(const std::string& name, std::optional<Sums>& sums) const
  {
    if (sums)
    {
      this->Sum(name, *sums);
    }
  }
  ///@}
  ///@{
  /// What merges by its extreme. NaN stands for none.
  void Least(const std::string& name, double& least) const;
  void Most(const std::string& name, double& most) const;
  ///@}

  ///@{
  /// What the sums depend on, which must be the same as far as floats tell. Messages give the name,
  /// so let it be that of the property.
  void Same(const std::string& name, const std::vector<double>& values) const;
  void Same(const std::string& name, double value) const { this->Same(name, std::vector{ value }); }
  void SameText(const std::string& name, const std::string& text) const;
  ///@}

  ///@{
  /// For state that merges in a way of its own. Saves `mine` and returns nothing, or returns what
  /// was saved: whole rows of `width` numbers, which may be any.
  const std::vector<double>& Carry(
    const std::string& name, std::vector<double> mine, Index width = 1) const;
  std::string CarryText(const std::string& name, const std::string& mine) const;
  /// A saved number as an index from 0 up to, but without, `end`. Throws for any other.
  Index IndexFrom(double saved, Index end = MostCounted) const;
  [[noreturn]] void Refuse(const std::string& name = {}) const;
  ///@}

private:
  /// Fact: doubles count exactly up to here.
  static constexpr Index MostCounted = Index{ 1 } << 53;

  Ledger() = default;

  Metadata* Target = nullptr;
  const Metadata* Source = nullptr;
  std::set<std::string>* Used = nullptr;
  const FlowGrid* Described = nullptr;
  std::string Prefix;
};
}
