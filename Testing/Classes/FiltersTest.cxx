// Each filter in a plain VTK pipeline, on flows whose results are known exactly.

#include "Common/Core/Axis.h"
#include "Testing/Classes/StageTest.h"
#include "vtkCavitationMap.h"
#include "vtkCavitationSites.h"
#include "vtkCavitationSweep.h"
#include "vtkCavitationThreshold.h"
#include "vtkCavitationTracks.h"
#include "vtkFlowReport.h"
#include "vtkFlowSetup.h"
#include "vtkHomogeneousAverage.h"
#include "vtkJointPDF.h"
#include "vtkQuadrants.h"
#include "vtkShearLayer.h"
#include "vtkSpectra.h"
#include "vtkStrainInvariants.h"
#include "vtkVortexSurfaces.h"
#include "vtkWallLaw.h"
#include "vtkWallProfiles.h"
#include "vtkWallShear.h"
#include "vtkWallUnits.h"

#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkImageData.h>
#include <vtkPolyData.h>

#include <functional>

using wallflow::Pi;
using wallflow::Vector3;

namespace
{
/// An image from the origin to `size`, with a velocity and Cp = cos(x) / 10 on its cells.
vtkSmartPointer<vtkImageData> Sample(const std::array<int, 3>& cells, const Vector3& size,
  const std::function<Vector3(double, double, double)>& formula)
{
  vtkNew<vtkImageData> image;
  image->SetDimensions(cells[0] + 1, cells[1] + 1, cells[2] + 1);
  image->SetSpacing(size[0] / cells[0], size[1] / cells[1], size[2] / cells[2]);
  vtkNew<vtkDoubleArray> velocity;
  velocity->SetName("Velocity");
  velocity->SetNumberOfComponents(3);
  vtkNew<vtkDoubleArray> pressure;
  pressure->SetName("Cp");
  for (vtkIdType cell = 0; cell < image->GetNumberOfCells(); ++cell)
  {
    std::array<double, 6> box{};
    image->GetCellBounds(cell, box.data());
    const double x = (box[0] + box[1]) / 2;
    velocity->InsertNextTuple(formula(x, (box[2] + box[3]) / 2, (box[4] + box[5]) / 2).data());
    pressure->InsertNextValue(std::cos(x) / 10);
  }
  image->GetCellData()->AddArray(velocity);
  image->GetCellData()->AddArray(pressure);
  return image;
}

/// Poiseuille flow between y = 0 and 2, and a wave that carries momentum to both walls. The slope
/// at a wall is 2 and the viscosity 0.02, so u_tau is 0.2 and Re_tau 10.
class Channel : public StageTest
{
protected:
  static constexpr double FrictionVelocity = 0.2;
  static constexpr int Rows = 10; ///< in half the gap
  static double Height(int row) { return (row + 0.5) / Rows; }
  static double Mean(double y) { return y * (2 - y); }
  static double Amplitude(double y) { return 0.1 * Mean(y) * Mean(y); }

  Channel()
  {
    this->Setup->SetInputDataObject(Sample({ 16, 2 * Rows, 6 }, { 2 * Pi, 2, 3 },
      [](double x, double y, double)
      {
        const double wave = Amplitude(y) * std::sin(x);
        return Vector3{ Mean(y) + wave, y < 1 ? -wave : wave, 0 };
      }));
    this->Setup->SetViscosity(0.02);
    this->Setup->SetPeriodicAxes(1 + 4);
    this->Setup->SetWallNormal(1);
    this->Setup->SetWalls(1 + 2);
  }

  template <typename Filter>
  vtkSmartPointer<Filter> After(vtkAlgorithm* input)
  {
    auto filter = vtkSmartPointer<Filter>::New();
    filter->SetInputConnection(input->GetOutputPort());
    return filter;
  }

  vtkNew<vtkFlowSetup> Setup;
};

using FreeFlow = StageTest;
}

TEST_F(Channel, FlowSetupDescribesIt)
{
  EXPECT_EQ(Value(this->Setup, "Viscosity"), 0.02);
  EXPECT_NEAR(Value(this->Setup, "Period", 0), 2 * Pi, 1e-14);
  EXPECT_EQ(Value(this->Setup, "Period", 1), 0);
  EXPECT_NEAR(Value(this->Setup, "WallPositions", 3), 2, 1e-14);
}

TEST_F(Channel, WallUnitsFollowASettingUpstream)
{
  const auto units = After<vtkWallUnits>(this->Setup);
  EXPECT_NEAR(Value(units, "ReTau"), 10, 1e-11);
  EXPECT_NEAR(Value(units, "YPlus"), 10 * Height(0), 1e-11);
  this->Setup->SetViscosity(0.08);
  EXPECT_NEAR(Value(units, "ReTau"), 5, 1e-11);
}

