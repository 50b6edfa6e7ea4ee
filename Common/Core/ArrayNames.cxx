#include "Common/Core/ArrayNames.h"

#include "Common/Core/Error.h"

#include <vtksys/SystemTools.hxx>

#include <tuple>

namespace wallflow
{
namespace
{
/// Names, components and the power of 1 / time, of what is made of the velocity's gradient.
constexpr std::array<std::tuple<const char*, int, int>, 6> Rates{ {
  { "divergence strainmagnitude swirlingstrength", 1, 1 },
  { "vorticity principalstrains", 3, 1 },
  { "strainrate", 6, 1 },
  { "velocitygradient", 9, 1 },
  { "q strainii lambda2", 1, 2 },
  { "r strainiii", 1, 3 },
} };

/// Parts of the names of vectors that are no velocity.
constexpr std::array<const char*, 15> OtherVectors{ "vort", "omega", "curl", "grad", "stress",
  "flux", "force", "normals", "momentum", "rho", "direction", "accel", "displacement", "coord",
  "magnetic" };

/// The letters of a velocity's components, and the names in which # stands for one of them.
using NameForms = std::array<std::pair<const char*, const char*>, 4>;
constexpr NameForms VelocityForms{ {
  { "uvw", "# #velocity #vel velocity# vel#" },
  { "xyz", "u# v# ve# vel# velocity# #velocity #vel #u q# q#ccc q#velocity" },
  { "012", "u# vel# velocity#" },
  { "123", "u# v# vel# velocity#" },
} };
constexpr NameForms MomentumForms{ {
  { "uvw", "rho#" },
  { "xyz", "rhou# rhov# momentum# #momentum mom# #mom" },
  { "012", "rhou# momentum#" },
  { "123", "rhou# momentum#" },
} };

constexpr std::array<const char*, 3> PolarComponents{
  "uaxial vaxial axialvelocity velocityaxial ua va uz vz qz ux vx",
  "uradial vradial radialvelocity velocityradial ur vr urad vrad velocityr",
  "utheta vtheta uth vth uphi vphi ut vt uazimuthal vazimuthal azimuthalvelocity "
  "tangentialvelocity swirlvelocity velocitytheta"
};
/// Parts of the names of arrays whose components are no vector's.
constexpr std::array<const char*, 3> PlainLists{ "principalstrains", "amplitude", "phase" };

constexpr const char* SolidMasks = "solid solids issolid solidmask obstacle ep1";
constexpr const char* OtherMasks = "mask ibm ibmmask";

constexpr const char* ValidFlags = "valid isvalid validity validvector validvectors validmask";
constexpr const char* RejectedFlags =
  "invalid isinvalid outlier outliers isoutlier rejected missing";
constexpr const char* OtherFlags = "flag flags status chc typevector vectortype vectorstatus";

constexpr const char* Phases =
  "alpha alpha1 alpha2 vof volumefraction voidfraction vapourfraction vaporfraction phase "
  "phasefraction";
/// The sum of the fluid's viscosity and the model's, which takes no role.
constexpr const char* EffectiveViscosities = "nueff mueff";
/// Some solvers mean a kinematic eddy viscosity by these, and others a dynamic one.
constexpr const char* EitherEddyViscosity =
  "eddyviscosity turbulentviscosity turbviscosity sgsviscosity";
/// OpenFOAM's phases are alpha.water and the like.
constexpr const char* PhaseFractions = "alpha.* alpha_*";

/// What units are made of, beside digits and marks.
constexpr const char* UnitSymbols =
  " m cm mm um s ms sec kg g K C degC Pa kPa MPa bar N J W px pixel frame ";

// In these, * stands for the name of another array.
constexpr const char* TemporalMean = "*_average";
constexpr const char* TemporalExtremes = "*_minimum *_maximum";
constexpr const char* TemporalSpreads = "*_minimum *_maximum *_stddev";
constexpr const char* Means = "*_average *_mean *_avg *Mean *mean Mean* mean_* <*>";

/// A pressure coefficient is 1 at stagnation and lower elsewhere, by Bernoulli's equation.
constexpr double HighestCoefficient = 1;

/// Where the unit at the end of a name starts, with its bracket or space; its size if it has none.
std::size_t StartOfUnit(const std::string& name)
{
  const char last = name.empty() ? ' ' : name.back();
  const std::size_t start = name.rfind(last == ']' ? '[' : (last == ')' ? '(' : ' '));
  if (start == std::string::npos || start == 0)
  {
    return name.size();
  }
  std::string words = name.substr(start);
  const bool none = words == "[-]" || words == "(-)";
  const auto isMark = [](char c) { return !(c >= 'a' && c <= 'z') && !(c >= 'A' && c <= 'Z'); };
  std::replace_if(words.begin(), words.end(), isMark, ' ');
  std::istringstream symbols(words);
  int known = 0;
  for (std::string symbol; symbols >> symbol; ++known)
  {
    if (std::string(UnitSymbols).find(" " + symbol + " ") == std::string::npos)
    {
      return name.size();
    }
  }
  return known > 0 || none ? start : name.size();
}

std::string WithoutUnit(const std::string& name)
{
  const std::string bare = name.substr(0, StartOfUnit(name));
  return bare.size() == name.size() ? name : bare.substr(0, bare.find_last_not_of(' ') + 1);
}

/// In lower case, letters and digits only.
std::string LettersOf(const std::string& text)
{
  std::string letters = vtksys::SystemTools::LowerCase(text);
  const auto isMark = [](char c) { return !(c >= 'a' && c <= 'z') && !(c >= '0' && c <= '9'); };
  letters.erase(std::remove_if(letters.begin(), letters.end(), isMark), letters.end());
  return letters;
}

std::string Spelling(const std::string& name)
{
  return LettersOf(WithoutUnit(name));
}

bool IsAmong(const std::string& name, const char* names)
{
  const auto list = vtksys::SystemTools::SplitString(names, ' ');
  return std::any_of(list.begin(), list.end(),
    [spelling = Spelling(name), bare = WithoutUnit(name)](const auto& known)
    { return known == spelling || known == bare; });
}

/// What stands for * in the first pattern that fits a name; empty if none does.
std::string Stem(const std::string& fullName, const char* patterns)
{
  const std::string name = WithoutUnit(fullName);
  for (std::string pattern : vtksys::SystemTools::SplitString(patterns, ' '))
  {
    const std::size_t star = pattern.find('*');
    std::string stem =
      name.size() < pattern.size() ? "" : name.substr(star, name.size() + 1 - pattern.size());
    if (pattern.replace(star, 1, stem) == name)
    {
      return stem;
    }
  }
  return "";
}

/// Whether an array has the name of a pressure, but the values of a property of the fluid.
bool IsFluidProperty(const std::string& name, const NameContext& context)
{
  const bool besidePressure = std::any_of(context.Arrays.begin(), context.Arrays.end(),
    [](const auto& array) { return IsAmong(array.first, InfoOf(Quantity::Pressure).Names); });
  return (WithoutUnit(name) == "Pr" && context.Least(name) > 0) ||
    (Spelling(name) == "cp" && context.Least(name) >= (besidePressure ? 0 : HighestCoefficient));
}

/// The array that has a name, with or without a unit; that name if there is none.
std::string ArrayNamed(const std::string& name, const NameContext& context)
{
  const auto found = std::find_if(context.Arrays.begin(), context.Arrays.end(),
    [&](const auto& array) { return WithoutUnit(array.first) == name; });
  return found == context.Arrays.end() ? name : found->first;
}

/// The least or greatest values in time, or their deviation, take no role unless they are chosen.
/// Those of a coefficient then have no dimensions, which makes them a coefficient too.
ArrayRecord SpreadOverTime(const std::string& name, bool ofCoefficient)
{
  return ofCoefficient && !Stem(name, TemporalExtremes).empty() ? ArrayRecord::Derived()
                                                                : ArrayRecord::Of(Quantity::Label);
}

ArrayRecord OfPlainName(const std::string& name, int components, const NameContext& context)
{
  if (!Stem(name, "vtk*").empty())
  {
    return ArrayRecord::Of(Quantity::Label);
  }
  if (const std::string stem = Stem(name, TemporalSpreads); !stem.empty())
  {
    return SpreadOverTime(name, IsAmong(stem, InfoOf(Quantity::PressureCoefficient).Names));
  }
  for (const QuantityInfo& info : Quantities)
  {
    if (components == info.Components && IsAmong(name, info.Names))
    {
      return IsFluidProperty(name, context) ? ArrayRecord() : ArrayRecord::Of(info.What);
    }
  }
  for (const auto& [names, count, power] : Rates)
  {
    if (components == count && IsAmong(name, names))
    {
      return ArrayRecord::Derived(-power, power);
    }
  }
  const bool other = std::any_of(OtherVectors.begin(), OtherVectors.end(),
    [&](const char* part) { return Spelling(name).find(part) != std::string::npos; });
  return components == 3 && other ? ArrayRecord::Derived() : ArrayRecord();
}

ArrayRecord MeanOverTime(const std::string& name, const ArrayRecord& snapshot)
{
  // A mean of variances lacks the variance of the means.
  ArrayRecord mean = snapshot.IsVariance() ? ArrayRecord::Derived() : snapshot;
  mean.MeanInDoubt = !Stem(name, TemporalMean).empty();
  // Each snapshot has a friction velocity of its own.
  mean.UnitDoubt =
    mean.MeanInDoubt && mean.IsScaled() ? ArrayRecord::UnitDoubts::Varies : mean.UnitDoubt;
  return mean.Averaged(ArrayRecord::OverTime).WithOrigin(name);
}

ArrayRecord InWallUnits(const ArrayRecord& record, const NameContext& context)
{
  const Metadata& data = context.FieldData;
  if (const FlowDescription flow = FlowDescription::From(data); flow.Scales.IsRescaled())
  {
    return record.InWallUnits(flow.Scales.GridUnit, false, true);
  }
  // Without these, the wall units are somebody else's, and so the data's own.
  const Units measured{ data.Number("ViscousLength", 0), data.Number("FrictionVelocity", 0) };
  return measured.Length > 0 && measured.Velocity > 0
    ? record.InWallUnits(measured, false, context.Arrays.count("LocalFrictionVelocity") == 0)
    : record;
}

ArrayRecord OfName(const std::string& name, int components, const NameContext& context)
{
  const ArrayRecord plain = OfPlainName(name, components, context);
  std::string stem;
  const auto fits = [&](const char* patterns) { return !(stem = Stem(name, patterns)).empty(); };
  if (plain.What != Quantity::Unknown &&
    !(plain.What == Quantity::Derived && components > 1 && fits("*Plus")))
  {
    return plain.WithOrigin(
      plain.IsVariance() ? LikeliestArray(InfoOf(plain.What).About, true, context) : name);
  }
  if (fits("*Prime2Mean"))
  {
    const ArrayRecord moment = components == 6 ? ArrayRecord::Of(Quantity::ReynoldsStress)
                                               : OfPlainName(stem, components, context).Squared();
    return moment.Averaged(ArrayRecord::OverTime).WithOrigin(ArrayNamed(stem + "Mean", context));
  }
  if (components == 1 && fits("*Variance"))
  {
    return OfName(context.Arrays.count("Mean" + stem) > 0 ? "Mean" + stem : stem, 1, context)
      .Squared();
  }
  if (fits("*Fluctuation"))
  {
    return OfName(stem, components, context).LessItsMean();
  }
  if (fits("*Plus"))
  {
    return InWallUnits(OfName(stem, components, context), context);
  }
  return fits(Means) ? MeanOverTime(name, OfName(stem, components, context))
                     : plain.WithOrigin(name);
}
}

ArrayRecord InterpretName(const std::string& name, int components, const NameContext& context)
{
  ArrayRecord record = OfName(name, components, context).WithSource(ArrayRecord::Sources::Name);
  const auto has = [&](const char* other)
  { return context.Arrays.count(ArrayNamed(other, context)) > 0; };
  if (record.What == Quantity::Pressure && LettersOf(UnitInName(name)) == "m2s2")
  {
    record.What = Quantity::KinematicPressure;
  }
  if (record.What == Quantity::Velocity && !record.IsMean() && !record.IsFluctuation() &&
    has("ReynoldsStress") && !has("MeanVelocity"))
  {
    record.AveragedOver = ArrayRecord::OverTime;
    record.MeanInDoubt = true;
  }
  return record.What == Quantity::PressureCoefficient ? record.AsPressure(true, 0) : record;
}

ArrayRecord Reconcile(const std::string& name, const ArrayRecord& record)
{
  const bool copied = record.Origin.rfind(name, 0) != 0;
  if (copied && !Stem(name, TemporalSpreads).empty())
  {
    return SpreadOverTime(name, record.What == Quantity::PressureCoefficient).WithOrigin(name);
  }
  return copied && !Stem(name, TemporalMean).empty() ? MeanOverTime(name, record) : record;
}

ComponentNames FindPolarComponents(const std::set<std::string>& scalars)
{
  ComponentNames names;
  for (int c = 0; c < 3; ++c)
  {
    const auto found = std::find_if(scalars.begin(), scalars.end(),
      [&](const std::string& name) { return IsAmong(name, PolarComponents[c]); });
    names[c] = found != scalars.end() ? *found : "";
  }
  return names;
}

bool TurnsWithFrame(const std::string& name, int components)
{
  return (components == 3 || components == 6 || components == 9) &&
    std::none_of(PlainLists.begin(), PlainLists.end(),
      [&](const char* start) { return Spelling(name).rfind(start, 0) == 0; });
}

std::size_t RankOfName(const std::string& name)
{
  std::string names;
  for (const QuantityInfo& info : Quantities)
  {
    names.append(" ").append(info.Names);
  }
  const std::string stem = Stem(name, Means);
  return Concat(names, " ", SolidMasks, " ", OtherMasks, " ")
    .find(" " + Spelling(stem.empty() ? name : stem) + " ");
}

std::string LikeliestArray(Quantity quantity, bool meanFirst, const NameContext& context)
{
  std::set<std::tuple<bool, std::size_t, std::string>> found;
  for (const auto& [name, components] : context.Arrays)
  {
    const std::string stem = Stem(name, Means);
    if (OfPlainName(stem.empty() ? name : stem, components, context).Holds(quantity))
    {
      found.emplace(stem.empty() == meanFirst, RankOfName(name), name);
    }
  }
  return found.empty() ? "" : std::get<std::string>(*found.begin());
}

std::vector<ComponentNames> FindComponents(const std::set<std::string>& scalars, Quantity vector)
{
  std::map<std::pair<bool, std::string>, std::vector<std::string>> spelled; // means are true
  for (const std::string& name : scalars)
  {
    const std::string stem = Stem(name, Means);
    spelled[{ !stem.empty(), Spelling(stem.empty() ? name : stem) }].push_back(name);
  }
  std::map<std::tuple<Index, bool, bool>, std::vector<ComponentNames>> sets;
  for (const bool mean : { false, true })
  {
    for (const auto& [letters, patterns] :
      vector == Quantity::Momentum ? MomentumForms : VelocityForms)
    {
      for (const std::string& pattern : vtksys::SystemTools::SplitString(patterns, ' '))
      {
        ComponentNames first;
        ComponentNames last; // as u, v and w beside U, V and W
        for (int c = 0; c < 3; ++c)
        {
          const auto& names =
            spelled[{ mean, std::string(pattern).replace(pattern.find('#'), 1, 1, letters[c]) }];
          first[c] = names.empty() ? "" : names.front();
          last[c] = names.empty() ? "" : names.back();
        }
        // Of equally complete sets, one that starts with its first component goes first.
        if (const Index absent = std::count(first.begin(), first.end(), ""); absent <= 1)
        {
          auto& equals = sets[{ absent, first[0].empty(), mean }];
          equals.push_back(first);
          equals.insert(equals.end(), last == first ? 0 : 1, last);
        }
      }
    }
  }
  return sets.empty() ? std::vector<ComponentNames>() : sets.begin()->second;
}

FlagName InterpretFlagName(const std::string& name)
{
  if (IsAmong(name, ValidFlags))
  {
    return FlagName::PositiveOnValid;
  }
  return IsAmong(name, RejectedFlags)
    ? FlagName::PositiveOnRejected
    : (IsAmong(name, OtherFlags) ? FlagName::Either : FlagName::None);
}

FluidArray FluidArrayOf(Quantity quantity)
{
  switch (RoleOf(quantity))
  {
    case Quantity::Density:
      return FluidArray::Density;
    case Quantity::Viscosity:
      return FluidArray::Viscosity;
    case Quantity::EddyViscosity:
      return FluidArray::EddyViscosity;
    case Quantity::ModelledEnergy:
      return FluidArray::ModelledEnergy;
    default:
      return FluidArray::None;
  }
}

FluidArray InterpretFluidName(const std::string& name)
{
  const std::string stem = Stem(name, Means);
  const std::string& plain = stem.empty() ? name : stem;
  for (const QuantityInfo& info : Quantities)
  {
    if (IsOfFluid(info.What) && IsAmong(plain, info.Names))
    {
      return FluidArrayOf(info.What);
    }
  }
  if (IsAmong(plain, EffectiveViscosities))
  {
    return FluidArray::EddyViscosity;
  }
  return IsAmong(plain, Phases) || !Stem(name, PhaseFractions).empty() ? FluidArray::Phase
                                                                       : FluidArray::None;
}

bool MayBeDynamicEddyViscosity(const std::string& name)
{
  return IsAmong(name, EitherEddyViscosity);
}

std::string UnitInName(const std::string& name)
{
  const std::string unit = name.substr(StartOfUnit(name));
  return unit.empty() ? "" : unit.substr(1, unit.size() - (unit[0] == ' ' ? 1 : 2));
}

int AxisOfName(const std::string& name)
{
  for (int axis = 0; axis < 3; ++axis)
  {
    const char letter = AxisName(axis);
    if (IsAmong(name, Concat(letter, " coordinate", letter, " position", letter).c_str()))
    {
      return axis;
    }
  }
  return -1;
}

MaskName InterpretMaskName(const std::string& name)
{
  return IsAmong(name, SolidMasks)
    ? MaskName::OneInSolids
    : (IsAmong(name, OtherMasks) ? MaskName::Either : MaskName::None);
}
}
