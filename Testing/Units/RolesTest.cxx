#include "Filters/Roles/FirstRelease.h"
#include "Filters/Roles/RoleAssignment.h"

#include <gtest/gtest.h>

using namespace wallflow;

namespace
{
using Named = std::map<std::string, int>;

/// Point arrays as a file without records gives them. `least` is the least value of each.
ArrayEntries ByName(const Named& names, double least = -1)
{
  const NameContext context{ names, {}, [least](const std::string&) { return least; } };
  ArrayEntries arrays;
  for (const auto& [name, components] : names)
  {
    ArrayEntry& entry = arrays.emplace_back();
    entry.Name = name;
    entry.Components = components;
    entry.Record = InterpretName(name, components, context);
  }
  return arrays;
}

ArrayEntry& Entry(ArrayEntries& arrays, const std::string& name)
{
  return arrays.at(FindArray(arrays, name, false) - arrays.data());
}

Finding Find(const ArrayEntries& arrays, Quantity role, const ArrayChoices& choices = {})
{
  return FindRoles(arrays, choices, Need::WholeFlow).Of.at(role);
}

std::string NameOf(const Finding& found)
{
  return found.Array ? found.Array->Name : "";
}

bool Mentions(const Messages& messages, const std::string& text)
{
  return Join(messages.Lines(), "\n").find(text) != std::string::npos;
}

template <typename Check>
void InEveryOrder(ArrayEntries arrays, const Check& check)
{
  const auto byName = [](const ArrayEntry& a, const ArrayEntry& b) { return a.Name < b.Name; };
  do
  {
    check(arrays);
  } while (std::next_permutation(arrays.begin(), arrays.end(), byName));
}

struct Rivals
{
  Quantity Role;
  Named Arrays;
  std::string Taken;
  std::string Other;
};

const std::vector<Rivals> RivalCases{
  { Quantity::Velocity, { { "U", 3 }, { "V", 3 }, { "p", 1 } }, "U", "V" },
  { Quantity::Pressure, { { "U", 3 }, { "Pr", 1 }, { "p", 1 } }, "p", "Pr" },
  { Quantity::Temperature, { { "U", 3 }, { "T", 1 }, { "theta", 1 } }, "T", "theta" },
  { Quantity::ReynoldsStress,
    { { "UMean", 3 }, { "ReynoldsStress", 6 }, { "ReynoldsStresses", 6 } }, "ReynoldsStress",
    "ReynoldsStresses" },
  { Quantity::Mask, { { "U", 3 }, { "Fluid", 1 }, { "IsFluid", 1 } }, "Fluid", "IsFluid" },
};
}

TEST(Roles, TheTableIsInTheOrderOfItsQuantities)
{
  for (std::size_t row = 0; row < Quantities.size(); ++row)
  {
    EXPECT_EQ(static_cast<std::size_t>(Quantities[row].What), row);
    EXPECT_LE(static_cast<std::size_t>(Quantities[row].About), row);
  }
}

TEST(Roles, ARivalIsNamedAndTheOrderDecidesNothing)
{
  for (const Rivals& rivals : RivalCases)
  {
    InEveryOrder(ByName(rivals.Arrays),
      [&](const ArrayEntries& arrays)
      {
        const Finding found = Find(arrays, rivals.Role);
        EXPECT_EQ(NameOf(found), rivals.Taken);
        EXPECT_TRUE(Mentions(found.Rivalry, "also '" + rivals.Other + "'"));
        EXPECT_TRUE(Mentions(found.Rivalry, Concat("Set ", InfoOf(rivals.Role).Role)));
      });
  }
}

