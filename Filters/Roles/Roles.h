#pragma once

// Which array is the velocity, the pressure and so on. The roles are the rows of Quantities that
// name one. Each goes to the array that the user chose, or else to the candidate with the fewest
// reservations. All rests on the arrays' records, and nothing on their values or their order.

#include "Common/Core/ArrayRecord.h"
#include "Common/Core/Error.h"
#include "Common/Core/Field.h"

#include <functional>

namespace wallflow
{
/// An array of the input, as every rank knows it, also one that holds no samples.
struct ArrayEntry
{
  std::string Name;
  bool OnCells = false;
  int Components = 1;
  Precision Type = Precision::Double; ///< in which it is read: double for integers
  int StoredType = 0;                 ///< VTK's
  bool IsActiveVectors = false;
  bool IsGhostFlags = false;
  std::string UnitsLabel; ///< if the data came with one
  ArrayRecord Record;
};
using ArrayEntries = std::vector<ArrayEntry>;

/// Null if there is none.
const ArrayEntry* FindArray(const ArrayEntries& arrays, const std::string& name, bool onCells);

/// The value of a property that selects an array.
struct ArrayChoice
{
  std::string Name = "Automatic";
  bool OnCells = false;

  bool operator!=(const ArrayChoice& other) const
  {
    return this->Name != other.Name || this->OnCells != other.OnCells;
  }
  bool IsAutomatic() const { return this->Name == "Automatic"; }
  /// A script may say that no array has a role.
  bool IsNone() const { return this->Name == "None"; }
  bool IsGiven() const { return !this->IsAutomatic() && !this->IsNone(); }

  /// Null if there is none. Failing the one association, the other will do, so that a reader's
  /// Centering can change under a filter.
  const ArrayEntry* FindIn(const ArrayEntries& arrays) const;
  /// The chosen array. Throws, naming the property, if there is no suitable one.
  const ArrayEntry& In(const ArrayEntries& arrays, const char* property, int components) const;
};

/// What the user of a stage says of its input's arrays.
struct ArrayChoices
{
  enum PressureKinds
  {
    Automatic,
    Absolute,
    Coefficient
  };
  int PressureKind = Automatic;
  std::array<ArrayChoice, Quantities.size()> ByRole;

  ArrayChoice& operator[](Quantity role) { return this->ByRole[static_cast<int>(role)]; }
  const ArrayChoice& operator[](Quantity role) const
  {
    return this->ByRole[static_cast<int>(role)];
  }
};

/// What a stage needs of the velocity.
enum class Need
{
  Nothing,  ///< each role is filled on its own
  AnyField, ///< the other roles go to arrays on the velocity's samples, and of its kind
  WholeFlow ///< likewise, but not a fluctuation, which lacks the shear at the wall
};

/// The array in one role, and what a stage that uses it must tell the user.
struct Finding
{
  std::optional<ArrayEntry> Array; ///< with the record that it has in the role
  std::string Failure{};           ///< why the stage cannot go on
  Messages Summary{};
  Messages Rivalry{};   ///< that another array may be the one meant
  Messages Doubts{};    ///< of the array itself
  Messages KindDoubt{}; ///< for a stage to which it matters whether this is a mean
};

struct Roles
{
  std::map<Quantity, Finding> Of;
  std::map<Quantity, Finding> VarianceOf; ///< stored beside the mean in a scalar's role
};

/// Fills every role. `reference` is the velocity of pressure coefficients, or 0 if it is unknown.
/// Throws only for a choice that names no suitable array.
Roles FindRoles(
  const ArrayEntries& arrays, const ArrayChoices& choices, Need need, double reference = 0);

/// The one rule for rivals. Of the arrays that have a claim to a role it takes one, the lowest
/// claim first, and names another if neither the user nor the data has settled the matter.
using Claim = std::function<std::optional<Index>(const ArrayEntry&)>;
Finding BestClaim(const ArrayEntries& arrays, const QuantityInfo& role, const Claim& claim);

/// The number of the first ground for a claim that holds, if any does.
std::optional<Index> FirstOf(std::initializer_list<bool> grounds);
}
