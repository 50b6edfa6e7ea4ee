#include "Filters/Roles/RoleAssignment.h"

#include "Common/Core/ArrayNames.h"

namespace wallflow
{
namespace
{
using Sources = ArrayRecord::Sources;
using UnitDoubts = ArrayRecord::UnitDoubts;

ArrayEntry& Stored(ArrayEntries& arrays, const ArrayEntry& entry)
{
  return arrays[FindArray(arrays, entry.Name, entry.OnCells) - arrays.data()];
}

/// Gives a role to one array, and takes it from the others.
void Choose(ArrayEntries& arrays, const ArrayEntry& entry, const ArrayRecord& record)
{
  const ArrayRecord chosen = record.WithSource(std::min(record.Source, Sources::Name));
  for (ArrayEntry& other : arrays)
  {
    other.Record =
      other.Record.WithChoice(other.Record.Chosen && !other.Record.HasQuantityOf(chosen));
  }
  Stored(arrays, entry).Record = chosen.WithChoice(true);
}

/// The user's components, filled in by those that the names suggest if the two agree.
std::array<const ArrayEntry*, 3> ChooseComponents(
  const ArrayEntries& arrays, const RoleSettings& settings, Quantity vector, Messages& rivalry)
{
  std::array<std::set<std::string>, 2> scalars; // of points, then of cells
  for (const ArrayEntry& entry : arrays)
  {
    const bool twin = entry.Record.Interpolated && FindArray(arrays, entry.Name, !entry.OnCells);
    if (entry.Components == 1 && entry.Record.What == Quantity::Unknown && !twin)
    {
      scalars[entry.OnCells ? 1 : 0].insert(entry.Name);
    }
  }
  const bool onCells = !FindComponents(scalars[1], vector).empty();
  const std::vector<ComponentNames> sets = FindComponents(scalars[onCells ? 1 : 0], vector);
  if (sets.size() > 1)
  {
    rivalry.Add("'", sets[0][1],
      "' is taken as a component of the velocity, although there is also '", sets[1][1],
      "'. Set VelocityX, VelocityY and VelocityZ to those that you mean.");
  }
  std::array<const ArrayEntry*, 3> named{};
  std::array<const ArrayEntry*, 3> given{};
  bool agree = true;
  for (int c = 0; c < 3; ++c)
  {
    const ArrayChoice& choice = settings.Components[c];
    named[c] = sets.empty() || choice.IsNone() ? nullptr : FindArray(arrays, sets[0][c], onCells);
    given[c] =
      choice.IsGiven() ? &choice.In(arrays, Concat("Velocity", "XYZ"[c]).c_str(), 1) : nullptr;
    agree = agree && (!given[c] || given[c] == named[c]);
  }
  return agree ? named : (vector == Quantity::Velocity ? given : decltype(given){});
}

/// The velocity as momentum over density, if the input has both, and the user has chosen no other.
std::optional<AssignedRoles> FromMomentum(
  const ArrayEntries& arrays, const ArrayChoices& choices, const RoleSettings& settings)
{
  const ArrayChoice& choice = choices[Quantity::Velocity];
  const ArrayEntry* chosen = choice.IsGiven() ? choice.FindIn(arrays) : nullptr;
  const bool scalarsGiven = std::any_of(
    settings.Components.begin(), settings.Components.end(), std::mem_fn(&ArrayChoice::IsGiven));
  const Finding vector = BestClaim(arrays, InfoOf(Quantity::Velocity),
    [&](const ArrayEntry& entry)
    {
      return FirstOf({ entry.Record.What == Quantity::Momentum && !scalarsGiven &&
        entry.Record.Form == ArrayRecord::Forms::Whole &&
        (!chosen || chosen->Name == entry.Name) });
    });
  AssignedRoles roles;
  if (vector.Array)
  {
    roles.Components.fill(FindArray(arrays, vector.Array->Name, vector.Array->OnCells));
  }
  else if (!chosen)
  {
    roles.Components = ChooseComponents(arrays, settings, Quantity::Momentum, roles.Rivalry);
  }
  if (!roles.HasComponents())
  {
    return {};
  }
  const ArrayEntry& part = *roles.Components[roles.Components[0] ? 0 : 1];
  ArrayEntries alike;
  std::copy_if(arrays.begin(), arrays.end(), std::back_inserter(alike),
    [&](const ArrayEntry& entry)
    { return entry.OnCells == part.OnCells && entry.Record.IsMean() == part.Record.IsMean(); });
  ArrayChoices densityAlone;
  densityAlone[Quantity::Density] = choices[Quantity::Density];
  const auto density = FindRoles(alike, densityAlone, Need::Nothing).Of[Quantity::Density].Array;
  if (!density)
  {
    return {};
  }
  roles.Density = FindArray(arrays, density->Name, density->OnCells);
  roles.OnCells = part.OnCells;
  roles.VelocityRecord = part.Record.As(Quantity::Velocity)
                           .WithSource(Sources::Stage)
                           .WithOrigin("Velocity")
                           .WithChoice(chosen || scalarsGiven);
  return roles;
}

AssignedRoles AssignVelocity(ArrayEntries& arrays, const ArrayChoices& choices,
  const RoleSettings& settings, Messages& warnings)
{
  const bool vectorGiven = choices[Quantity::Velocity].IsGiven();
  const bool componentsGiven = std::any_of(
    settings.Components.begin(), settings.Components.end(), std::mem_fn(&ArrayChoice::IsGiven));
  if (componentsGiven && vectorGiven)
  {
    Fail("Both Velocity and its components are set. Leave one or the other on Automatic.");
  }
  const Finding found = FindRoles(arrays, choices, Need::Nothing).Of[Quantity::Velocity];
  const ArrayRecord vector = found.Array ? found.Array->Record : ArrayRecord();
  AssignedRoles roles;
  roles.Components = ChooseComponents(arrays, settings, Quantity::Velocity, roles.Rivalry);
  const bool stored = vector.What == Quantity::Velocity || roles.HasComponents();
  if (const auto conserved = vectorGiven || componentsGiven || !stored
      ? FromMomentum(arrays, choices, settings)
      : std::nullopt)
  {
    return *conserved;
  }
  if (roles.HasComponents() && !vectorGiven)
  {
    const ArrayEntry& part = **std::find_if(
      roles.Components.begin(), roles.Components.end(), [](const auto* entry) { return entry; });
    const bool known = vector.What == Quantity::Velocity &&
      (!vector.IsMean() || part.Record.IsMean() || !vector.IsGuessed());
    const bool active =
      vector.What == Quantity::Unknown && found.Array && found.Array->IsActiveVectors;
    if (componentsGiven || !(known || active))
    {
      warnings.Append(componentsGiven ? Messages() : roles.Rivalry);
      const ArrayRecord joined = part.Record.As(Quantity::Velocity).WithSource(Sources::Stage);
      return { nullptr, roles.Components, joined.WithOrigin("Velocity").WithChoice(componentsGiven),
        {}, {}, part.OnCells };
    }
    if (active)
    {
      warnings.Add("The active vectors '", found.Array->Name,
        "' are taken as the velocity, although there are scalars that look like its components. "
        "Set Velocity, or VelocityX, VelocityY and VelocityZ.");
    }
  }
  if (!found.Array)
  {
    return {};
  }
  const bool chosen = vectorGiven || choices[Quantity::ReynoldsStress].IsGiven();
  if (chosen)
  {
    Choose(arrays, *found.Array, vector.As(Quantity::Velocity));
  }
  warnings.Append(chosen || settings.VelocityKind != 0 ? found.Rivalry : Messages());
  ArrayEntry& entry = Stored(arrays, *found.Array);
  return { &entry, {}, entry.Record.As(Quantity::Velocity), found.Rivalry, {}, entry.OnCells };
}

/// Settles whether the velocity is a mean, and which stresses are about it.
void AssignKind(
  ArrayEntries& arrays, const ArrayChoice& stressChoice, int kind, AssignedRoles& roles)
{
  const auto isOrphan = [&](const ArrayRecord& stress)
  {
    return stress.What == Quantity::ReynoldsStress &&
      std::none_of(arrays.begin(), arrays.end(),
        [&](const ArrayEntry& mean)
        { return mean.Record.What == Quantity::Velocity && mean.Record.IsRelatedTo(stress); });
  };
  const ArrayRecord before = roles.VelocityRecord;
  if (stressChoice.IsGiven())
  {
    const ArrayEntry& stress = stressChoice.In(arrays, "ReynoldsStress", 6);
    Choose(arrays, stress, stress.Record.As(Quantity::ReynoldsStress));
    const bool aboutIt = isOrphan(stress.Record) || stress.Record.IsRelatedTo(before);
    kind = kind == 0 && aboutIt ? RoleSettings::Mean : kind;
  }
  const int asMean = before.IsMean() ? before.AveragedOver : ArrayRecord::OverTime;
  const int over = kind == RoleSettings::Snapshot ? 0 : asMean;
  roles.VelocityRecord = kind == 0 ? before : before.WithKnownKind(over);
  for (ArrayEntry& entry : arrays)
  {
    const ArrayRecord& record = entry.Record;
    const QuantityInfo& info = InfoOf(RoleOf(record.What));
    // The fields that were taken to be of the velocity's kind stay of its kind.
    const bool follows = info.Role && !info.MarksSamples && record.What != Quantity::Velocity &&
      !record.IsVariance() && record.IsGuessed() &&
      (record.IsMean() == before.IsMean() || (before.MeanInDoubt && !record.IsMean()));
    if (kind != 0 && (follows || &entry == roles.Vector))
    {
      entry.Record = follows ? record.WithKnownKind(over) : roles.VelocityRecord;
    }
  }
  for (ArrayEntry& entry : arrays)
  {
    const bool adopted = roles.VelocityRecord.IsMean() && isOrphan(entry.Record);
    entry.Record = adopted ? entry.Record.WithOrigin(before.Origin) : entry.Record;
  }
}

/// Returns the mask if it must be looked into.
std::optional<ArrayEntry> AssignMask(
  ArrayEntries& arrays, const ArrayChoice& choice, int sense, bool onCells, Messages& warnings)
{
  if (choice.IsGiven())
  {
    ArrayEntry& mask = Stored(arrays, ArrayChoice{ choice.Name, onCells }.In(arrays, "Mask", 1));
    const bool ready = mask.Record.What == Quantity::Mask && sense != RoleSettings::OneInSolids;
    Choose(arrays, mask, mask.Record.As(ready ? Quantity::Mask : Quantity::Flag));
    return ready ? std::nullopt : std::optional(mask);
  }
  const Finding found = BestClaim(arrays, InfoOf(Quantity::Mask),
    [&](const ArrayEntry& entry)
    {
      return FirstOf(
        { choice.IsAutomatic() && entry.Record.What == Quantity::Unknown && entry.Components == 1 &&
          entry.OnCells == onCells && InterpretMaskName(entry.Name) != MaskName::None });
    });
  warnings.Append(found.Rivalry);
  return found.Array;
}
}

AssignedRoles AssignRoles(ArrayEntries& arrays, ArrayChoices choices, const RoleSettings& settings,
  const FlowDescription& flow, double reference, Messages& warnings)
{
  for (const auto& [name, value] : { std::pair("VelocityKind", settings.VelocityKind),
         { "ComputedUnits", settings.ComputedUnits }, { "MaskSense", settings.MaskSense } })
  {
    if (value < 0 || value > 2)
    {
      Fail(name, " has the unknown value ", value, ".");
    }
  }
  // Of an array that is both cell and point data, the solver wrote the cells', unless the user
  // takes the points'.
  const ArrayChoice velocity = choices[Quantity::Velocity];
  const bool pointsAreTrue = !velocity.OnCells && FindArray(arrays, velocity.Name, false);
  for (ArrayEntry& entry : arrays)
  {
    ArrayRecord& record = entry.Record;
    const ArrayEntry* twin = FindArray(arrays, entry.Name, !entry.OnCells);
    if (twin && record.IsGuessed() && !twin->Record.Interpolated && entry.OnCells == pointsAreTrue)
    {
      record = record.AsInterpolated();
    }
    if (record.UnitDoubt == UnitDoubts::Unknown && settings.ComputedUnits != 0)
    {
      const bool inWallUnits = settings.ComputedUnits == RoleSettings::WallUnits;
      const bool coefficient = record.What == Quantity::PressureCoefficient;
      record = record.WithKnownUnit(inWallUnits ? flow.Scales.GridUnit : Units())
                 .WithDoubt(coefficient ? UnitDoubts::NoReference : UnitDoubts::None);
    }
  }

  AssignedRoles roles = AssignVelocity(arrays, choices, settings, warnings);
  const bool hasVelocity = roles.Vector || roles.HasComponents();
  const ArrayChoice stress = choices[Quantity::ReynoldsStress];
  for (ArrayChoice& choice : choices.ByRole)
  {
    choice.OnCells = hasVelocity ? roles.OnCells : choice.OnCells;
  }
  Roles found = FindRoles(arrays, choices, Need::Nothing, flow.Scales.ReferenceVelocity);
  for (const auto& [role, finding] : found.Of)
  {
    const bool kindGiven = role == Quantity::Pressure && choices[role].IsAutomatic() &&
      choices.PressureKind != ArrayChoices::Automatic;
    const bool special =
      role == Quantity::Velocity || role == Quantity::ReynoldsStress || role == Quantity::Mask;
    if (kindGiven || (choices[role].IsGiven() && !special))
    {
      const ArrayEntry& entry = finding.Array ? *finding.Array : throw Error(finding.Failure);
      Choose(arrays, entry, entry.Record);
      warnings.Append(finding.Rivalry);
    }
  }
  for (ArrayEntry& entry : arrays)
  {
    ArrayRecord& record = entry.Record;
    if (record.What == Quantity::PressureCoefficient && reference > 0 &&
      (record.UnitDoubt == UnitDoubts::NoReference || record.IsGuessed()))
    {
      record = record.AsPressure(true, reference);
    }
    const QuantityInfo& role = InfoOf(RoleOf(record.What));
    if (choices[role.What].IsNone() && role.What != Quantity::Velocity && !role.IsMoment())
    {
      // An unknown array would be warned of by its name.
      const Quantity rest = IsOfFluid(role.What) ? Quantity::Derived : Quantity::Unknown;
      record = record.As(role.MarksSamples ? Quantity::Flag : rest);
    }
  }
  if (hasVelocity)
  {
    AssignKind(arrays, stress, settings.VelocityKind, roles);
  }
  else
  {
    const auto any = BestClaim(arrays, InfoOf(Quantity::Pressure),
      [](const ArrayEntry& entry) { return FirstOf({ entry.Record.What != Quantity::Label }); });
    const auto& pressure = found.Of[Quantity::Pressure].Array;
    roles.OnCells = pressure ? pressure->OnCells : any.Array && any.Array->OnCells;
  }
  roles.Mask =
    AssignMask(arrays, choices[Quantity::Mask], settings.MaskSense, roles.OnCells, warnings);
  return roles;
}
}
