// Each reader in a plain VTK program, on the samples in Data and the formulas that made them.

#include "Testing/Classes/StageTest.h"
#include "vtkCouetteReader.h"
#include "vtkNekReader.h"
#include "vtkReferenceProfileReader.h"
#include "vtkSunfluidhGridReader.h"
#include "vtkSunfluidhProbeReader.h"
#include "vtkSunfluidhReader.h"

#include <vtkInformation.h>
#include <vtkRectilinearGrid.h>
#include <vtkStreamingDemandDrivenPipeline.h>

#include <cstdio>
#include <fstream>

namespace
{
using Readers = StageTest;

std::string PathOf(const std::string& name)
{
  return WALLFLOW_SOURCES "/" + name;
}

std::string Snapshot(int number)
{
  return PathOf("Data/cavity/SNAPSHOTS/res_00000_000000" + std::to_string(number) + ".d");
}

vtkRectilinearGrid* GridOf(vtkAlgorithm* reader)
{
  return vtkRectilinearGrid::SafeDownCast(reader->GetOutputDataObject(0));
}
}

TEST_F(Readers, CouetteGivesTheStoredValuesOfTheSelectedArrays)
{
  const std::string path = PathOf("Data/couette/vel.000100");
  vtkNew<vtkCouetteReader> reader;
  EXPECT_TRUE(reader->CanReadFile(path.c_str()));
  EXPECT_FALSE(reader->CanReadFile(Snapshot(1).c_str()));
  reader->SetFileName(path.c_str());
  reader->UpdateInformation();
  ASSERT_TRUE(reader->GetFieldArraySelection()->ArrayIsEnabled("Cp"));

  double stored = 0; // u in the first cell, past one layer of ghosts along each axis
  std::ifstream(path, std::ios::binary)
    .seekg(std::streamoff{ 8 } * (58 * 58 + 58 + 1))
    .read(reinterpret_cast<char*>(&stored), sizeof(stored));
  EXPECT_EQ(Value(reader, "Velocity"), stored);
  EXPECT_EQ(GridOf(reader)->GetNumberOfPoints(), 56 * 56 * 44);
  EXPECT_NEAR(Value(reader, "Viscosity"), 1 / 1500.0, 1e-18);

  const vtkMTimeType made = GridOf(reader)->GetMTime();
  reader->SetFileName(path.c_str());
  EXPECT_TRUE(Find(reader, "Cp"));
  EXPECT_EQ(GridOf(reader)->GetMTime(), made);
  reader->GetFieldArraySelection()->DisableArray("Cp");
  EXPECT_FALSE(Find(reader, "Cp"));
  EXPECT_EQ(Value(reader, "Velocity"), stored);
}

TEST_F(Readers, NekGivesThePolynomialsOrTheNodes)
{
  // After its first byte the seed is a disc of 12 elements of order 2, with u = 1 - y^2 at the
  // nodes.
  const std::string path = testing::TempDir() + "wallflow-disc0.f00001";
  std::ofstream(path, std::ios::binary)
    << std::ifstream(PathOf("Testing/Fuzz/Seeds/nek/disc"), std::ios::binary).ignore().rdbuf();
  vtkNew<vtkNekReader> reader;
  EXPECT_TRUE(reader->CanReadFile(path.c_str()));
  EXPECT_FALSE(reader->CanReadFile(Snapshot(1).c_str()));
  reader->SetFileName(path.c_str());
  for (const int grid : { vtkNekReader::POLAR, vtkNekReader::ELEMENTS })
  {
    reader->SetGrid(grid);
    const double u = Value(reader, "Velocity", 1); // in the core, where the polynomial is exact
    auto* output = vtkDataSet::SafeDownCast(reader->GetOutputDataObject(0));
    EXPECT_NEAR(u, 1 - output->GetPoint(1)[1] * output->GetPoint(1)[1], 1e-6);
    EXPECT_EQ(output->IsA("vtkUnstructuredGrid") != 0, grid == vtkNekReader::ELEMENTS);
  }
  std::remove(path.c_str());
}

TEST_F(Readers, AMissingFileIsAnErrorThatNamesIt)
{
  vtkNew<vtkCouetteReader> reader;
  reader->SetFileName("nowhere/vel.000001");
  EXPECT_FALSE(Find(reader, "Velocity"));
  EXPECT_NE(reader->GetErrorCode(), 0);
  EXPECT_NE(this->TakeMessages().find("nowhere/vel.000001"), std::string::npos);
}

TEST_F(Readers, SunfluidhServesTimesAndSubExtents)
{
  vtkNew<vtkSunfluidhReader> reader;
  for (const int number : { 3, 1, 2 })
  {
    reader->AddFileName(Snapshot(number).c_str());
  }
  reader->SetCentering(vtkSunfluidhReader::CELLS);
  reader->UpdateInformation();
  vtkInformation* offered = reader->GetOutputInformation(0);
  ASSERT_EQ(offered->Length(vtkStreamingDemandDrivenPipeline::TIME_STEPS()), 3);
  const double second = offered->Get(vtkStreamingDemandDrivenPipeline::TIME_STEPS(), 1);
  EXPECT_NEAR(second, 12.2, 1e-6);

  const std::array<int, 6> corner{ 0, 2, 30, 32, 0, 1 };
  reader->UpdateTimeStep(second, 0, 1, 0, corner.data());
  EXPECT_EQ(GridOf(reader)->GetNumberOfCells(), 4);
  EXPECT_EQ(GridOf(reader)->GetInformation()->Get(vtkDataObject::DATA_TIME_STEP()), second);
  EXPECT_NEAR(Value(reader, "Velocity"), 1, 1e-6); // the free stream
}

TEST_F(Readers, SunfluidhGridHasTheFaces)
{
  vtkNew<vtkSunfluidhGridReader> reader;
  reader->SetFileName(PathOf("Data/cavity/GRID/maillx.d").c_str());
  reader->Update();
  EXPECT_EQ(GridOf(reader)->GetNumberOfCells(), 48 * 32 * 4);
  const std::array<double, 6> bounds{ -0.5, 2, -0.5, 0.5, -0.25, 0.25 };
  for (int n = 0; n < 6; ++n)
  {
    EXPECT_NEAR(GridOf(reader)->GetBounds()[n], bounds[n], 1e-12);
  }
}

TEST_F(Readers, SunfluidhProbesAreATable)
{
  vtkNew<vtkSunfluidhProbeReader> reader;
  reader->SetFileName(PathOf("Data/cavity/TIMESERIES/u_ins_00000.d").c_str());
  ASSERT_EQ(Array(reader, "Time").GetNumberOfTuples(), 1001);
  EXPECT_NEAR(Value(reader, "Time", 48), 12 + 3 * 1.2, 1e-12);
}

TEST_F(Readers, ReferenceProfileSquaresAnRms)
{
  vtkNew<vtkReferenceProfileReader> reader;
  reader->SetFileName(PathOf("Testing/Fuzz/Seeds/profile/names").c_str());
  EXPECT_EQ(Value(reader, "UPlus", 2), 0.99);
  EXPECT_NEAR(Value(reader, "uuPlus", 2), 0.3 * 0.3, 1e-15);
}