TEST(Roles, AChoiceSettlesARivalryHereOrInFlowSetup)
{
  for (const Rivals& rivals : RivalCases)
  {
    ArrayEntries arrays = ByName(rivals.Arrays);
    ArrayChoices choices;
    choices[rivals.Role].Name = rivals.Other;
    const Finding here = Find(arrays, rivals.Role, choices);
    Messages warnings;
    AssignRoles(arrays, choices, {}, {}, 0, warnings);
    for (const Finding& found : { here, Find(arrays, rivals.Role) })
    {
      EXPECT_EQ(NameOf(found), rivals.Other);
      EXPECT_TRUE(found.Rivalry.Empty() && found.Doubts.Empty() && warnings.Empty());
    }
  }
}

TEST(Roles, WhatTheDataSettlesIsNoRivalry)
{
  ArrayEntries arrays = ByName(
    { { "U", 3 }, { "V", 3 }, { "UMean", 3 }, { "p", 1 }, { "pMean", 1 }, { "pFluctuation", 1 } });
  Entry(arrays, "V").IsActiveVectors = true;
  InEveryOrder(arrays,
    [](const ArrayEntries& stored)
    {
      Roles roles = FindRoles(stored, {}, Need::WholeFlow);
      EXPECT_EQ(NameOf(roles.Of[Quantity::Velocity]) + NameOf(roles.Of[Quantity::Pressure]), "Vp");
      EXPECT_TRUE(roles.Of[Quantity::Velocity].Rivalry.Empty());
      EXPECT_TRUE(roles.Of[Quantity::Pressure].Rivalry.Empty());
    });
}

TEST(Roles, PropertiesOfTheFluidAreNoPressure)
{
  EXPECT_EQ(NameOf(Find(ByName({ { "U", 3 }, { "Pr", 1 } }, 0.71), Quantity::Pressure)), "");
  EXPECT_EQ(NameOf(Find(ByName({ { "U", 3 }, { "Cp", 1 } }, 1005), Quantity::Pressure)), "");
  const Named both{ { "U", 3 }, { "Cp", 1 }, { "p", 1 } };
  EXPECT_EQ(NameOf(Find(ByName(both, 0.5), Quantity::Pressure)), "p");
  EXPECT_EQ(NameOf(Find(ByName(both, -0.5), Quantity::Pressure)), "Cp");
}

TEST(Roles, CompanionsAndMomentsFollowTheVelocity)
{
  const ArrayEntries arrays = ByName({ { "U", 3 }, { "UMean", 3 }, { "UPrime2Mean", 6 }, { "p", 1 },
    { "pMean", 1 }, { "pPrime2Mean", 1 } });
  EXPECT_EQ(NameOf(Find(arrays, Quantity::ReynoldsStress)), "");
  ArrayChoices choices;
  choices[Quantity::ReynoldsStress].Name = "UPrime2Mean";
  Roles roles = FindRoles(arrays, choices, Need::WholeFlow);
  EXPECT_EQ(NameOf(roles.Of[Quantity::Velocity]), "UMean");
  EXPECT_EQ(NameOf(roles.Of[Quantity::Pressure]), "pMean");
  EXPECT_EQ(NameOf(roles.VarianceOf[Quantity::Pressure]), "pPrime2Mean");

  choices[Quantity::Velocity].Name = "U";
  EXPECT_NE(
    Find(arrays, Quantity::Velocity, choices).Failure.find("is about 'UMean'"), std::string::npos);
  choices[Quantity::Pressure].Name = "U";
  EXPECT_THROW(FindRoles(arrays, choices, Need::WholeFlow), Error);
}

TEST(Roles, TheWallsTakeTheWholeVelocityInAFixedUnit)
{
  ArrayEntries arrays = ByName({ { "U", 3 }, { "UFluctuation", 3 }, { "VelocityPlus", 3 } });
  Entry(arrays, "UFluctuation").IsActiveVectors = true;
  Entry(arrays, "VelocityPlus").Record = arrays[0].Record.InWallUnits({ 0.1, 0.2 }, false, false);
  EXPECT_EQ(NameOf(FindRoles(arrays, {}, Need::AnyField).Of[Quantity::Velocity]), "UFluctuation");
  EXPECT_EQ(NameOf(Find(arrays, Quantity::Velocity)), "U");
  EXPECT_TRUE(Mentions(Find({ arrays[1] }, Quantity::Velocity).Doubts, "is a fluctuation"));
  EXPECT_NE(Find({ arrays[2] }, Quantity::Velocity).Failure.find("keep 'U'"), std::string::npos);
}

