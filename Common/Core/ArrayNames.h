#pragma once

// The one place that reads meaning into the names of arrays, for those that have no record. A name
// is a usual one of the table of quantities, or such a name with starts and endings like "Mean"
// and "Plus", and perhaps a unit. What it gives is a guess, and the record says so.

#include "Common/Core/ArrayRecord.h"

#include <functional>
#include <set>

namespace wallflow
{
/// What lies beside a name.
struct NameContext
{
  std::map<std::string, int> Arrays; ///< all on the same samples, with their components
  Metadata FieldData;
  /// The least value of an array, which tells Cp from a heat capacity and Pr from a Prandtl number.
  std::function<double(const std::string&)> Least = [](const std::string&) { return 0.0; };
};

/// The likeliest record of an array.
ArrayRecord InterpretName(const std::string& name, int components, const NameContext& context);

/// An array's own record, unless it came with the values from another array: Temporal Statistics
/// copies it to the mean and the extremes, and tells them apart by their names alone.
ArrayRecord Reconcile(const std::string& name, const ArrayRecord& record);

/// Of two names for one quantity, the more usual has the lower rank.
std::size_t RankOfName(const std::string& name);

/// The array with the most usual name for a quantity or its mean; empty if there is none.
std::string LikeliestArray(Quantity quantity, bool meanFirst, const NameContext& context);

constexpr const char* HowToGatherComponents =
  "If a NetCDF file has each component on its own dimensions, open it once for each, cut them to "
  "one size with Extract Subset, and join them with Append Attributes.";

/// Scalars that are a velocity's components, such as u, v and w; an absent one is empty.
using ComponentNames = std::array<std::string, 3>;
/// The most complete such sets, the most usual first. Snapshots go before means. `vector` is the
/// velocity or the momentum.
std::vector<ComponentNames> FindComponents(const std::set<std::string>& scalars, Quantity vector);

/// The axial, the radial and the azimuthal one, as uz, ur and utheta.
ComponentNames FindPolarComponents(const std::set<std::string>& scalars);
/// Whether an array is a vector or a tensor, and not a mere list of numbers.
bool TurnsWithFrame(const std::string& name, int components);

enum class MaskName
{
  None,
  OneInSolids,
  Either
};
/// For the masks that FlowSetup must look into before any stage can use them.
MaskName InterpretMaskName(const std::string& name);

enum class FlagName
{
  None,
  PositiveOnValid,
  PositiveOnRejected,
  Either
};
/// For the arrays by which PIV programs mark the vectors that they have lost.
FlagName InterpretFlagName(const std::string& name);

enum class FluidArray
{
  None,
  Density,
  Viscosity,
  Phase,
  EddyViscosity,
  ModelledEnergy
};
/// For the scalars, or their means, that describe the fluid or a turbulence model.
FluidArray InterpretFluidName(const std::string& name);
FluidArray FluidArrayOf(Quantity quantity);
/// Whether a name leaves it open if an eddy viscosity includes the density.
bool MayBeDynamicEddyViscosity(const std::string& name);

/// The unit at the end of a name such as "p [m2/s2]" or "U m/s"; empty if there is none.
std::string UnitInName(const std::string& name);

/// The axis whose coordinate a name such as "X mm" stands for, or -1.
int AxisOfName(const std::string& name);
}
