#pragma once

// FlowSetup's corrections to arrays that other programs wrote. Each replaces the array, in what the
// input reads from then on and in its output. All functions are collective.

#include "Common/Core/Provenance.h"
#include "Filters/Input/FlowInput.h"
#include "Filters/Roles/RoleAssignment.h"

namespace wallflow
{
/// Turns fill values, and vectors that a flag rejects, into NaN.
class MissingValues
{
public:
  /// `velocity` is the one in `roles`, as it is stored, and may be absent. `valid` is the user's
  /// choice of the flag.
  MissingValues(
    FlowInput& input, const AssignedRoles& roles, const Field& velocity, const ArrayChoice& valid);

  /// Whether any array was changed, so that the velocity must be read again.
  bool Any() const { return !this->Filled.empty() || !this->Flag.empty(); }
  /// Says what was found in the fluid, which by now may have fewer samples.
  void Report(const FlowGrid& grid, Provenance& origins) const;

private:
  void BlankFillValues(FlowInput& input, const Field& velocity);
  void BlankFlagged(FlowInput& input, const AssignedRoles& roles, const Field& velocity);
  void Reject(FlowInput& input, const AssignedRoles& roles, const ArrayEntry& flag, bool positive);

  struct FilledArray
  {
    std::string Name;
    Field Stored;
    double Filler;
  };
  std::vector<FilledArray> Filled;
  std::string Flag;
  bool FlagIsGiven = false;
  bool StrayZeros = false;
  bool BodyOfZeros = false;
  std::vector<int> EdgesOfZeros; ///< 2 axis + side
};

/// Puts Reynolds stresses in VTK's order, which their components' names or else their values show.
void OrderStresses(FlowInput& input, Provenance& origins);
}
