#include "Filters/Roles/Roles.h"

#include "Common/Core/ArrayNames.h"

#include <tuple>

namespace wallflow
{
namespace
{
bool IsVelocity(const ArrayEntry& entry)
{
  return entry.Components == 3 && entry.Record.What == Quantity::Velocity;
}

/// What speaks against an array, the gravest first.
auto Reservations(const ArrayRecord& record)
{
  return std::tuple(record.Interpolated, record.UnitVaries(), !record.Chosen,
    record.IsFluctuation(), record.IsComputed(), record.AveragedOver, record.IsScaled(),
    record.What != Quantity::PressureCoefficient, record.IsGuessed());
}

bool IsRival(const ArrayEntry& rival, const ArrayEntry& taken, Quantity role)
{
  const ArrayRecord& other = rival.Record;
  const ArrayRecord& record = taken.Record;
  if (!other.HasQuantityOf(record))
  {
    return other.Holds(role); // what was taken for it does not
  }
  const bool settled = record.Chosen || (taken.IsActiveVectors && !record.IsComputed()) ||
    (other.IsGuessed() && !record.IsGuessed());
  // The origin of a moment is its mean, so it does not show that two moments are the same.
  const bool sameField = other.Origin == record.Origin &&
    !(record.IsVariance() && Reservations(other) == Reservations(record));
  const bool sameKind = other.AveragedOver == record.AveragedOver &&
    (other.What == Quantity::PressureCoefficient) == (record.What == Quantity::PressureCoefficient);
  return !settled && !sameField && sameKind;
}

std::string NoArray(
  const ArrayEntries& arrays, const ArrayChoice& choice, const char* property, int components)
{
  std::vector<std::string> names;
  for (const ArrayEntry& entry : arrays)
  {
    names.push_back(entry.Name);
  }
  return Concat(property,
    choice.IsAutomatic() ? ": no array of the input is clearly the one meant"
                         : ": the input has no array '" + choice.Name + "'",
    ". It has ", names.empty() ? "no arrays" : Join(names, ", "), ". Set ", property,
    ", or select more Arrays in the reader.",
    components == 3
      ? Concat(" FlowSetup joins three scalars into a velocity. ", HowToGatherComponents)
      : "");
}

/// Gives the array that was found the record that it has in its role, and says what that implies.
void Conclude(Finding& found, const QuantityInfo& role, const ArrayRecord& record, bool automatic)
{
  found.Array->Record = record;
  const std::string& name = found.Array->Name;
  found.Summary.Add(role.Role, ": ", name, " (", record.Describe(), ")");
  if (record.UnitVaries())
  {
    found.Failure = Concat(role.Role, ": '", name,
      "' was scaled by a friction velocity that varies, so the input must also keep '",
      record.Origin, "'. Choose that array.");
  }
  if (record.UnitDoubt == ArrayRecord::UnitDoubts::Unknown && record.HasDimensions())
  {
    found.Doubts.Add("'", name,
      "' was made by another filter after WallUnits, so its unit is unknown. It is taken to be in ",
      record.IsScaled() ? "wall units" : "the units from before WallUnits",
      ". Put that filter before WallUnits, or add FlowSetup and set its ComputedUnits.");
  }
  if (automatic && record.IsComputed())
  {
    found.Doubts.Add("'", name,
      "' was made by a filter that does not say what it holds, such as a Calculator. To confirm "
      "it, set ",
      role.Role, " to it.");
  }
  if (record.Interpolated)
  {
    found.Doubts.Add("'", name,
      "' was interpolated between points and cells, which lowers its fluctuations and falsifies "
      "the wall shear. Use the solver's own array: FlowSetup's Centering converts it without "
      "interpolation.");
  }
}

Finding AutomaticVelocity(const ArrayEntries& arrays, const ArrayEntry* stress)
{
  const auto isVector = [](const ArrayEntry& entry) { return entry.Components == 3; };
  const auto isUnknown = [&](const ArrayEntry& entry)
  { return isVector(entry) && entry.Record.What == Quantity::Unknown; };
  const auto isSole = [&](const auto& sort, const ArrayEntry& entry)
  { return sort(entry) && std::count_if(arrays.begin(), arrays.end(), sort) == 1; };
  Finding found = BestClaim(arrays, InfoOf(Quantity::Velocity),
    [&](const ArrayEntry& entry)
    {
      const ArrayRecord& record = entry.Record;
      const bool known = IsVelocity(entry);
      const bool active = entry.IsActiveVectors &&
        !(record.Interpolated && FindArray(arrays, entry.Name, !entry.OnCells));
      return FirstOf({ known && stress && record.IsRelatedTo(stress->Record),
        known && active && !record.IsComputed(), known && record.Chosen,
        active && (known || isUnknown(entry)), known, isSole(isUnknown, entry),
        record.IsGuessed() && (active || isSole(isVector, entry)) });
    });
  if (found.Array && !IsVelocity(*found.Array) && !isUnknown(*found.Array))
  {
    found.Doubts.Add("'", found.Array->Name,
      "' is taken as the velocity for lack of another, although its name suggests another "
      "quantity. To confirm it, set Velocity to it.");
  }
  return found;
}

Finding FindVelocity(const ArrayEntries& arrays, const ArrayChoices& choices, Need need)
{
  const QuantityInfo& role = InfoOf(Quantity::Velocity);
  const ArrayChoice& choice = choices[role.What];
  const ArrayChoice& stressChoice = choices[Quantity::ReynoldsStress];
  const ArrayEntry* stress =
    stressChoice.IsGiven() ? &stressChoice.In(arrays, "ReynoldsStress", 6) : nullptr;
  Finding found = choice.IsGiven() ? Finding{ choice.In(arrays, role.Role, 3) }
                                   : AutomaticVelocity(arrays, stress);
  if (!found.Array || need == Need::Nothing)
  {
    found.Failure = found.Array ? "" : NoArray(arrays, choice, role.Role, 3);
    return found;
  }
  const auto relativeOf = [&](Quantity what, const ArrayRecord& record, bool fluctuation)
  {
    const auto claim = [&](const ArrayEntry& other)
    {
      return FirstOf({ other.Record.What == what && other.OnCells == found.Array->OnCells &&
        other.Record.Origin == record.Origin && other.Record.IsFluctuation() == fluctuation &&
        !other.Record.UnitVaries() });
    };
    return BestClaim(arrays, role, claim).Array;
  };
  // Another form of the same field may serve where this one does not.
  ArrayEntry& entry = *found.Array;
  const bool fluctuation = entry.Record.IsFluctuation();
  const bool makeWhole = fluctuation && need == Need::WholeFlow && !choice.IsGiven();
  if (makeWhole || entry.Record.UnitVaries())
  {
    entry = relativeOf(role.What, entry.Record, fluctuation && !makeWhole).value_or(entry);
  }
  ArrayRecord record = entry.Record.As(role.What);
  if (need == Need::WholeFlow && record.IsFluctuation())
  {
    found.Doubts.Add("Velocity: '", entry.Name,
      "' is a fluctuation, so the wall shear lacks its mean. Keep the whole velocity in the input, "
      "and leave Velocity on Automatic.");
  }
  if (stress)
  {
    const auto mean = relativeOf(role.What, stress->Record, stress->Record.IsFluctuation());
    if (mean && !mean->Record.IsRelatedTo(record))
    {
      found.Failure = Concat("ReynoldsStress: '", stress->Name, "' is about '", mean->Name,
        "', but Velocity is '", entry.Name, "'. Leave one of them on Automatic.");
    }
    record = record.WithKnownKind(record.IsMean() ? record.AveragedOver : ArrayRecord::OverTime);
  }
  if (record.MeanInDoubt)
  {
    const auto moment = relativeOf(Quantity::ReynoldsStress, record, record.IsFluctuation());
    found.KindDoubt.Add("'", entry.Name, "' is taken as a mean over time, because ",
      moment ? "'" + moment->Name + "' stands beside it"
             : "of its name, so the fluctuations about it are unknown; AverageOverTime on the "
               "snapshots gives them",
      ". FlowSetup's VelocityKind settles whether it is a mean or a snapshot.");
  }
  Conclude(found, role, record, !choice.IsGiven());
  return found;
}

/// The array for any role but the velocity's. `leader` is the velocity, if it is needed, or for a
/// moment its mean.
Finding FindBeside(const ArrayEntries& arrays, const QuantityInfo& role, const ArrayChoice& choice,
  const std::optional<ArrayEntry>& leader)
{
  if (choice.IsNone() || (role.IsMoment() && !(leader && leader->Record.IsMean())))
  {
    return {};
  }
  if (choice.IsGiven())
  {
    const ArrayChoice beside{ choice.Name, leader ? leader->OnCells : choice.OnCells };
    return { beside.In(arrays, role.Role, role.Components) };
  }
  return BestClaim(arrays, role,
    [&](const ArrayEntry& entry)
    {
      const ArrayRecord& record = entry.Record;
      // A pressure's level is arbitrary, so its fluctuation will do.
      const bool holds = entry.Components == role.Components && !record.UnitVaries() &&
        (record.Holds(role.What) || role.What == Quantity::Unknown) &&
        record.IsVariance() == role.IsMoment() &&
        (record.Form != ArrayRecord::Forms::Fluctuation || record.IsPressure());
      if (!holds || !leader || entry.OnCells != leader->OnCells)
      {
        return FirstOf({ holds && !leader });
      }
      return role.IsMoment()
        ? FirstOf({ record.IsRelatedTo(leader->Record) })
        : FirstOf({ role.MarksSamples || record.AveragedOver == leader->Record.AveragedOver,
            record.IsMean() && leader->Record.IsMean() });
    });
}

/// Says what is wrong with a field beside the velocity, as only the user's choice can be.
void CheckField(Finding& found, const QuantityInfo& role, const std::optional<ArrayEntry>& velocity)
{
  const ArrayRecord& record = found.Array->Record;
  if (record.IsVariance())
  {
    found.Failure =
      Concat(role.Role, ": '", found.Array->Name, "' is a variance. Choose '", record.Origin, "'.");
  }
  if (velocity && record.IsMean() != velocity->Record.IsMean())
  {
    found.Doubts.Add(role.Role, ": of '", found.Array->Name, "' and the velocity '", velocity->Name,
      "', one is a mean and the other a snapshot, so their joint statistics have no meaning.");
  }
}

ArrayRecord AsPressure(const ArrayRecord& record, int kind, double reference)
{
  const bool isCoefficient = record.What == Quantity::PressureCoefficient;
  const bool coefficient = kind == ArrayChoices::Automatic
    ? isCoefficient || (record.What == Quantity::Derived && !record.HasDimensions())
    : kind == ArrayChoices::Coefficient;
  return record.IsPressure() && coefficient == isCoefficient
    ? record
    : record.AsPressure(coefficient, reference);
}

Finding FindVariance(const ArrayEntries& arrays, const ArrayEntry& mean)
{
  const QuantityInfo role{ Quantity::Unknown, "variance", 1, 0, 0, "Variance", "",
    mean.Record.What };
  Finding found = FindBeside(arrays, role, {}, mean);
  if (found.Array)
  {
    // A variance has the unit of its mean, also when the user has said what that mean is.
    const bool scaled = found.Array->Record.IsScaled() || mean.Record.IsScaled();
    Conclude(found, role, scaled ? found.Array->Record : mean.Record.Squared(), true);
  }
  return found;
}
}

const ArrayEntry* FindArray(const ArrayEntries& arrays, const std::string& name, bool onCells)
{
  const auto found = std::find_if(arrays.begin(), arrays.end(),
    [&](const ArrayEntry& entry) { return entry.Name == name && entry.OnCells == onCells; });
  return found == arrays.end() ? nullptr : &*found;
}

const ArrayEntry* ArrayChoice::FindIn(const ArrayEntries& arrays) const
{
  const ArrayEntry* entry = FindArray(arrays, this->Name, this->OnCells);
  return entry ? entry : FindArray(arrays, this->Name, !this->OnCells);
}

const ArrayEntry& ArrayChoice::In(
  const ArrayEntries& arrays, const char* property, int components) const
{
  const ArrayEntry* entry = this->FindIn(arrays);
  if (!entry)
  {
    throw Error(NoArray(arrays, *this, property, components));
  }
  if (entry->Components != components)
  {
    Fail(property, ": the array '", entry->Name, "' has ", entry->Components,
      " components; expected ", components, ".");
  }
  return *entry;
}

std::optional<Index> FirstOf(std::initializer_list<bool> grounds)
{
  const bool* first = std::find(grounds.begin(), grounds.end(), true);
  return first == grounds.end() ? std::nullopt : std::optional<Index>(first - grounds.begin());
}

Finding BestClaim(const ArrayEntries& arrays, const QuantityInfo& role, const Claim& claim)
{
  const auto standing = [&](const ArrayEntry& entry)
  {
    return std::tuple(
      claim(entry), Reservations(entry.Record), RankOfName(entry.Name), entry.Name, entry.OnCells);
  };
  ArrayEntries candidates;
  std::copy_if(arrays.begin(), arrays.end(), std::back_inserter(candidates), claim);
  std::sort(candidates.begin(), candidates.end(),
    [&](const ArrayEntry& a, const ArrayEntry& b) { return standing(a) < standing(b); });
  Finding found;
  for (const ArrayEntry& other : candidates)
  {
    if (!found.Array)
    {
      found.Array = other;
    }
    else if (found.Rivalry.Empty() && IsRival(other, *found.Array, role.What))
    {
      found.Rivalry.Add("'", found.Array->Name, "' is taken as the ", role.Word,
        ", although there is also '", other.Name, "'. Set ", role.Role, " to the one that you mean",
        role.MarksSamples ? ", in FlowSetup" : "", ", or drop the other.");
    }
  }
  return found;
}

Roles FindRoles(
  const ArrayEntries& arrays, const ArrayChoices& choices, Need need, double reference)
{
  if (choices.PressureKind < ArrayChoices::Automatic ||
    choices.PressureKind > ArrayChoices::Coefficient)
  {
    Fail("PressureKind must be Automatic, Pressure or Pressure Coefficient.");
  }
  Roles roles;
  roles.Of[Quantity::Velocity] = FindVelocity(arrays, choices, need);
  for (const QuantityInfo& role : Quantities)
  {
    if (!role.Role || role.What == Quantity::Velocity)
    {
      continue;
    }
    const ArrayChoice& choice = choices[role.What];
    const auto leader = need == Need::Nothing
      ? std::nullopt
      : roles.Of[role.IsMoment() ? role.About : Quantity::Velocity].Array;
    Finding& found = roles.Of[role.What] = FindBeside(arrays, role, choice, leader);
    Finding& variance = roles.VarianceOf[role.What];
    if (!found.Array)
    {
      found.Failure =
        need == Need::Nothing ? NoArray(arrays, choice, role.Role, role.Components) : "";
      continue;
    }
    const bool field = !role.IsMoment() && !role.MarksSamples;
    if (field)
    {
      CheckField(found, role, leader);
    }
    const ArrayRecord& record = found.Array->Record;
    Conclude(found, role,
      role.What == Quantity::Pressure
        ? AsPressure(record, choices.PressureKind, reference)
        : record.As(record.Holds(role.What) ? record.What : role.What),
      choice.IsAutomatic());
    variance = field && !IsOfFluid(role.What) ? FindVariance(arrays, *found.Array) : Finding();
  }
  return roles;
}
}
