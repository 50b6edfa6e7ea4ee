#pragma once

#include "Common/Core/Metadata.h"
#include "Common/Core/Table.h"
#include "Readers/ReferenceProfile/ProfileNames.h"

#include <functional>
#include <map>
#include <set>

namespace wallflow
{
/// A column of the file, converted to what it is taken for.
struct Candidate
{
  Meaning Claim;
  std::string Source; ///< the column's name, for messages
  std::vector<double> Values;
  std::string Conversion; ///< what was done to the file's numbers
  bool ByUser = false;    ///< given in ColumnMapping, and so beyond doubt

  void Scale(double factor, const std::string& wording);
  void Raise(double power);
};

/// A published table while its columns are being identified. Names propose Candidates, and each
/// check moves those that pass into Mapped. A column in doubt stays out.
struct ProfileDraft
{
  std::vector<Candidate> Candidates;
  std::map<std::string, Candidate> Mapped;
  std::set<std::string> Overruled; ///< the targets and columns that ColumnMapping decides on
  double ReTau = 0;                ///< 0 while unknown
  std::string ReTauOrigin;
  double Prandtl = 0; ///< the header's; 0 if it has none
  /// The names of the columns that were left unmapped, under each reason.
  std::map<std::string, Messages> Refusals;
  Messages Warnings;
  bool IsField = false; ///< no profile, but the rows of a grid

  /// Null if nothing is mapped onto the target.
  const std::vector<double>* Find(const std::string& target) const;
  /// Whether a column claims the target, and none is mapped onto it.
  bool Refused(const std::string& target) const;
  /// Maps the candidate for a target that passes a test, which may convert it and returns its
  /// objection. If several pass and differ, none is mapped.
  void Choose(const std::string& target, const std::function<std::string(Candidate&)>& test);
  /// Takes back a mapping that the user did not give.
  void Withdraw(const std::string& target, const std::string& reason);
};

/// True unless two columns differ by more than rounding in a row that both have.
bool Agree(const std::vector<double>& first, const std::vector<double>& second);
/// The least and the greatest finite value; 0 and 0 if there is none.
std::pair<double, double> FiniteRange(const std::vector<double>& values);
/// The finite value of the greatest magnitude, with its sign.
double Peak(const std::vector<double>& values);
}
