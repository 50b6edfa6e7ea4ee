#pragma once

#include "Filters/Cavitation/CavitationModel.h"
#include "Filters/Derivatives/Gradient.h"

namespace wallflow
{
struct CavitationJob
{
  Field Pressure;
  PressureScale Scale;
  double Kshift = 0;
  double Threshold = 0;
  /// For the tensile-stress criterion, which tests Cp - StressFactor s1; else null.
  const GradientOperator* Derivative = nullptr;
  double StressFactor = 0;

  /// The outputs, in the pressure's precision. Effective is only for the tensile stress.
  Field Number;
  Field Margin;
  Field Effective;
  unsigned char* Cavitating = nullptr;
};

/// Over the fluid samples of all ranks whose tested value is finite.
struct CavitationTotals
{
  double Volume = 0;
  double CavitatingVolume = 0;
  double CpIntegral = 0;
  double MinimumCp = Infinity;

  double NonFinite = 0; ///< the number of samples left out
};

/// Collective.
CavitationTotals MarkCavitation(const FlowGrid& grid, const CavitationJob& job);
}
