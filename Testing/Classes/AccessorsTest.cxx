// Set and Get in pairs, as VTK's own macros make them, and PrintSelf.

#include "vtkCavitationSites.h"
#include "vtkCouetteReader.h"
#include "vtkFlowSetup.h"
#include "vtkWallLaw.h"
#include "vtkWallProfiles.h"

#include <gtest/gtest.h>

#include <sstream>

namespace
{
/// `set` must modify the stage once, and leave `line` in what it prints.
template <typename Set>
void ExpectSetOnce(vtkObject* stage, const Set& set, const std::string& line)
{
  const vtkMTimeType before = stage->GetMTime();
  set();
  const vtkMTimeType after = stage->GetMTime();
  set();
  EXPECT_GT(after, before) << line;
  EXPECT_EQ(stage->GetMTime(), after) << line;
  std::ostringstream printed;
  stage->Print(printed);
  EXPECT_NE(printed.str().find(line), std::string::npos) << printed.str();
}
}

static_assert(
  !std::is_default_constructible_v<vtkFlowSetup> && !std::is_destructible_v<vtkCouetteReader>);

TEST(Accessors, OfNumbersAndVectors)
{
  vtkNew<vtkFlowSetup> setup;
  ExpectSetOnce(
    setup, [&] { setup->SetViscosity(0.25); }, "Viscosity: 0.25");
  EXPECT_EQ(setup->GetViscosity(), 0.25);
  const std::array<double, 3> period{ 1, 2, 3 };
  ExpectSetOnce(
    setup, [&] { setup->SetPeriod(period.data()); }, "Period: 1 2 3");
  EXPECT_EQ(setup->GetPeriod()[2], 3);

  vtkNew<vtkWallLaw> law;
  ExpectSetOnce(
    law, [&] { law->SetNumberOfPoints(7); }, "NumberOfPoints: 7");
  EXPECT_EQ(law->GetNumberOfPoints(), 7);
}

TEST(Accessors, OfNamesTakeNull)
{
  vtkNew<vtkCouetteReader> reader;
  ExpectSetOnce(
    reader, [&] { reader->SetFileName("vel.1"); }, "FileName: vel.1");
  EXPECT_STREQ(reader->GetFileName(), "vel.1");
  reader->SetFileName(nullptr);
  EXPECT_EQ(reader->GetFileName(), nullptr);

  vtkNew<vtkCavitationSites> sites;
  ExpectSetOnce(
    sites, [&] { sites->SetArrayName("Lambda2"); }, "Array: Lambda2");
  sites->SetArrayName(nullptr);
  EXPECT_STREQ(sites->GetArrayName(), "Automatic");
}

TEST(Accessors, OfLists)
{
  vtkNew<vtkWallProfiles> profiles;
  profiles->AddStation(1.5);
  EXPECT_EQ(profiles->GetNumberOfStations(), 1);
  EXPECT_EQ(profiles->GetStation(0), 1.5);
  EXPECT_TRUE(std::isnan(profiles->GetStation(1)));
  ExpectSetOnce(
    profiles, [&] { profiles->RemoveAllStations(); }, "Station:\n");

  profiles->AddMergeSums("job.sums");
  profiles->AddMergeSums(nullptr);
  EXPECT_EQ(profiles->GetNumberOfMergeSums(), 1);
  EXPECT_STREQ(profiles->GetMergeSums(0), "job.sums");
  EXPECT_EQ(profiles->GetMergeSums(1), nullptr);
  ExpectSetOnce(
    profiles, [&] { profiles->SetSumsFile("run.sums"); }, "SumsFile: run.sums");
}