TEST_F(Channel, AFailureSetsTheErrorCodeAndLeavesNothingStale)
{
  const auto units = After<vtkWallUnits>(this->Setup);
  ASSERT_TRUE(Find(units, "YPlus"));
  units->SetVelocityName("Wind");
  EXPECT_FALSE(Find(units, "YPlus"));
  EXPECT_NE(units->GetErrorCode(), 0);
  EXPECT_NE(this->TakeMessages().find("Wind"), std::string::npos);
  units->SetVelocityName("Velocity");
  EXPECT_TRUE(Find(units, "YPlus"));
  EXPECT_EQ(units->GetErrorCode(), 0);
}

TEST_F(Channel, WallShearCoversBothWalls)
{
  const auto shear = After<vtkWallShear>(this->Setup);
  EXPECT_EQ(Array(shear, "WallShearStress").GetNumberOfTuples(), 2 * 16 * 6);
  // The wave's quartic is beyond the wall's cubic, but adds only at second order to the magnitude.
  EXPECT_NEAR(Value(shear, "MeanShearStress"), FrictionVelocity * FrictionVelocity, 1e-7);
}

TEST_F(Channel, WallProfiles)
{
  const auto profiles = After<vtkWallProfiles>(this->Setup);
  ASSERT_EQ(Array(profiles, "UPlus").GetNumberOfTuples(), Rows);
  for (int row = 0; row < Rows; ++row)
  {
    EXPECT_NEAR(Value(profiles, "UPlus", row), Mean(Height(row)) / FrictionVelocity, 1e-11);
    EXPECT_NEAR(Value(profiles, "uvPlus", row),
      -std::pow(Amplitude(Height(row)) / FrictionVelocity, 2) / 2, 1e-12);
  }
}

TEST_F(Channel, HomogeneousAverageAndItsFluctuations)
{
  const auto average = After<vtkHomogeneousAverage>(this->Setup);
  ASSERT_EQ(Array(average, "Velocity").GetNumberOfTuples(), 2 * Rows);
  EXPECT_NEAR(Value(average, "Velocity", 4), Mean(Height(4)), 1e-14);
  EXPECT_NEAR(
    Value(average, "TurbulentKineticEnergy", 4), std::pow(Amplitude(Height(4)), 2) / 2, 1e-15);
  EXPECT_NEAR(Array(average, "VelocityFluctuation", 1).GetComponent(0, 0),
    Amplitude(Height(0)) * std::sin(Pi / 16), 1e-15);
}

TEST_F(Channel, SpectraHaveOneMode)
{
  const auto spectra = After<vtkSpectra>(this->Setup);
  vtkDataArray& wavenumber = Array(spectra, "Wavenumber");
  const vtkIdType modes = 9;
  ASSERT_EQ(wavenumber.GetNumberOfTuples(), modes * Rows);
  for (vtkIdType n = 0; n < modes * Rows; ++n)
  {
    const double variance = std::pow(Amplitude(Height(static_cast<int>(n / modes))), 2) / 2;
    const bool first = std::abs(wavenumber.GetComponent(n, 0) - 1) < 1e-9;
    EXPECT_NEAR(Value(spectra, "Euu", n), first ? variance : 0, 1e-15);
  }
}

TEST_F(Channel, TheReportHasTheFriction)
{
  EXPECT_NEAR(
    Value(After<vtkFlowReport>(this->Setup), "FrictionVelocity"), FrictionVelocity, 1e-12);
}

TEST_F(Channel, QuadrantsAreEjectionsAndSweeps)
{
  const auto quadrants = After<vtkQuadrants>(this->Setup);
  EXPECT_NEAR(Value(quadrants, "Q2Fraction", 3), 0.5, 1e-14);
  EXPECT_EQ(Value(quadrants, "Q1Fraction", 3), 0);
  EXPECT_NEAR(Value(quadrants, "uvQ4Plus", 3),
    -std::pow(Amplitude(Height(3)) / FrictionVelocity, 2) / 4, 1e-12);
}

TEST_F(Channel, JointPDFLiesOnALine)
{
  const auto density = After<vtkJointPDF>(this->Setup);
  density->SetVariables(1);
  density->SetBins(2);
  EXPECT_NEAR(Value(density, "Correlation"), -1, 1e-12);
  for (const int bin : { 0, 1, 2, 3 })
  {
    EXPECT_NEAR(Value(density, "Probability", bin), bin == 1 || bin == 2 ? 0.5 : 0, 1e-14);
  }
}

