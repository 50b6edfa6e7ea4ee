// The filters over time in a plain VTK pipeline, on the cavity sample, whose period is 1.2.

#include "Testing/Classes/StageTest.h"
#include "vtkFlowModes.h"
#include "vtkFrequencySpectrum.h"
#include "vtkSunfluidhProbeReader.h"
#include "vtkSunfluidhReader.h"

#include <vtkCallbackCommand.h>

namespace
{
constexpr double CavityFrequency = 1 / 1.2;
using CavitySeries = StageTest;
}

TEST_F(CavitySeries, ProbesHaveAPeak)
{
  vtkNew<vtkSunfluidhProbeReader> probes;
  probes->SetFileName(WALLFLOW_SOURCES "/Data/cavity/TIMESERIES/v_ins_00000.d");
  vtkNew<vtkFrequencySpectrum> spectrum;
  spectrum->SetInputConnection(probes->GetOutputPort());
  spectrum->SetReferenceLength(2);
  EXPECT_NEAR(Value(spectrum, "Strouhal"), 2 * CavityFrequency, 1e-4);
}

TEST_F(CavitySeries, AnotherModeReadsNothing)
{
  vtkNew<vtkSunfluidhReader> reader;
  for (int n = 1; n <= 6; ++n)
  {
    reader->AddFileName(
      (WALLFLOW_SOURCES "/Data/cavity/SNAPSHOTS/res_00000_000000" + std::to_string(n) + ".d")
        .c_str());
  }
  vtkNew<vtkFlowModes> modes;
  modes->SetInputConnection(reader->GetOutputPort());
  modes->SetMethod(vtkFlowModes::DMD);
  EXPECT_EQ(Value(modes, "Frequency"), 0);

  vtkNew<vtkCallbackCommand> failure;
  failure->SetCallback([](vtkObject*, unsigned long, void*, void*) { ADD_FAILURE(); });
  reader->AddObserver(vtkCommand::StartEvent, failure);
  modes->SetMode(1);
  EXPECT_NEAR(Value(modes, "Frequency"), CavityFrequency, 1e-5);
}
