#include "Filters/Input/StoredArrays.h"

#include "Filters/Checks/StressOrder.h"
#include "Filters/Grid/Sampling.h"
#include "Filters/Setup/MissingSamples.h"

#include <vtkDataSet.h>
#include <vtkDataSetAttributes.h>

#include <iomanip>
#include <numeric>

namespace wallflow
{
namespace
{
/// Judgement: so many samples show a share of 5 % to within a fifth.
constexpr Index StressesJudged = 1024;

/// Whether another program wrote an array, on the samples in question, and it holds amounts.
bool IsForeignField(const FlowInput& input, const ArrayEntry& entry)
{
  const Quantity what = entry.Record.What;
  return entry.OnCells == input.IsOnCells() && entry.Record.IsGuessed() &&
    what != Quantity::Label && what != Quantity::Flag && !InfoOf(what).MarksSamples;
}

std::optional<StressOrder> LabelledOrder(FlowInput& input, const ArrayEntry& stress)
{
  vtkDataArray* array =
    AttributesOf(input.Catalogue().Grid(), stress.OnCells)->GetArray(stress.Name.c_str());
  std::array<std::string, 6> names;
  for (int c = 0; array && c < 6; ++c)
  {
    names[c] = array->GetComponentName(c) ? array->GetComponentName(c) : "";
  }
  // A rank without samples has no names.
  const std::optional<StressOrder> own = StressOrderOfNames(names);
  const std::vector<StressOrder> all =
    input.Grid().Ranks->AllGather(own ? std::vector{ *own } : std::vector<StressOrder>());
  return all.empty() ? std::nullopt : std::optional(all[0]);
}

std::vector<StoredStress> SampleStress(const FlowGrid& grid, const Field& values)
{
  std::vector<StoredStress> samples;
  ForSomeSamples(grid, StressesJudged,
    [&](const Index3&, Index sample)
    {
      StoredStress stress{};
      for (int c = 0; c < 6; ++c)
      {
        stress[c] = values.Get(sample, c);
      }
      if (std::isfinite(std::accumulate(stress.begin(), stress.end(), 0.0)))
      {
        samples.push_back(stress);
      }
    });
  return grid.Ranks->AllGather(samples);
}

void Reorder(const Field& values, Index count, const StressOrder& order)
{
  for (Index sample = 0; sample < count; ++sample)
  {
    StoredStress stored{};
    for (int c = 0; c < 6; ++c)
    {
      stored[c] = values.Get(sample, c);
    }
    for (int c = 0; c < 6; ++c)
    {
      values.Set(sample, c, stored[order[c]]);
    }
  }
}
}

MissingValues::MissingValues(
  FlowInput& input, const AssignedRoles& roles, const Field& velocity, const ArrayChoice& valid)
  : FlagIsGiven(valid.IsGiven())
{
  const bool foreign = roles.HasComponents() || (roles.Vector && roles.Vector->Record.IsGuessed());
  if (valid.IsGiven())
  {
    if (!velocity)
    {
      Fail("Valid needs a velocity, and no array is clearly one. Set Velocity, or its components.");
    }
    const ArrayChoice beside{ valid.Name, input.IsOnCells() };
    this->Reject(input, roles, beside.In(input.Catalogue().Arrays(), "Valid", 1), false);
  }
  else if (foreign && valid.IsAutomatic())
  {
    this->BlankFlagged(input, roles, velocity);
    this->StrayZeros = this->Flag.empty() && HasStrayZeros(input.Grid(), velocity);
    // With a mask, the points on a body's surface are zeros in the fluid.
    this->BodyOfZeros = this->Flag.empty() && !this->StrayZeros && !input.Grid().HasMask &&
      HasBodyOfZeros(input.Grid(), velocity);
    if (this->Flag.empty())
    {
      this->EdgesOfZeros = FindEdgesOfZeros(input.Grid(), velocity);
    }
  }
  this->BlankFillValues(input, foreign ? velocity : Field());
}

void MissingValues::BlankFillValues(FlowInput& input, const Field& velocity)
{
  const FlowGrid& grid = input.Grid();
  // The velocity's filler is that of the whole file, and shows best.
  const std::optional<double> common = velocity ? SampleFillValue(grid, velocity) : std::nullopt;
  for (const ArrayEntry& entry : input.Catalogue().Arrays())
  {
    const bool hasRole = entry.Record.IsPressure() || entry.Record.What == Quantity::Temperature;
    if (!IsForeignField(input, entry) || !(common || hasRole))
    {
      continue;
    }
    const Field stored = input.Read(entry);
    const std::optional<double> own = hasRole ? SampleFillValue(grid, stored) : std::nullopt;
    if (const std::optional<double> filler = own ? own : common;
        filler && CountFilled(grid, stored, *filler) > 0)
    {
      this->Filled.push_back({ entry.Name, stored, *filler });
      BlankFilled(grid, input.Replace(entry), *filler);
    }
  }
}

void MissingValues::BlankFlagged(
  FlowInput& input, const AssignedRoles& roles, const Field& velocity)
{
  for (const ArrayEntry& entry : input.Catalogue().Arrays())
  {
    const FlagName name = InterpretFlagName(entry.Name);
    if (name == FlagName::None || !IsForeignField(input, entry) || entry.Components != 1)
    {
      continue;
    }
    if (const auto positive = IsPositiveOnRejected(input.Grid(), input.Read(entry), name, velocity))
    {
      this->Reject(input, roles, entry, *positive);
      return;
    }
  }
}

void MissingValues::Reject(
  FlowInput& input, const AssignedRoles& roles, const ArrayEntry& flag, bool positive)
{
  const auto& [x, y, z] = roles.Components;
  for (const ArrayEntry* part : std::set<const ArrayEntry*>{ roles.Vector, x, y, z })
  {
    if (part)
    {
      BlankRejected(input.Grid(), input.Read(flag), positive, input.Replace(*part));
    }
  }
  this->Flag = flag.Name;
}

void MissingValues::Report(const FlowGrid& grid, Provenance& origins) const
{
  std::map<double, std::vector<std::string>> holders;
  for (const FilledArray& array : this->Filled)
  {
    if (CountFilled(grid, array.Stored, array.Filler) > 0)
    {
      holders[array.Filler].push_back("'" + array.Name + "'");
    }
  }
  for (const auto& [filler, names] : holders)
  {
    origins.Assumed.Add("The ", std::setprecision(7), filler, " in ", Join(names, ", "),
      " is taken as a fill value. Those samples become NaN, and so count as missing. If they are a "
      "body, mark it in an array and set Mask to that.");
  }
  if (!this->Flag.empty() && !this->FlagIsGiven)
  {
    origins.Assumed.Add("'", this->Flag,
      "' is taken to mark vectors that were not measured. They become NaN, and so count as "
      "missing. To confirm it, set Valid to an array that is positive where they were measured. If "
      "they are a body, set Mask to '",
      this->Flag, "'. To keep them, deselect that array in the reader.");
  }
  if (this->StrayZeros)
  {
    origins.Assumed.Add(
      "Some vectors amid the stream are exactly zero, as lost vectors of PIV are, but they count "
      "as measured. To leave them out, add an array that is 0 for them and else 1, such as "
      "'isValid', and set Valid to it. If they are a body, set Mask to that array instead.");
  }
  const FlowBoundaries& ends = grid.Boundaries;
  if (std::any_of(this->EdgesOfZeros.begin(), this->EdgesOfZeros.end(),
        [&](int end) { return !ends.Ends[end / 2][end % 2].IsWall; }))
  {
    origins.Assumed.Add(
      "The vectors along an edge of the frame are exactly zero, although the flow does not slow "
      "down towards it, and they count as measured. To leave them out, cut them off with an "
      "Extract "
      "Subset, or add an array that is 0 for them and else 1, and set Valid to it. If that edge is "
      "a wall, set WallNormal and Walls.");
  }
  if (this->BodyOfZeros && (ends.HasWall(0) || ends.HasWall(1) || ends.HasWall(2)))
  {
    origins.Assumed.Add(
      "A block of vectors is exactly zero, as in a body, but no mask marks it. It counts as fluid, "
      "so the friction velocity lacks its drag, and means include its zeros. Before FlowSetup, "
      "make an array that is 1 where the speed is not 0, as with a Calculator's mag(U) > 0. For a "
      "body, set Mask to it; for vectors that were not measured, Valid. If it is fluid at rest, "
      "set Valid to None.");
  }
}

void OrderStresses(FlowInput& input, Provenance& origins)
{
  const FlowGrid& grid = input.Grid();
  for (const ArrayEntry& entry : input.Catalogue().Arrays())
  {
    if (entry.Record.What != Quantity::ReynoldsStress || !IsForeignField(input, entry))
    {
      continue;
    }
    const std::optional<StressOrder> labelled = LabelledOrder(input, entry);
    const std::optional<StressOrder> order =
      labelled ? labelled : StressOrderOfValues(SampleStress(grid, input.Read(entry)));
    if (!order)
    {
      origins.Assumed.Add("'", entry.Name, "' is taken as the covariances ", Spell(VtkStressOrder),
        " of the velocity, but has negative variances or impossible covariances, in this order and "
        "in the other usual ones. Check its sign and its order, or deselect it in the reader.");
    }
    else if (*order != VtkStressOrder)
    {
      Reorder(input.Replace(entry), grid.Held().Count(), *order);
      (labelled ? origins.Inferred : origins.Assumed)
        .Add("The components of '", entry.Name, "' are taken to be stored in the order ",
          Spell(*order),
          labelled ? ", as their names say."
                   : ", since in VTK's order they are negative or impossible. Names on the "
                     "components, in the file, settle it.");
    }
  }
}
}
