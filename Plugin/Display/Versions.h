#pragma once

// All that the display code must know about the differences between ParaView's versions.

#include <vtkCSVExporter.h>
#include <vtkPVVersion.h>
#include <vtkSMTransferFunctionPresets.h>

namespace wallflow
{
/// What Export Scene hands to a chart's representations.
#if PARAVIEW_VERSION_MAJOR == 5 && PARAVIEW_VERSION_MINOR < 12
using ChartExporter = vtkCSVExporter;
#else
using ChartExporter = vtkAbstractChartExporter;
#endif

constexpr const char* DivergingPreset = "Cool to Warm";

/// ParaView 6 has dropped the brackets from the name.
inline const char* SequentialPreset()
{
  return vtkSMTransferFunctionPresets::GetInstance()->HasPreset("Viridis") ? "Viridis"
                                                                           : "Viridis (matplotlib)";
}
}
