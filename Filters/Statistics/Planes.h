#pragma once

#include "Filters/Checks/SinglePlane.h"
#include "Filters/Statistics/Moments.h"
#include "Filters/Statistics/Snapshot.h"
#include "Filters/Walls/WallReference.h"

namespace wallflow
{
/// The variables of a profile's formula: the streamwise, wall-normal and spanwise velocity, the
/// pressure over the density, the temperature, and the flag that is 1 where the flow cavitates.
enum PlaneVariable : int
{
  U,
  V,
  W,
  P,
  T,
  Cavitating,
  FirstGradient
};

/// The variable du_a/dx_b, where each is U, V or W.
constexpr int Gradient(int a, int b)
{
  return FirstGradient + 3 * a + b;
}

/**
 * What a profile's formula is written in: means and moments on each plane, in wall units.
 *
 * A formula is run twice. Before any snapshot is added it is run to plan, with values that mean
 * nothing, and the products that it asks for are noted for the sums. If it asks for what the input
 * cannot give, as a pressure that is absent or the third moment of a mean, it is marked as lacking.
 */
class Planes
{
public:
  /// To plan for snapshots with these contents.
  Planes(const Snapshot& contents, const FlowFrame& frame, const FlowDescription& flow);
  /// The same, to evaluate on sums that have the planned products.
  Planes Over(const Moments& sums, const WallRows& rows) const;
  /// The same, to plan for a plane that lacks something along the span.
  Planes Without(const PlaneLacks& lacks) const;

  ///@{
  /// By bin. A moment includes what the input has stored of it. That of one component of a
  /// staggered velocity is the mean of those on the cells' two faces.
  Profile Mean(int variable) const;
  Profile Central(const Moments::Product& variables) const;
  ///@}
  ///@{
  /// On the rows of the table: values by bin, or their first or second derivative along y+. They
  /// must vanish on the walls.
  Profile Fold(const Profile& values, unsigned parity = Even, int derivative = 0) const;
  /// The same of the mean of U, V, W or T, relative to the wall.
  Profile FoldMean(int variable, int derivative = 0) const;
  ///@}
  /// The rate of rotation about the axis of U, V or W, in a right-handed frame.
  double Rotation(int axis) const;
  double Prandtl() const { return this->Flow->Fluid.Viscosity / this->Flow->Fluid.Diffusivity; }

  /// The products that a formula needs; none if it lacks something.
  std::optional<std::vector<Moments::Product>> Plan(
    const std::function<Profile(const Planes&)>& formula) const;
  /// The fields whose components are the variables of the sums.
  std::vector<Field> FieldsOf(const Snapshot& snapshot) const;
  int FieldVariables() const { return this->Count; }
  /// The place of a variable among those of the sums.
  int IndexOf(int variable) const;
  /// The mean over all bins of the variance that the input has stored of P, of T, or for U of all
  /// three components, in the units of the sums; 0 without one.
  double StoredVariance(const Accumulator& sums, int variable) const;

private:
  using Role = NamedField Snapshot::*;
  /// The role and the component in which a mean may have stored a moment; null if it never does.
  std::pair<Role, int> StoredForm(Moments::Product variables) const;
  /// The moment of the sums; when planning, a note of it.
  Profile Summed(const Moments::Product& product) const;
  int FirstOf(Role role) const;
  double UnitOf(int variable) const;

  Snapshot Contents; ///< tells which fields are in use; its data is not kept
  std::array<int, 3> Axes;
  std::shared_ptr<const FlowDescription> Flow;
  int Count;
  PlaneLacks Lacks;
  const Moments* Sums = nullptr;
  const WallRows* Rows = nullptr;
  mutable std::vector<Moments::Product> Asked;
  mutable bool Lacking = false;
};
}