TEST_F(Channel, HalfOfItCavitatesAsOneSite)
{
  const auto threshold = After<vtkCavitationThreshold>(this->Setup);
  const double shift = (101325 - 101146) / (1000 * 25 / 2.0);
  EXPECT_NEAR(Value(threshold, "CpThreshold"), -0.03 + shift, 1e-15);
  EXPECT_NEAR(Value(threshold, "CavitatingFraction"), 0.5, 1e-14);

  const auto sites = After<vtkCavitationSites>(threshold);
  EXPECT_EQ(Value(sites, "NumberOfSites"), 1);
  EXPECT_NEAR(Array(sites, "Volume", 1).GetComponent(0, 0), Pi * 2 * 3, 1e-12);

  const auto sweep = After<vtkCavitationSweep>(threshold);
  EXPECT_NEAR(Value(sweep, "Inception"), -std::cos(Pi / 16) / 10 - shift, 1e-12);

  // Just below boiling the threshold is Kcrit, and in cold water nothing cavitates.
  threshold->SetConvention(wallflow::CavitationModel::Minus);
  const auto map = After<vtkCavitationMap>(threshold);
  map->SetTemperatureRange(20, 99.974);
  map->SetNumberOfValues(2);
  EXPECT_EQ(Value(map, "Sites", 0), 0);
  EXPECT_EQ(Value(map, "Sites", 3), 1);
  EXPECT_NEAR(Value(map, "CavitatingFraction", 3), 6.0 / 16, 1e-14);

  EXPECT_EQ(Find(After<vtkCavitationTracks>(threshold), "Lifetime", 1), nullptr);
  EXPECT_NE(this->TakeMessages().find("no time steps"), std::string::npos);
}

TEST_F(FreeFlow, StrainInvariantsFollowTheirSelection)
{
  vtkNew<vtkStrainInvariants> invariants;
  invariants->SetInputDataObject(Sample({ 6, 6, 6 }, { 1, 1, 1 },
    [](double x, double y, double) {
      return Vector3{ -3 * y, 3 * x, 0 };
    }));
  EXPECT_NEAR(Value(invariants, "Q"), 9, 1e-11);
  EXPECT_FALSE(Find(invariants, "SwirlingStrength"));
  invariants->GetOutputArraySelection()->DisableAllArrays();
  invariants->GetOutputArraySelection()->EnableArray("SwirlingStrength");
  EXPECT_NEAR(Value(invariants, "SwirlingStrength"), 3, 1e-11);
  EXPECT_FALSE(Find(invariants, "Q"));
  invariants->SetOutputArrayStatus("Helicity", 1);
  EXPECT_FALSE(Find(invariants, "SwirlingStrength"));
  EXPECT_NE(this->TakeMessages().find("Helicity"), std::string::npos);
}

TEST_F(FreeFlow, AGaussianVortexHasARoundSurface)
{
  vtkNew<vtkVortexSurfaces> surfaces;
  surfaces->SetInputDataObject(Sample({ 60, 60, 6 }, { 3, 3, 1 },
    [](double x, double y, double)
    {
      const double rate = std::exp(-std::pow(std::hypot(x - 1.5, y - 1.5), 2));
      return Vector3{ -rate * (y - 1.5), rate * (x - 1.5), 0 };
    }));
  surfaces->SetLevel(0.5 * std::exp(-0.5)); // Q = (1 - 2 r^2) exp(-2 r^2), at r = 0.5
  surfaces->Update();
  auto* surface = vtkPolyData::SafeDownCast(surfaces->GetOutputDataObject(0));
  ASSERT_GT(surface->GetNumberOfPoints(), 100);
  for (vtkIdType n = 0; n < surface->GetNumberOfPoints(); ++n)
  {
    const double* point = surface->GetPoint(n);
    EXPECT_NEAR(std::hypot(point[0] - 1.5, point[1] - 1.5), 0.5, 0.05 * 0.05); // a cell, squared
  }
}

TEST_F(FreeFlow, AMixingLayerSpreadsAtItsRate)
{
  vtkNew<vtkShearLayer> layer;
  layer->SetInputDataObject(Sample({ 8, 200, 2 }, { 1, 6, 1 },
    [](double x, double y, double) {
      return Vector3{ 2 + std::tanh((y - 3) / (0.2 + 0.1 * x)), 0, 0 };
    }));
  layer->SetKind(1);
  EXPECT_NEAR(Value(layer, "SpreadingRate"), 0.2, 1e-3);
}

TEST_F(FreeFlow, WallLawGivesBlasiusSlope)
{
  vtkNew<vtkWallLaw> law;
  law->SetLaw(static_cast<int>(wallflow::Law::FalknerSkan));
  EXPECT_NEAR(Value(law, "WallGradient"), 0.332057336, 1e-8);
}