TEST(Roles, FlowSetupNamesRivalComponentsAndMasks)
{
  InEveryOrder(ByName({ { "U", 1 }, { "V", 1 }, { "u", 1 }, { "v", 1 }, { "Solid", 1 } }),
    [](ArrayEntries arrays)
    {
      arrays.insert(arrays.begin() + 2, ByName({ { "ibm", 1 } })[0]);
      Messages warnings;
      const AssignedRoles roles = AssignRoles(arrays, {}, {}, {}, 0, warnings);
      EXPECT_EQ(
        roles.Components[0]->Name + roles.Components[1]->Name + roles.Mask->Name, "UVSolid");
      EXPECT_TRUE(Mentions(warnings, "also 'v'") && Mentions(warnings, "also 'ibm'"));
    });
}

TEST(Roles, ComputedUnitsLeaveACoefficientsReferenceOpen)
{
  RoleSettings settings;
  settings.ComputedUnits = RoleSettings::DataUnits;
  for (const double reference : { 0, 5 })
  {
    ArrayEntries arrays = ByName({ { "Cp", 1 } });
    arrays[0].Record = arrays[0].Record.MadeElsewhere(true, true, true);
    Messages warnings;
    AssignRoles(arrays, {}, settings, {}, reference, warnings);
    EXPECT_EQ(arrays[0].Record.UnitDoubt == ArrayRecord::UnitDoubts::NoReference, reference == 0);
    EXPECT_EQ(arrays[0].Record.Unit.Velocity, std::max(reference, 1.0));
  }
}

TEST(Records, KeepTheWordsOfTheirFiles)
{
  for (const std::string facts : { "", " fluctuation", " variance scaled", " chosen guessed",
         " fluctuation variance scaled grid-scaled unit-varies", " guessed reference-unknown",
         " guessed computed interpolated kind-in-doubt unit-in-doubt" })
  {
    const std::string text =
      "WallFlow: pressure powers 0 2 units 0.5 0.25 averaged 5" + facts + " of a b";
    EXPECT_EQ(ArrayRecord::FromText(text, false).value().ToText(false), text);
  }
  const auto record =
    ArrayRecord::FromText("WallFlow: velocity powers 0 1 units 1 2 averaged 0 scaled "
                          "unit-varies on-cells novel unit-in-doubt of U",
      false)
      .value();
  EXPECT_TRUE(
    record.Scaling == ArrayRecord::Scalings::Values && record.UnitVaries() && record.Interpolated);
  EXPECT_FALSE(ArrayRecord::FromText("m/s", false));
}

TEST(Records, OfTheFirstReleaseAreBroughtUpToDate)
{
  NameContext context;
  context.Arrays = { { "U", 3 }, { "VelocityPlus", 3 }, { "Q", 1 }, { "Dissipation", 1 },
    { "DissipationPlus", 1 } };
  context.FieldData.Numbers = { { "WallUnitVelocity", { 0.25 } }, { "ViscousLength", { 0.5 } } };
  context.FieldData = UpToDate(context.FieldData);
  const ArrayRecord plus = RecordOfFirstRelease("VelocityPlus", 3, context);
  EXPECT_EQ(plus.Origin, "U");
  EXPECT_EQ(plus.Unit, (Units{ 0.5, 0.25 }));
  EXPECT_EQ(RecordOfFirstRelease("Q", 1, context).Unit, plus.Unit);
  const ArrayRecord dissipation = RecordOfFirstRelease("Dissipation", 1, context);
  EXPECT_TRUE(dissipation.HasQuantityOf(ArrayRecord::Derived(-1, 3)));
  EXPECT_EQ(dissipation.Unit, Units());
}
