#pragma once

#include "Filters/Checks/SinglePlane.h"
#include "Filters/Statistics/Moments.h"
#include "Filters/Statistics/Snapshot.h"
#include "Filters/Walls/WallReference.h"

namespace wallflow
{
/// The variables of a profile's formula: the streamwise, wall-normal and spanwise velocity, the
/// pressure over the density, the temperature, the flag that is 1 where the flow cavitates, the
/// density, the viscosity, and a turbulence model's viscosity and energy.
enum PlaneVariable : int
{
  U,
  V,
  W,
  P,
  T,
  Cavitating,
  Rho,
  Mu,
  ModelMu,
  ModelK,
  FirstGradient
};

/// The variable du_a/dx_b, where each is U, V or W.
constexpr int Gradient(int a, int b)
{
  return FirstGradient + 3 * a + b;
}

/// The double average splits a moment over a plane in two.
enum class Part
{
  Whole,
  Turbulent, ///< about each sample's own mean in time; without that split, the whole
  Dispersive ///< of those means
};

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
  /// To plan for snapshots with these contents. With `split`, it takes the double average.
  Planes(const Snapshot& contents, const FlowFrame& frame, const FlowGrid& grid, bool split);
  /// The same, to evaluate on sums that have the planned products. `steady` has the second moments
  /// of the samples' means in time, weighted by mass; it is null for a single snapshot.
  Planes Over(const Moments& sums, const Moments* steady, const WallRows& rows) const;
  /// The same, to plan for a plane that lacks something along the span.
  Planes Without(const PlaneLacks& lacks) const;

  ///@{
  /// By bin. A moment includes what the input has stored of it. That of one component of a
  /// staggered velocity is the mean of those on the cells' two faces.
  Profile Mean(int variable) const;
  Profile Central(const Moments::Product& variables, Part part = Part::Turbulent) const;
  /// Of two components of the velocity: rho u''v'' about the Favre means, if the density varies.
  Profile Stress(int a, int b, Part part = Part::Turbulent) const;
  /// The mean of the product of some `whole` variables and the fluctuations of others.
  Profile MeanProduct(
    const Moments::Product& whole, const Moments::Product& fluctuating = {}) const;
  ///@}
  /// The variables whose product is Mu or ModelMu as a dynamic viscosity, and one more.
  Moments::Product Dynamic(int viscosity, std::optional<int> times = {}) const;
  ///@{
  /// On the rows of the table: values by bin, or their first or second derivative along y+. They
  /// must vanish on the walls.
  Profile Fold(const Profile& values, unsigned parity = Even, int derivative = 0) const;
  /// The same of the mean of U, V, W or T, relative to the wall.
  Profile FoldMean(int variable, int derivative = 0) const;
  ///@}
  /// On the rows of the table: values by bin, or their derivative along the radius, over a power of
  /// the radius in wall units. A row on the axis itself is extrapolated.
  Profile FoldOverRadius(
    const Profile& values, unsigned parity, int power, int derivative = 0) const;
  /// On a cylindrical grid whose V is radial, which of U and W is azimuthal; else -1.
  int Azimuthal() const;
  bool IsCylindrical() const { return this->Flow->Cylindrical; }
  /// The rate of rotation about the axis of U, V or W, in a right-handed frame.
  double Rotation(int axis) const;
  double Prandtl() const { return this->Flow->Fluid.Viscosity / this->Flow->Fluid.Diffusivity; }
  const FluidFields& Fluid() const { return this->Material; }
  /// Whether the density and the viscosity are so nearly uniform that they may be taken to be.
  bool IsFluidUniform() const;
  bool IsSplit() const { return this->Split; }
  /// Marks the formula as lacking, unless something holds.
  void Require(bool condition) const { this->Lacking = this->Lacking || !condition; }

  /// The products that a formula needs; none if it lacks something.
  std::optional<std::vector<Moments::Product>> Plan(
    const std::function<Profile(const Planes&)>& formula) const;
  /// The fields whose components are the variables of the sums. Throws if other arrays of the
  /// fluid vary than in the first snapshot.
  std::vector<Field> FieldsOf(const Snapshot& snapshot, const FluidFields& fluid) const;
  /// The names of those fields' arrays.
  std::vector<std::string> FieldNames() const;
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
  /// The moment of some sums; when planning, a note of it.
  Profile Summed(const Moments* sums, const Moments::Product& product) const;
  /// The same of variables, in wall units, and perhaps with what the input has stored of it.
  Profile MomentIn(const Moments* sums, const Moments::Product& variables, bool withStored) const;
  /// A part of the moment that `moment(withStored)` gives of the sums, and `steady()` of the means.
  Profile PartOf(Part part, const std::function<Profile(bool)>& moment,
    const std::function<Profile()>& steady) const;
  int FirstOf(Role role) const;
  /// Null for a variable that is not of the fluid or the model.
  const FluidField* FluidFieldOf(int variable) const;
  /// Whether it is a density or a viscosity that the sums do not need.
  bool IsUniform(int variable) const;
  /// From a variable as it is summed to wall units.
  double ScaleOf(int variable) const;
  double UnitOf(int variable) const;

  Snapshot Contents;    ///< tells which fields are in use; its data is not kept
  FluidFields Material; ///< likewise
  bool Split;
  std::array<int, 3> Axes;
  std::shared_ptr<const FlowDescription> Flow;
  int Count;
  PlaneLacks Lacks;
  const Moments* Sums = nullptr;
  const Moments* Steady = nullptr;
  const WallRows* Rows = nullptr;
  mutable std::vector<Moments::Product> Asked;
  mutable bool Lacking = false;
};
}
